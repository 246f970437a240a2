// The elements leave each place a lowest and a highest height that keep the slope (McShane 1934). Their mean keeps it
// too, and is level across a wall that runs straight.
#include "path/finish/layer_height.h"

static const double LEVEL_MM = 1e-3; // G-code's smallest step

LayerSheet layer_sheet(const Elements *elements, int layer, double slope) {
    const Element *list = elements->list.at;
    LayerSheet sheet = {list + elements_first_of_layer(elements, layer),
                        list + elements_first_of_layer(elements, layer + 1), slope, true};
    for (const Element *element = sheet.first; element < sheet.end; element++)
        sheet.is_level &= box_size(element->boxes[1]).z < LEVEL_MM;
    return sheet;
}

// Finds the greatest of sign x height - slope x distance.
typedef struct {
    Vec3 at;
    double sign, slope, best;
} ConeSearch;

static double cone_over_stretch(const ConeSearch *search, Vec3 a, Vec3 b) {
    double length = max(flat_distance(a, b), 1e-9), grade = search->sign * (b.z - a.z) / length;
    Vec3 way = vec_scale(vec_sub(b, a), 1 / length), out = vec_sub(search->at, a);
    double along = out.x * way.x + out.y * way.y, aside = fabs(out.x * way.y - out.y * way.x);
    along += aside * grade / sqrt(max(square(search->slope) - square(grade), 1e-12));
    Vec3 p = vec_mix(a, b, fabs(grade) < search->slope ? clamp(along / length, 0, 1) : grade > 0);
    return search->sign * p.z - search->slope * flat_distance(p, search->at);
}

static double cone_over_box(const ConeSearch *search, const Box *box) {
    double top = search->sign > 0 ? box->hi.z : -box->lo.z;
    return top - search->slope * sqrt(box_flat_distance_squared(box, &(Box){search->at, search->at}));
}

static void search_node(ConeSearch *search, const Element *element, int node) {
    if (node >= element->leaves) {
        Stretches run = leaf_stretches(element, node);
        for (int i = run.first; i < run.end; i++)
            search->best =
                max(search->best, cone_over_stretch(search, element->points[i].tip, element->points[i + 1].tip));
        return;
    }
    const double bounds[] = {cone_over_box(search, &element->boxes[2 * node]),
                             cone_over_box(search, &element->boxes[2 * node + 1])};
    for (int k = 0, child = bounds[1] > bounds[0]; k < 2; k++, child = !child)
        if (bounds[child] > search->best) search_node(search, element, 2 * node + child);
}

static double highest_cone(const LayerSheet *sheet, Vec3 p, double sign) {
    ConeSearch search = {p, sign, sheet->slope, -INFINITY};
    for (const Element *element = sheet->first; element < sheet->end; element++)
        if (cone_over_box(&search, &element->boxes[1]) > search.best) search_node(&search, element, 1);
    return search.best;
}

static double height_at(const LayerSheet *sheet, Vec3 p) {
    return (highest_cone(sheet, p, 1) - highest_cone(sheet, p, -1)) / 2;
}

double layer_rise(const LayerSheet *sheet, Vec3 a, Vec3 b) {
    return sheet->is_level ? 0 : height_at(sheet, b) - height_at(sheet, a);
}
