// Brim, priming loops and lead-in are one line that winds inward to a path's start. It is planned from there outward,
// so whatever does not fit is lost from its far end.
#include "path/finish/brim_field.h"
#include "path/finish/finish.h"
#include "path/finish/moves.h"
#include "path/finish/starts.h"
#include "path/pen.h"
#include "printer/bed.h"
#include "printer/job_settings.h"
#include "printer/nozzle.h"

enum { MAX_LEAD_LOOPS = 20 };

// In bead widths.
static const double BRIM_BITE = 0.1;      // how far the brim presses into the foot
static const double NARROWEST_GAP = 0.5;  // to which the priming gap shrinks on a small bed
static const double DEEPEST_START = 0.75; // past the wall's centre: a start further in cannot be reached along the bed

typedef struct {
    Arena *arena;
    const Settings *settings;
    BrimField brim_field;
    SkirtLoops brim, priming;
    bool *used;     // for each loop of the brim
    bool cut_short; // by the bed's edge
    bool crowded;   // by what is already printed
} Skirts;

static bool encloses(const Element *loop, Vec3 p) {
    if (box_flat_distance_squared(&loop->boxes[1], &(Box){p, p}) > 0) return false;
    bool inside = false;
    for (int i = 1; i < loop->count; i++) {
        Vec3 a = loop->points[i - 1].tip, b = loop->points[i].tip;
        if ((a.y > p.y) != (b.y > p.y) && p.x < mix(a.x, b.x, (p.y - a.y) / (b.y - a.y))) inside = !inside;
    }
    return inside;
}

// Returns the smallest loop of this level around p, or -1.
static int loop_around(const SkirtLoops *loops, int level, Vec3 p) {
    int best = -1;
    for (int i = 0; i < loops->count; i++) {
        const Element *loop = &loops->at[i];
        if (loop->layer != level || !encloses(loop, p)) continue;
        if (best < 0 || encloses(&loops->at[best], loop->points[0].tip)) best = i;
    }
    return best;
}

// Adds up to `wanted` mm of a loop to the outward line, and takes that from `wanted`. A whole loop stops one bead short
// of its start, which leaves room for the step to the next. Returns false at the bed's edge.
static bool wind(Skirts *skirts, const Element *loop, double *wanted, Moves *line) {
    const Settings *settings = skirts->settings;
    double width = settings->bead_width, from = element_nearest(loop, line->at[line->count - 1].tip, 0).arc;
    double length = min(*wanted, max(loop->length - width, loop->length / 2));
    *wanted -= length;
    Move move = {.width = (float)width,
                 .thickness = (float)first_layer_mm(settings),
                 .pace = 1,
                 .element = -1,
                 .role = OC_ROLE_SKIRT};
    Walk walk = walk_new(loop, from, from + length, 4 * width);
    do {
        move.tip = walk.point.tip;
        if (bed_margin(settings, move.tip) < width / 2) {
            skirts->cut_short = true;
            return false;
        }
        if (flat_distance(move.tip, line->at[line->count - 1].tip) > width / 50) PUSH(skirts->arena, *line, move);
    } while (walk_step(&walk));
    return true;
}

// Returns whether the nozzle can run along a loop without touching the paths before `index`.
static bool is_clear(const Element *loop, const Paths *paths, int index, const Settings *settings) {
    Nozzle nozzle = nozzle_from_settings(settings);
    for (int p = 0; p < index; p++) {
        const Moves *moves = &paths->at[p].moves;
        for (int i = 1; i < moves->count; i++) {
            const Move *move = &moves->at[i];
            Vec3 from = move[-1].tip;
            Box box = box_add((Box){from, from}, move->tip);
            double height = box.hi.z - first_layer_mm(settings), half = move->width / 2;
            if (height <= nozzle_clearance(&nozzle, sqrt(box_flat_distance_squared(&box, &loop->boxes[1])), half))
                continue;
            int parts = 1 + (int)(flat_distance(from, move->tip) / half);
            for (int part = 0; part <= parts; part++) {
                double distance = element_nearest(loop, vec_mix(from, move->tip, (double)part / parts), 0).distance;
                if (height > nozzle_clearance(&nozzle, distance, half)) return false;
            }
        }
    }
    return true;
}

// Returns false at the bed's edge.
static bool wind_brim(Skirts *skirts, const Paths *paths, int index, Moves *line) {
    for (int level = 0; level < skirts->settings->brim_loops; level++) {
        int loop = loop_around(&skirts->brim, level, line->at[0].tip);
        if (loop < 0 || skirts->used[loop]) break;
        if (!is_clear(&skirts->brim.at[loop], paths, index, skirts->settings)) {
            skirts->crowded = true;
            break;
        }
        skirts->used[loop] = true;
        if (!wind(skirts, &skirts->brim.at[loop], &(double){INFINITY}, line)) return false;
    }
    return true;
}

