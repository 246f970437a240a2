// Pieces that stand side by side must grow together, a layer of each in turn, and every turn costs a path. The last
// pieces are the innermost and smallest, so they move first.
#include "support/spread.h"

#include "printer/bed.h"

enum { STEPS = 64 }; // places that are tried along each side of the bed

static Box shifted(Box box, Vec3 shift) { return (Box){vec_add(box.lo, shift), vec_add(box.hi, shift)}; }

static bool is_crowded(const SupportPiece *pieces, int count, int own, Box box, const Settings *settings) {
    double gap = settings->nozzle_body_radius + settings->bead_width;
    for (int p = 0; p < count; p++) {
        Box other = shifted(pieces[p].box, pieces[p].shift);
        if (p != own && box_flat_distance_squared(&box, &other) < square(gap)) return true;
    }
    return false;
}

static bool is_on_bed(Box box, const Settings *settings) {
    for (int k = 0; k < 4; k++)
        if (bed_margin(settings, (Vec3){k % 2 ? box.lo.x : box.hi.x, k / 2 ? box.lo.y : box.hi.y, 0}) <
            settings->bead_width)
            return false;
    return true;
}

void spread_pieces(SupportPiece *pieces, int count, const Settings *settings) {
    Vec3 size = bed_size(settings), corner = vec_sub(bed_centre(settings), vec_scale(size, 0.5));
    for (int p = count - 1; p >= 0; p--) {
        if (!pieces[p].pause || !is_crowded(pieces, count, p, pieces[p].box, settings)) continue;
        double nearest = INFINITY;
        for (int row = 0; row < STEPS; row++)
            for (int column = 0; column < STEPS; column++) {
                Vec3 shift = {corner.x + size.x * column / STEPS - pieces[p].box.lo.x,
                              corner.y + size.y * row / STEPS - pieces[p].box.lo.y, 0};
                Box box = shifted(pieces[p].box, shift);
                if (vec_length(shift) >= nearest || !is_on_bed(box, settings) ||
                    is_crowded(pieces, count, p, box, settings))
                    continue;
                nearest = vec_length(shift);
                pieces[p].shift = shift;
            }
    }
}
