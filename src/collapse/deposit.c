// Reads a toolpath into filaments, lumps and stages.
#include "collapse/deposit.h"

#include "geometry/height_map.h"

#include <string.h>

// Several for each node of the finest mesh. Every stage has to place them all.
enum { MAX_LUMPS = 10000 };
static const double GOLDEN = 0.6180339887498949;

static bool is_resumed(const Insert *insert) { return insert->cause && strcmp(insert->cause, "resume") == 0; }

static void add_filaments(Arena *arena, Deposit *deposit, const Move *move, int index, double start, double end) {
    if (!is_shell_role(move->role) || flat_distance(move[-1].tip, move->tip) <= 0 || move->thickness <= 0) return;
    bool is_floor = move->role == OC_ROLE_BASE || (move->role == OC_ROLE_FILL && move->tip.z < 1.5 * move->thickness);
    int parts = 1 + (int)(fabs(move->tip.z - move[-1].tip.z) / deposit->layer_height);
    for (int part = 0; part < parts; part++) {
        double from = (double)part / parts, to = (part + 1.0) / parts;
        PUSH(arena, deposit->filaments,
             (Filament){vec_mix(move[-1].tip, move->tip, from), vec_mix(move[-1].tip, move->tip, to),
                        move->width * (1 + move->extra_flow), move->thickness, (float)mix(start, end, to), index,
                        is_floor});
    }
    deposit->thickest = max(deposit->thickest, move->thickness);
}

static double laying_seconds(const Move *move, double speed) {
    return is_shell_role(move->role) ? flat_distance(move[-1].tip, move->tip) / (speed * move->pace) : 0;
}

// Nobody knows how long a failed print has stood, so it is taken to be as young as it could be.
static void add_standing(Arena *arena, Deposit *deposit, const Moves *moves, double speed) {
    double seconds = 0;
    for (int i = 1; i < moves->count; i++) seconds -= laying_seconds(&moves->at[i], speed);
    for (int i = 1; i < moves->count; i++) {
        double start = seconds;
        seconds += laying_seconds(&moves->at[i], speed);
        add_filaments(arena, deposit, &moves->at[i], -1, start, seconds);
    }
}

static void find_stages(Arena *arena, Deposit *deposit, const Toolpath *toolpath) {
    const Filament *filaments = deposit->filaments.at;
    double height = 0, top = 0;
    for (int i = 0, insert = 0; i < deposit->filaments.count; i++) {
        int move = filaments[i].move, next = i + 1 < deposit->filaments.count ? filaments[i + 1].move : -1;
        top = max(top, filaments[i].to.z);
        if (move < 0) continue;
        height = max(height, filaments[i].to.z);
        bool waits = false;
        for (; insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move <= next; insert++)
            waits |= toolpath->inserts.at[insert].seconds > 0;
        const Move *moves = toolpath->moves.at;
        if (next >= 0 && !waits && moves[next].layer == moves[move].layer &&
            moves[next].levels_rim == moves[move].levels_rim)
            continue;
        PUSH(arena, deposit->stages, (PrintStage){i + 1, 0, move, filaments[i].seconds, height, top, waits});
        height = 0;
    }
}

typedef struct {
    Lump lump;
    double length, wanted; // mm of bead in it so far, and in the end
} OpenLump;

static void close_lump(Arena *arena, Deposit *deposit, OpenLump *open, double usual) {
    if (open->length > 0) PUSH(arena, deposit->lumps, open->lump);
    // Lengths vary, or the lumps of like layers would stand in columns.
    *open = (OpenLump){.wanted = usual * (0.5 + fmod(deposit->lumps.count * GOLDEN, 1))};
}

static void gather_filament(Arena *arena, Deposit *deposit, OpenLump *open, const Filament *filament, double usual) {
    double length = flat_distance(filament->from, filament->to);
    for (double done = 0; done < length;) {
        double room = open->wanted - open->length, step = min(length - done, room);
        if (open->length == 0) open->lump.first_move = filament->move;
        if (open->length < open->wanted / 2) {
            double along = done + min(step, open->wanted / 2 - open->length);
            open->lump.at = vec_mix(filament->from, filament->to, along / length);
            open->lump.at.z -= filament->thickness / 2;
        }
        open->lump.last_move = filament->move;
        open->lump.volume += (float)(step * filament->width * filament->thickness);
        open->length += step;
        if (step < room) return;
        done += step;
        close_lump(arena, deposit, open, usual);
    }
}

