// The beads at the height are painted and thinned to a skeleton, which settles what is joined to what, however the
// nozzle came by. Places and widths then come from the beads themselves, so they are finer than the lattice.
#include "collapse/cross_section.h"

#include "collapse/skeleton.h"

enum {
    CELLS_TO_A_BEAD = 4,
    MAX_CELLS_ACROSS = 600,
    MAX_HOLE = 24, // cells: the gaps that beads leave where they turn or taper
    MARGIN = 6,    // cells beyond the wall's face within which the layers above and below count toward it
    TUBE_POINTS = 24,
};

// Links and the swing of a weave add this much to a wall that is still one bead thick.
static const double ONE_BEAD = 1.3;
static const double MIN_BRUSH = 1.3; // cells; a finer one would paint a broken line

typedef struct {
    const Deposit *deposit;
    double z, reach;
    LIST(const Filament *) filaments; // that may lie in it
    Vec3 corner;
    double cell;
    Stencil stencil;
} Slab;

// Sums over material, each weighted by its area in the cut.
typedef struct {
    double area, x, y, width, seconds;
} Moments;

static void add_moments(Moments *sum, const Moments *more, double weight) {
    sum->area += weight * more->area;
    sum->x += weight * more->x, sum->y += weight * more->y;
    sum->width += weight * more->width, sum->seconds += weight * more->seconds;
}

static WallPoint mean_point(const Moments *sum, double z) {
    return (WallPoint){{sum->x / sum->area, sum->y / sum->area, z}, sum->width / sum->area, sum->seconds / sum->area};
}

static void fill_slab(Arena *arena, Slab *slab, int count) {
    const Deposit *deposit = slab->deposit;
    double lo = slab->z - slab->reach, hi = slab->z + slab->reach, widest = 0;
    Box box = box_empty();
    int last = deposit_bin(deposit, hi + deposit->thickest + deposit->layer_height);
    for (int i = deposit->bin_first[deposit_bin(deposit, lo - deposit->layer_height)]; i < deposit->bin_first[last + 1];
         i++) {
        const Filament *filament = &deposit->filaments.at[deposit->binned[i]];
        if (deposit->binned[i] >= count || filament->is_floor || max(filament->from.z, filament->to.z) <= lo ||
            min(filament->from.z, filament->to.z) - filament->thickness >= hi)
            continue;
        PUSH(arena, slab->filaments, filament);
        box = box_add(box_add(box, filament->from), filament->to);
        widest = max(widest, filament->width);
    }
    if (!slab->filaments.count) return;
    Vec3 size = box_size(box);
    slab->cell = max(deposit->bead_width / CELLS_TO_A_BEAD, (sqrt(size.x * size.y) + widest) / MAX_CELLS_ACROSS);
    double border = widest / 2 + 4 * slab->cell;
    slab->corner = vec_sub(box.lo, (Vec3){border, border, 0});
    int columns = (int)((size.x + 2 * border) / slab->cell) + 1, rows = (int)((size.y + 2 * border) / slab->cell) + 1;
    slab->stencil = (Stencil){columns, rows, NEW(arena, uint8_t, (size_t)columns * rows), {0}};
}

static int count_samples(const Slab *slab, const Filament *filament) {
    return 1 + (int)(flat_distance(filament->from, filament->to) / slab->cell);
}

// Returns how many mm of the bead's thickness lie within `reach` of the slab's middle.
static double overlap(const Slab *slab, double reach, double tip, double thickness) {
    return min(tip, slab->z + reach) - max(tip - thickness, slab->z - reach);
}

// The brush is a little wide, so that beads which only just touch are joined.
static void paint_filament(Arena *arena, Slab *slab, const Filament *filament) {
    double radius = max(filament->width / 2 / slab->cell + 0.3, MIN_BRUSH);
    for (int i = 0, count = count_samples(slab, filament); i < count; i++) {
        Vec3 p = vec_mix(filament->from, filament->to, (i + 0.5) / count);
        if (overlap(slab, slab->deposit->layer_height / 4, p.z, filament->thickness) <= 0) continue;
        p = vec_scale(vec_sub(p, slab->corner), 1 / slab->cell);
        for (int row = (int)(p.y - radius) + 1; row <= (int)(p.y + radius); row++) {
            double half = sqrt(max(0, square(radius) - square(row - p.y)));
            for (int column = (int)(p.x - half) + 1; column <= (int)(p.x + half); column++)
                stencil_paint(arena, &slab->stencil, row * slab->stencil.columns + column);
        }
    }
}

// Gives each piece of the filament to the nearest cell of the skeleton.
static void share_filament(const Slab *slab, const Filament *filament, const ThinShape *skeleton, Moments *shares) {
    int count = count_samples(slab, filament);
    double per_mm = flat_distance(filament->from, filament->to) / count * filament->width / (2 * slab->reach);
    for (int i = 0; i < count; i++) {
        Vec3 p = vec_mix(filament->from, filament->to, (i + 0.5) / count);
        Vec3 cell = vec_scale(vec_sub(p, slab->corner), 1 / slab->cell);
        int nearest = skeleton->nearest[(int)(cell.y + 0.5) * slab->stencil.columns + (int)(cell.x + 0.5)];
        double area = per_mm * overlap(slab, slab->reach, p.z, filament->thickness);
        if (nearest && area > 0)
            add_moments(&shares[nearest - 1], &(Moments){1, p.x, p.y, filament->width, filament->seconds}, area);
    }
}

