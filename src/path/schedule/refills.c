// Pauses for a new cartridge. Each comes once four fifths of the clay is laid and before it runs out, where it marks
// the pot least: at another pause, at a break, or where one layer gives way to the next.
#include "path/schedule/steps.h"
#include "printer/by_height.h"
#include "printer/firmware.h"
#include "printer/job_settings.h"

#include <stdio.h>

enum { MAX_REFILLS = 1000, LONGEST_MESSAGE = 80 };

static const double MM3_PER_ML = 1000;
// Shares of a cartridge. The last of it is kept back, since a ram that runs dry blows air into the wall.
static const double EARLIEST = 0.8, LATEST = 0.98, MOST_PRIMING = 0.5;

// From the worst to the best.
typedef enum { STOP_ANYWHERE, STOP_BETWEEN_LAYERS, STOP_AT_BREAK, STOP_AT_PAUSE } StopRank;

typedef struct {
    int piece, bead;
    double share; // of that bead, which is laid before the stop
    StopRank rank;
} RefillStop;

typedef struct {
    const Settings *settings;
    HeightBands bands;
    double e_per_volume;
} ClayGauge;

// Returns the most mm³ that easing adds at the end of a path, with this flow at its very end.
static double easing_volume(const Settings *settings, double flow) {
    return max(0, flow - 1) / 2 * settings->ease_length * settings->bead_width * settings->layer_height;
}

static void offer(RefillStop stop, RefillStop *best) {
    if (stop.rank >= best->rank) *best = stop;
}

// Finds where to stop with `load` mm³ in the cartridge, of which `primed` is gone. Returns false if it lasts.
static bool find_stop(const ClayGauge *gauge, const PathPieces *pieces, int first, double load, double primed,
                      RefillStop *best) {
    const Settings *settings = gauge->settings;
    double left = LATEST * load - primed - easing_volume(settings, settings->ease_end_flow), laid = 0;
    *best = (RefillStop){.piece = -1};
    for (int p = first; p < pieces->count; p++) {
        const PathPiece *piece = &pieces->at[p];
        // A refill follows any other pause at its break, so that the nozzle is freshly primed when the print goes on.
        const Insert *insert = piece->insert, *before = p > first ? piece[-1].insert : NULL;
        bool waits_for_user = before && before->message && before->seconds <= 0;
        if (!insert && laid >= EARLIEST * load && left >= 0)
            offer((RefillStop){p, 0, 0, waits_for_user ? STOP_AT_PAUSE : STOP_AT_BREAK}, best);
        if (insert) left -= insert->prime_e / gauge->e_per_volume;
        if (piece->cut_start) left -= easing_volume(settings, settings->ease_start_flow);
        for (int i = 0; i < piece->count; i++) {
            Move bead = piece_bead(piece, i);
            if (i > 0 && laid >= EARLIEST * load) {
                bool new_layer = bead.layer != piece->beads[i - 1].layer;
                offer((RefillStop){p, i, 0, new_layer ? STOP_BETWEEN_LAYERS : STOP_ANYWHERE}, best);
            }
            double volume = move_volume(piece_from(piece, i), &bead) * settings_at(&gauge->bands, bead.tip.z)->flow /
                            settings->flow;
            if (volume > left) {
                if (best->piece < 0) *best = (RefillStop){p, i, left > 0 ? left / volume : 0, STOP_ANYWHERE};
                return true;
            }
            laid += volume;
            left -= volume;
        }
        if (piece->cut_end) left -= easing_volume(settings, settings->ease_end_flow);
    }
    return false;
}

static oc_status check_priming(const Task *task, const char *name, double load, double primed) {
    if (primed <= MOST_PRIMING * load) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE,
                "priming takes %.3g ml, over half of %s (%g ml); check that it is given in ml, or prime less",
                primed / MM3_PER_ML, name, load / MM3_PER_ML);
}

static PathPiece refill_piece(const Task *task, Arena *scratch, const Settings *settings, int number, Vec3 at) {
    char message[LONGEST_MESSAGE];
    snprintf(message, sizeof message, "Refill the clay: load cartridge %d", number);
    return insert_piece(scratch, (Insert){.message = arena_string(task->arena, message),
                                          .cause = "refill",
                                          .height = at.z,
                                          .prime_e = restart_prime_e(settings)});
}

oc_status pause_for_refills(const Task *task, Arena *scratch, const Settings *settings, PathPieces *pieces) {
    Task work = {scratch, 1, task->journal};
    ClayGauge gauge = {settings, height_bands(&work, settings), e_per_mm3(settings)};
    double full = settings->cartridge_ml * MM3_PER_ML,
           primed = start_prime_e(settings, settings->resume_at > 0) / gauge.e_per_volume;
    double load = settings->cartridge_left > 0 ? settings->cartridge_left * MM3_PER_ML : full;
    double primed_again = restart_prime_e(settings) / gauge.e_per_volume;
    TRY(check_priming(task, "cartridge_ml", full, max(primed, primed_again)));
    TRY(check_priming(task, "cartridge_left", load, primed));

    PathPieces done = {0};
    Vec3 last = {0, 0, 0};
    int next = 0;
    RefillStop stop;
    for (int refills = 1; find_stop(&gauge, pieces, next, load, primed, &stop); refills++) {
        if (refills > MAX_REFILLS)
            return FAIL(task, OC_ERROR_USAGE,
                        "with cartridge_ml at %g the print needs over %d refills; check that it is given in ml, of "
                        "which a litre has 1000",
                        settings->cartridge_ml, MAX_REFILLS);
        int before = done.count;
        for (; next < stop.piece; next++) PUSH(scratch, done, pieces->at[next]);
        if (stop.bead > 0 || stop.share > 0) PUSH(scratch, done, piece_cut(&pieces->at[next], stop.bead, stop.share));
        for (int p = before; p < done.count; p++)
            if (done.at[p].count) last = done.at[p].end;
        PUSH(scratch, done, refill_piece(task, scratch, settings, refills + 1, last));
        load = full;
        primed = primed_again;
    }
    for (; next < pieces->count; next++) PUSH(scratch, done, pieces->at[next]);
    *pieces = done;
    return OC_OK;
}