static void gather_lumps(Arena *arena, Deposit *deposit) {
    const Filament *filaments = deposit->filaments.at;
    double length = 0;
    for (int i = 0; i < deposit->filaments.count; i++) length += flat_distance(filaments[i].from, filaments[i].to);
    double usual = max(deposit->bead_width / 2, length / MAX_LUMPS);
    OpenLump open = {.wanted = usual};
    for (int s = 0, i = 0; s < deposit->stages.count; s++) {
        for (; i < deposit->stages.at[s].filaments; i++) {
            if (i && vec_distance(filaments[i - 1].to, filaments[i].from) > deposit->bead_width)
                close_lump(arena, deposit, &open, usual);
            gather_filament(arena, deposit, &open, &filaments[i], usual);
        }
        close_lump(arena, deposit, &open, usual);
        deposit->stages.at[s].lumps = deposit->lumps.count;
    }
}

// What a failed print has left holds its own beads too.
static void raise_support(HeightMap *tops, const Moves *moves) {
    for (int i = 1; i < moves->count; i++) {
        if (moves->at[i].role != OC_ROLE_SUPPORT) continue;
        Vec3 from = moves->at[i - 1].tip, to = moves->at[i].tip;
        int steps = 1 + (int)(flat_distance(from, to) / tops->cell);
        for (int step = 0; step <= steps; step++) {
            Vec3 p = vec_mix(from, to, (double)step / steps);
            int node = height_map_node(tops, p);
            if (node >= 0) tops->z[node] = (float)max(tops->z[node], p.z);
        }
    }
}

// A support is stepped like any print and lies under a film, so its top may be two layers beneath what it carries.
static void find_carried(Arena *arena, Deposit *deposit, const Toolpath *toolpath) {
    Box box = box_empty();
    for (int i = 0; i < deposit->lumps.count; i++) box = box_add(box, deposit->lumps.at[i].at);
    HeightMap tops = {0};
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        if (!insert->material.count) continue;
        if (!tops.z) tops = height_map_new(arena, box, deposit->bead_width, deposit->bead_width / 4, -INFINITY);
        raise_support(&tops, &insert->material);
    }
    for (int i = 0; tops.z && i < deposit->lumps.count; i++) {
        Lump *lump = &deposit->lumps.at[i];
        int node = height_map_highest_near(&tops, lump->at, deposit->bead_width / 2);
        double gap = node < 0 ? INFINITY : lump->at.z - deposit->layer_height / 2 - tops.z[node];
        lump->carried = gap < 2 * deposit->layer_height && gap > -deposit->bead_width;
    }
}

static int bin_of(const Deposit *deposit, int filament) {
    return deposit_bin(deposit, (deposit->filaments.at[filament].from.z + deposit->filaments.at[filament].to.z) / 2);
}

static void sort_by_height(Arena *arena, Deposit *deposit) {
    int count = deposit->filaments.count;
    deposit->bin_count = 1 + (int)(deposit->stages.at[deposit->stages.count - 1].top / deposit->layer_height);
    int *first = deposit->bin_first = NEW(arena, int, deposit->bin_count + 1);
    deposit->binned = NEW(arena, int, count);
    for (int i = 0; i < count; i++) first[bin_of(deposit, i)]++;
    for (int bin = 1; bin <= deposit->bin_count; bin++) first[bin] += first[bin - 1];
    for (int i = count - 1; i >= 0; i--) deposit->binned[--first[bin_of(deposit, i)]] = i;
}

static double find_ground(const Deposit *deposit) {
    double ground = 0;
    for (int i = 0; i < deposit->filaments.count; i++) {
        const Filament *filament = &deposit->filaments.at[deposit->binned[i]];
        if (filament->is_floor && filament->to.z - filament->thickness < ground + deposit->layer_height / 2)
            ground = max(ground, filament->to.z);
    }
    return ground;
}

Deposit deposit_new(Arena *arena, const Toolpath *toolpath, const float *seconds, const Settings *settings) {
    Deposit deposit = {.bead_width = settings->bead_width, .layer_height = settings->layer_height};
    for (int i = 0; i < toolpath->inserts.count; i++)
        if (is_resumed(&toolpath->inserts.at[i]))
            add_standing(arena, &deposit, &toolpath->inserts.at[i].material, settings->print_speed);
    for (int i = 1; i < toolpath->moves.count; i++)
        add_filaments(arena, &deposit, &toolpath->moves.at[i], i, seconds[i - 1], seconds[i]);
    find_stages(arena, &deposit, toolpath);
    if (!deposit.stages.count) return deposit;
    gather_lumps(arena, &deposit);
    find_carried(arena, &deposit, toolpath);
    sort_by_height(arena, &deposit);
    deposit.ground = find_ground(&deposit);
    return deposit;
}