// Sums the shares around one under a triangular window. That narrows toward an end, so as not to draw the end in.
static Moments sum_around(const Moments *shares, int count, bool closed, int middle, int radius) {
    radius = min_int(radius, closed ? count / 8 : min_int(middle, count - 1 - middle));
    Moments sum = {0};
    for (int k = -radius; k <= radius; k++) {
        int i = middle + k;
        add_moments(&sum, &shares[i < 0 ? i + count : i >= count ? i - count : i], radius + 1 - max_int(k, -k));
    }
    return sum;
}

static double line_step(const WallLine *line, int from) {
    int count = line->points.count;
    if (!line->closed && (from < 0 || from == count - 1)) return 0;
    return flat_distance(line->points.at[(from + count) % count].at, line->points.at[(from + 1) % count].at);
}

// Turns each point's bead width into the wall's, by how many beads' worth of material lie along it.
static void count_beads(Arena *arena, WallLine *line, const double *areas, int radius) {
    int count = line->points.count;
    Moments *amounts = NEW(arena, Moments, count); // `width` is the area that one bead would have
    for (int i = 0; i < count; i++)
        amounts[i] =
            (Moments){areas[i], .width = line->points.at[i].width * (line_step(line, i - 1) + line_step(line, i)) / 2};
    int inset = line->closed ? 0 : min_int(radius, (count - 1) / 2);
    for (int i = 0; i < count; i++) {
        Moments sum = sum_around(amounts, count, line->closed, min_int(max_int(i, inset), count - 1 - inset), radius);
        if (sum.width > 0 && sum.area > ONE_BEAD * sum.width) line->points.at[i].width *= sum.area / sum.width;
    }
}

// A tube whose radius and wall are both 1/√2 of a disc's radius has the disc's area and second moment.
static WallLine tube_like(Arena *arena, const Moments *all, double z) {
    WallLine line = {.forks = {-1, -1}, .closed = true};
    WallPoint middle = mean_point(all, z);
    double radius = sqrt(max(all->area, PI * square(middle.width / 2)) / (2 * PI));
    for (int i = 0; i < TUBE_POINTS; i++) {
        Vec3 out = {radius * cos(2 * PI * i / TUBE_POINTS), radius * sin(2 * PI * i / TUBE_POINTS), 0};
        PUSH(arena, line.points, (WallPoint){vec_add(middle.at, out), radius, middle.seconds});
    }
    return line;
}

// A mean flattens waves and rounds corners. Taking it again shows by how much, and that is put back.
static void restore_bends(Arena *arena, WallLine *line, int radius) {
    Moments *places = NEW(arena, Moments, line->points.count);
    for (int i = 0; i < line->points.count; i++)
        places[i] = (Moments){1, line->points.at[i].at.x, line->points.at[i].at.y, 0, 0};
    for (int i = 0; i < line->points.count; i++) {
        Vec3 *at = &line->points.at[i].at;
        Moments sum = sum_around(places, line->points.count, line->closed, i, radius);
        *at = vec_mix(mean_point(&sum, at->z).at, *at, 2);
    }
}

static WallLine line_of_bone(Arena *arena, const Bone *bone, const Moments *shares, double z) {
    WallLine line = {.forks = {bone->forks[0], bone->forks[1]}, .closed = bone->closed};
    Moments all = {0};
    int radius = max_int(bone->depth - 1, 2);
    double *areas = NEW(arena, double, bone->count + 1), length = 0;
    for (int i = 0; i < bone->count; i++) {
        add_moments(&all, &shares[i], 1);
        areas[line.points.count] += shares[i].area;
        Moments sum = sum_around(shares, bone->count, bone->closed, i, radius);
        if (sum.area > 0) PUSH(arena, line.points, mean_point(&sum, z));
    }
    for (int i = 0; i < line.points.count; i++) length += line_step(&line, i);
    bool is_alone = bone->forks[0] < 0 && bone->forks[1] < 0;
    if (is_alone && all.area > 0 && square(length) < all.area) return tube_like(arena, &all, z);
    restore_bends(arena, &line, radius);
    count_beads(arena, &line, areas, 3 * bone->depth);
    return line;
}

WallSection cut_deposit(Arena *arena, const Deposit *deposit, int filaments, double z, double reach) {
    Slab slab = {.deposit = deposit, .z = z, .reach = reach};
    fill_slab(arena, &slab, filaments);
    if (!slab.filaments.count) return (WallSection){.z = z};
    for (int i = 0; i < slab.filaments.count; i++) paint_filament(arena, &slab, slab.filaments.at[i]);
    ThinShape skeleton = find_skeleton(arena, &slab.stencil, MAX_HOLE, MARGIN);
    Moments *shares = NEW(arena, Moments, skeleton.cells.count);
    for (int i = 0; i < slab.filaments.count; i++) share_filament(&slab, slab.filaments.at[i], &skeleton, shares);
    WallSection section = {.fork_count = skeleton.fork_count, .z = z};
    for (int i = 0; i < skeleton.bones.count; i++) {
        const Bone *bone = &skeleton.bones.at[i];
        WallLine line = line_of_bone(arena, bone, shares + bone->first, z);
        if (line.points.count >= 2) PUSH(arena, section.lines, line);
    }
    return section;
}