static void wind_priming(Skirts *skirts, Moves *line) {
    double lead = skirts->settings->lead_in;
    for (int level = 0; level < skirts->settings->prime_loops || lead > 0; level++) {
        int loop = loop_around(&skirts->priming, level, line->at[0].tip);
        double *wanted = level < skirts->settings->prime_loops ? &(double){INFINITY} : &lead;
        if (loop < 0 || !wind(skirts, &skirts->priming.at[loop], wanted, line)) return;
    }
}

// Returns whether the way to a path's start keeps off the feet, but for the start's own wall.
static bool reaches(const Skirts *skirts, Vec3 from, Vec3 start) {
    double length = flat_distance(from, start), width = skirts->settings->bead_width;
    double own = wall_thickness(skirts->settings) / 2 + DEEPEST_START * width;
    for (int step = 0; own + step * width / 4 < length; step++) {
        Vec3 p = vec_mix(start, from, (own + step * width / 4) / length);
        if (distance_field_at(&skirts->brim_field.distances, p) < 0) return false;
    }
    return true;
}

// Turns the outward line around, and adds it to the finished paths: as the head of its path where it can reach that.
static void add_line(const Task *task, const Skirts *skirts, const Moves *line, Path path, Paths *finished) {
    Moves moves = {0};
    for (int i = line->count - 1; i > 0; i--) PUSH(task->arena, moves, line->at[i]);
    if (line->count > 2 && reaches(skirts, line->at[1].tip, line->at[0].tip)) {
        Move last = line->at[1];
        last.tip = line->at[0].tip;
        RESERVE(task->arena, moves, (long)moves.count + path.moves.count);
        PUSH(task->arena, moves, last);
        for (int i = 1; i < path.moves.count; i++) PUSH(task->arena, moves, path.moves.at[i]);
        path.moves = moves;
    } else if (line->count > 2) {
        PUSH(task->arena, *finished, (Path){.moves = moves, .patch = -1});
    }
    PUSH(task->arena, *finished, path);
}

// Returns how many mm of bed there are around the first path's foot.
static double room_on_bed(const Settings *settings, const Moves *moves) {
    double room = INFINITY;
    for (int i = 1; i < moves->count; i++)
        if (is_on_the_bed(&moves->at[i], settings))
            room = min(room, bed_margin(settings, moves->at[i].tip) - moves->at[i].width / 2);
    return room;
}

static oc_status trace_loops(const Task *task, const Paths *paths, Skirts *skirts) {
    const Settings *settings = skirts->settings;
    double width = settings->bead_width, brim = settings->brim_loops * width;
    const Moves *first = &paths->at[0].moves;
    Box foot = box_empty();
    for (int i = 1; i < first->count; i++)
        if (is_on_the_bed(&first->at[i], settings)) foot = box_add(foot, first->at[i].tip);
    // No loop is shorter than twice the foot's length, and a circle at the least distance.
    double shortest = 2 * max(0, max(box_size(foot).x, box_size(foot).y)) + 2 * PI * (brim + width) - width;
    int levels = settings->prime_loops + (int)min(ceil(settings->lead_in / shortest), MAX_LEAD_LOOPS);
    double spare = room_on_bed(settings, first) - brim - (levels + 0.1) * width;
    double inmost = brim + clamp(spare, NARROWEST_GAP * width, settings->prime_gap * width) + width / 2;
    skirts->brim_field = brim_field_new(task, paths, settings, levels ? inmost + levels * width : brim);
    if (!skirts->brim_field.distances.depth) return OC_OK;
    TRY(brim_field_loops(task, &skirts->brim_field, settings, (0.5 - BRIM_BITE) * width, settings->brim_loops,
                         &skirts->brim));
    return brim_field_loops(task, &skirts->brim_field, settings, inmost, levels, &skirts->priming);
}

oc_status add_skirts(const Task *task, const Settings *settings, Paths *paths) {
    if (!paths->count) return OC_OK;
    Task scratch = task_scratch(task);
    Skirts skirts = {.arena = scratch.arena, .settings = settings};
    TRY(trace_loops(&scratch, paths, &skirts));
    skirts.used = NEW(scratch.arena, bool, skirts.brim.count);
    Paths finished = {0};
    for (int i = 0; i < paths->count; i++) {
        const Moves *moves = &paths->at[i].moves;
        Moves line = {0};
        PUSH(scratch.arena, line, moves->at[0]);
        bool starts_on_bed = moves->count > 1 && is_on_the_bed(&moves->at[1], settings);
        if (starts_on_bed && wind_brim(&skirts, paths, i, &line) && i == 0) wind_priming(&skirts, &line);
        add_line(task, &skirts, &line, paths->at[i], &finished);
    }
    *paths = finished;
    if (skirts.cut_short)
        task_warn(task, "skirt_cut",
                  "the brim or the priming is cut short at the bed's edge; make the model smaller, or lower "
                  "brim_loops, prime_loops or lead_in");
    if (skirts.crowded)
        task_warn(task, "brim_crowded",
                  "a foot gets fewer brim loops, since the nozzle would touch a part that is already printed; move the "
                  "parts apart, or lower brim_loops");
    arena_free(scratch.arena);
    return OC_OK;
}
