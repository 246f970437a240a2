// On a vessel the picture goes by the angle about the piece's axis, and not by the length along each layer: a handle or
// a spout lengthens some layers, and would shear it. Angles are spaced by the mean section, so that a square or oval
// pot does not stretch it. A summed-area table (Crow, 1984) gives the mean over any window at the same cost.
#include "path/finish/wrap.h"

#include "base/sets.h"

enum { FIT_WRAP, FIT_KEEP }; // picture_fit
enum { SAMPLES_PER_ELEMENT = 2 * WRAP_SECTORS, WHITE = 255 };

// Sums over a piece's wall, weighted by length.
typedef struct {
    double length, closed_length, longest;
    Vec3 moment, moment_by_z, chord;
    double radius[WRAP_SECTORS], weight[WRAP_SECTORS];
} WallSums;

static bool is_wall(const Element *element) { return !element->rigid && element->length > 0; }

static Vec3 wall_sample(const Element *element, int number) {
    return element_at(element, (number + 0.5) / SAMPLES_PER_ELEMENT * element->length).tip;
}

static void add_to_sums(const Element *element, int side, WallSums *sums, WrappedPiece *piece) {
    double weight = element->length / SAMPLES_PER_ELEMENT;
    for (int i = 0; i < SAMPLES_PER_ELEMENT; i++) {
        Vec3 p = wall_sample(element, i);
        sums->moment = vec_add(sums->moment, vec_scale(p, weight));
        sums->moment_by_z = vec_add(sums->moment_by_z, vec_scale(p, weight * p.z));
    }
    double bottom = element->boxes[1].lo.z - element->points[0].thickness;
    piece->bottom = sums->length > 0 ? min(piece->bottom, bottom) : bottom;
    piece->top = max(piece->top, element->boxes[1].hi.z);
    sums->length += element->length;
    sums->closed_length += element->closed ? element->length : 0;
    sums->longest = max(sums->longest, element->length);
    sums->chord =
        vec_add(sums->chord, vec_scale(vec_sub(element->points[element->count - 1].tip, element->points[0].tip), side));
}

// The axis is the line of least squares, so that it stays within a leaning pot.
static void find_axis(const WallSums *sums, WrappedPiece *piece) {
    Vec3 mean = vec_scale(sums->moment, 1 / sums->length);
    Vec3 covariance = vec_sub(vec_scale(sums->moment_by_z, 1 / sums->length), vec_scale(mean, mean.z));
    piece->lean = covariance.z > 1e-6 ? vec_scale(covariance, 1 / covariance.z) : (Vec3){0, 0, 1};
    piece->foot = vec_sub(mean, vec_scale(piece->lean, mean.z));
}

static Vec3 off_axis(const WrappedPiece *piece, Vec3 p) {
    return vec_sub(p, vec_add(piece->foot, vec_scale(piece->lean, p.z)));
}

static double sector_of(Vec3 direction) {
    return clamp((atan2(direction.y, direction.x) / (2 * PI) + 0.5) * WRAP_SECTORS, 0, WRAP_SECTORS - 1e-9);
}

static void add_to_sectors(const Element *element, const WrappedPiece *piece, WallSums *sums) {
    for (int i = 0; i < SAMPLES_PER_ELEMENT; i++) {
        Vec3 offset = off_axis(piece, wall_sample(element, i));
        int sector = (int)sector_of(offset);
        sums->radius[sector] += element->length * hypot(offset.x, offset.y);
        sums->weight[sector] += element->length;
    }
}

static void space_sectors(const WallSums *sums, WrappedPiece *piece) {
    double radii[WRAP_SECTORS], angle = 2 * PI / WRAP_SECTORS;
    for (int i = 0; i < WRAP_SECTORS; i++)
        radii[i] = sums->weight[i] > 0 ? sums->radius[i] / sums->weight[i] : sums->longest / (2 * PI);
    for (int i = 0; i < WRAP_SECTORS; i++) {
        double outward = (radii[(i + 1) % WRAP_SECTORS] - radii[(i + WRAP_SECTORS - 1) % WRAP_SECTORS]) / 2;
        piece->around[i + 1] = piece->around[i] + hypot(radii[i] * angle, outward);
    }
    piece->girth = piece->around[WRAP_SECTORS];
    for (int i = 1; i <= WRAP_SECTORS; i++) piece->around[i] /= piece->girth;
}

static Vec3 toward_viewer(const Settings *settings) {
    return (Vec3){sin(radians(settings->picture_turn)), -cos(radians(settings->picture_turn)), 0};
}

static WrappedPiece survey_piece(const Elements *elements, const IntList *members, const Phase *phases,
                                 const Settings *settings) {
    WrappedPiece piece = {0};
    WallSums sums = {0};
    for (int i = 0; i < members->count; i++)
        add_to_sums(&elements->list.at[members->at[i]], phases[members->at[i]].side, &sums, &piece);
    if (sums.length <= 0) return piece;
    find_axis(&sums, &piece);
    piece.bottom = max(piece.bottom, max(settings->texture_from, elements->base_layers * settings->layer_height));
    if (settings->texture_to > 0) piece.top = min(piece.top, settings->texture_to);
    if (sums.closed_length < sums.length / 2) {
        piece.facing = vec_cross(toward_viewer(settings), sums.chord).z >= 0 ? 1 : -1;
        piece.girth = sums.longest;
        return piece;
    }
    for (int i = 0; i < members->count; i++) add_to_sectors(&elements->list.at[members->at[i]], &piece, &sums);
    space_sectors(&sums, &piece);
    return piece;
}

