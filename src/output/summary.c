// The plan in a few lines for a terminal.
#include "base/notices.h"
#include "output/report.h"

#include "output/margins.h"

#include <string.h>

enum { MAX_PIECES_SHOWN = 8, MAX_PAUSES_SHOWN = 4, MAX_BREAKS_SHOWN = 3, MAX_ORIENTATIONS_SHOWN = 3, TEXT_WIDTH = 70 };

static const double NOTABLE_SHARE = 0.01;

// Writes prose beside a label, broken at spaces to fit a terminal.
static void write_paragraph(Writer *writer, const char *label, const char *text) {
    for (; *text; label = "") {
        size_t length = strcspn(text, " ");
        for (size_t next; text[length] && (next = length + 1 + strcspn(text + length + 1, " ")) <= TEXT_WIDTH;)
            length = next;
        write_format(writer, "%-10s%.*s\n", label, (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

static void write_duration(Writer *writer, double minutes) {
    double whole = round(minutes);
    if (minutes < 1)
        write_format(writer, "%.0f s", minutes * 60);
    else if (whole < 60)
        write_format(writer, "%.0f min", whole);
    else
        write_format(writer, "%.0f h %02.0f min", floor(whole / 60), fmod(whole, 60));
}

static void write_material(Writer *writer, const Estimate *estimate) {
    write_format(writer, "%.1f cm³, %.*f g", estimate->volume_mm3 / 1000, estimate->grams < 100, estimate->grams);
}

static void write_paths(Writer *writer, const Plan *plan) {
    int paths = plan->replay.paths;
    write_format(writer, "Paths     %d", paths);
    if (paths > 1 && paths <= plan->lower_bound) write_text(writer, ", the fewest that these layers allow");
    if (paths > plan->lower_bound && plan->lower_bound > 1)
        write_format(writer, "; these layers need at least %d", plan->lower_bound);
    if (plan->layer_by_layer_paths > paths) write_format(writer, " (%d layer by layer)", plan->layer_by_layer_paths);
    write_format(writer, "\nTravels   %d%s\n", plan->estimate.travels,
                 plan->estimate.travels >= paths ? ", counting those from loops and outlines on the bed" : "");
}

static void write_orientations(Writer *writer, const Orientations *orientations) {
    for (int i = 0; i < min_int(orientations->count, MAX_ORIENTATIONS_SHOWN); i++) {
        const Orientation *way = &orientations->at[i];
        write_format(writer, "%-10s--rotate %.6g,%.6g,%.6g: about %d path%s, ", i ? "  or" : "Turned",
                     way->rotate.x + 0.0, way->rotate.y + 0.0, way->rotate.z + 0.0, way->paths,
                     way->paths == 1 ? "" : "s");
        if (!way->feasible)
            write_text(writer, "with overhangs that no support can reach\n");
        else if (way->support_mm3 > 0)
            write_format(writer, "%.1f cm³ to support\n", way->support_mm3 / 1000);
        else
            write_text(writer, "no support\n");
    }
}

static void write_pieces(Writer *writer, const Supports *supports) {
    for (int i = 0; i < min_int(supports->pieces.count, MAX_PIECES_SHOWN); i++) {
        const SupportPiece *piece = &supports->pieces.at[i];
        Vec3 size = box_size(piece->box), at = box_centre(piece->box), printed = vec_add(at, piece->shift);
        write_format(writer, "%10s%d: %.0f × %.0f × %.0f mm, at X %.0f, Y %.0f from ", "", i + 1, size.x, size.y,
                     size.z, at.x, at.y);
        if (piece->pause)
            write_format(writer, "the pause at Z %.1f\n", piece->pause_at_mm);
        else
            write_text(writer, "the start\n");
        if (vec_length(piece->shift) > 0)
            write_format(writer, "%13sIt is printed at X %.0f, Y %.0f.\n", "", printed.x, printed.y);
    }
    if (supports->pieces.count > MAX_PIECES_SHOWN)
        write_format(writer, "%10sThe report lists the other %d.\n", "", supports->pieces.count - MAX_PIECES_SHOWN);
}

// Those for supports are told with the supports.
static void write_pauses(Writer *writer, const Toolpath *toolpath) {
    int count = 0;
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *pause = &toolpath->inserts.at[i];
        if (!pause->message || !pause->cause || count++ >= MAX_PAUSES_SHOWN) continue;
        write_format(writer, "%-10sAt Z %.1f: %s\n", count > 1 ? "" : "Pauses", pause->height, pause->message);
    }
    if (count > MAX_PAUSES_SHOWN)
        write_format(writer, "%10sThe report lists the other %d.\n", "", count - MAX_PAUSES_SHOWN);
}

static void write_breaks(Writer *writer, const Breaks *breaks) {
    for (int i = 0; i < min_int(breaks->count, MAX_BREAKS_SHOWN); i++)
        write_paragraph(writer, i ? "" : "Breaks", breaks->at[i].message);
    if (breaks->count > MAX_BREAKS_SHOWN)
        write_format(writer, "%10sThe report explains the other %d.\n", "", breaks->count - MAX_BREAKS_SHOWN);
}

void write_summary(const Plan *plan, Writer *writer) {
    Vec3 size = plan->placement.size;
    write_format(writer, "Size      %.1f × %.1f × %.1f mm, %d %s layer%s\n", size.x, size.y, size.z, plan->layer_count,
                 plan->curved ? "curved" : "flat", plan->layer_count == 1 ? "" : "s");
    write_placed_models(writer, &plan->placement);
    write_orientations(writer, &plan->placement.orientations);
    write_paths(writer, plan);
    write_text(writer, "Time      ");
    write_duration(writer, plan->estimate.minutes);
    if (plan->estimate.limited_minutes > NOTABLE_SHARE * plan->estimate.minutes) {
        write_text(writer, "; the printer's speed limits add ");
        write_duration(writer, plan->estimate.limited_minutes);
        write_text(writer, " of that");
    }
    write_text(writer, "\nMaterial  ");
    write_material(writer, &plan->estimate);
    if (plan->supports.toolpath.moves.count) {
        write_text(writer, "\nSupports  ");
        write_duration(writer, plan->support_estimate.minutes);
        write_text(writer, ", ");
        write_material(writer, &plan->support_estimate);
        write_text(writer, "; print them first");
    } else if (plan->settings.supports) {
        write_text(writer, "\nSupports  none");
    }
    write_text(writer, "\n");
    write_pieces(writer, &plan->supports);
    write_pauses(writer, &plan->toolpath);
    write_margin(writer, plan);
    write_breaks(writer, &plan->breaks);
    if (plan->instructions) write_paragraph(writer, "Reading", plan->instructions);
    write_notices(writer, &plan->notices);
}