static uint32_t *summed_area(Arena *arena, const Picture *picture) {
    int stride = picture->width + 1;
    uint32_t *sums = NEW(arena, uint32_t, stride * (picture->height + 1));
    for (int y = 0; y < picture->height; y++) {
        uint32_t row = 0;
        for (int x = 0; x < picture->width; x++) {
            row += picture->shades[y * picture->width + x];
            sums[(y + 1) * stride + x + 1] = sums[y * stride + x + 1] + row;
        }
    }
    return sums;
}

Wrapping wrap_pieces(Arena *arena, const Elements *elements, const Phase *phases, const Settings *settings) {
    int count = elements->list.count, *sets = sets_new(arena, count);
    Wrapping wrapping = {settings, NEW(arena, const WrappedPiece *, count), settings->picture,
                         settings->picture ? summed_area(arena, settings->picture) : NULL};
    for (int i = 0; i < elements->links.count; i++)
        sets_join(sets, elements->links.at[i].lower, elements->links.at[i].upper);
    IntList *members = NEW(arena, IntList, count);
    for (int e = 0; e < count; e++)
        if (is_wall(&elements->list.at[e])) PUSH(arena, members[sets_find(sets, e)], e);
    for (int e = 0; e < count; e++) {
        if (sets_find(sets, e) != e) continue;
        WrappedPiece piece = survey_piece(elements, &members[e], phases, settings);
        wrapping.pieces[e] = COPY(arena, WrappedPiece, &piece, 1);
    }
    for (int e = 0; e < count; e++) wrapping.pieces[e] = wrapping.pieces[sets_find(sets, e)];
    return wrapping;
}

// ---- Reading the picture

static double share_around(const WrappedPiece *piece, Vec3 direction) {
    double sector = sector_of(direction);
    return mix(piece->around[(int)sector], piece->around[(int)sector + 1], sector - floor(sector));
}

// Returns the sum of the shades above y and left of x, both in pixels and within the picture.
static double sum_within(const Wrapping *wrapping, double x, double y) {
    int column = min_int((int)x, wrapping->picture->width - 1), row = min_int((int)y, wrapping->picture->height - 1);
    const uint32_t *above = wrapping->sums + row * (wrapping->picture->width + 1) + column;
    const uint32_t *below = above + wrapping->picture->width + 1;
    return mix(mix(above[0], above[1], x - column), mix(below[0], below[1], x - column), y - row);
}

// The same between two rows, for a picture that repeats without end.
static double sum_left_of(const Wrapping *wrapping, double x, double top, double bottom) {
    double width = wrapping->picture->width, laps = floor(x / width), rest = clamp(x - laps * width, 0, width);
    double sum = sum_within(wrapping, rest, bottom) - sum_within(wrapping, rest, top);
    return laps == 0 ? sum : sum + laps * (sum_within(wrapping, width, bottom) - sum_within(wrapping, width, top));
}

double wrapped_shade(const Wrapping *wrapping, int element, Vec3 p, double along, Vec3 size, bool dark) {
    const Settings *settings = wrapping->settings;
    const WrappedPiece *piece = wrapping->pieces[element];
    double band = piece->top - piece->bottom, width = wrapping->picture->width, height = wrapping->picture->height;
    if (band <= 0) return 0;
    bool keeps = settings->picture_fit == FIT_KEEP;
    double suiting = piece->girth / (band * width / height);
    double copies =
        settings->picture_repeats ? settings->picture_repeats : max(1, keeps ? floor(suiting) : round(suiting));
    double turns = piece->facing
                       ? (piece->facing > 0 ? along : 1 - along) - 0.5 / copies
                       : share_around(piece, off_axis(piece, p)) - share_around(piece, toward_viewer(settings));
    double across = width * copies / piece->girth, down = height / band; // pixels for each mm
    if (keeps) across = down = max(across, down);
    double x = width / 2 + remainder(turns * copies, 1) * piece->girth / copies * across;
    double y = height / 2 + ((piece->top + piece->bottom) / 2 - p.z) * down;
    // A window of one pixel at least blends neighbouring pixels.
    double half_x = max(1, size.x * across) / 2, half_y = max(1, size.z * down) / 2;
    double left = x - half_x, right = x + half_x, top = clamp(y - half_y, 0, height),
           bottom = clamp(y + half_y, 0, height);
    if (keeps) left = clamp(left, 0, width), right = clamp(right, 0, width);
    double light = (sum_left_of(wrapping, right, top, bottom) - sum_left_of(wrapping, left, top, bottom)) / WHITE;
    return clamp((dark ? (right - left) * (bottom - top) - light : light) / (4 * half_x * half_y), 0, 1);
}
