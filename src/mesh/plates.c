// Picks a model's plate. A model is read before the settings are known, so this is also where reading is reported.
#include "mesh/model.h"

#include <stdio.h>
#include <string.h>

enum { MAX_OFFERED = 12 };

static const char *plural(int count) { return count == 1 ? "" : "s"; }

static void report_reading(const Task *task, const ReadingNotes *notes) {
    if (notes->lacks_end_mark)
        task_warn(
            task, "file_cut_off",
            "The STL file ends without \"endsolid\", so it may be cut off. If part of the model is missing, export "
            "or download it again.");
    if (notes->unprinted)
        task_notice(task, SEVERITY_INFO, "objects_left_out",
                    "Left out %d shape%s that the project marks as a modifier, as support or as not printable.",
                    notes->unprinted, plural(notes->unprinted));
    if (notes->off_plate)
        task_warn(task, "off_plate",
                  "Left out %d object%s on no plate of the project. To print one, move it onto a plate.",
                  notes->off_plate, plural(notes->off_plate));
    if (notes->negatives)
        task_notice(task, SEVERITY_INFO, "negative_parts", "Cut out the project's %d negative part%s.",
                    notes->negatives, plural(notes->negatives));
    if (notes->sunk)
        task_notice(task, SEVERITY_INFO, "sunk_objects", "Cut off %d object%s where the project sinks it into the bed.",
                    notes->sunk, plural(notes->sunk));
}

// Writes a list such as `1, 2 "Lids", 4`.
static void list_plates(const Model *model, char *text, size_t size) {
    *text = 0;
    for (int i = 0; i < model->plates.count; i++) {
        const Plate *plate = &model->plates.at[i];
        const size_t used = strlen(text);
        if (i == MAX_OFFERED) {
            (void)snprintf(text + used, size - used, ", ...");
            return;
        }
        const bool is_named = plate->name && strlen(plate->name) < size / MAX_OFFERED - strlen(", 1000 \"\"");
        (void)snprintf(text + used, size - used, is_named ? "%s%d \"%s\"" : "%s%d", i ? ", " : "", plate->number,
                       plate->name);
    }
}

static void offer_plates(const Task *task, const Model *model, const Plate *chosen) {
    for (int i = 0; i < min_int(model->plates.count, MAX_OFFERED); i++) {
        if (&model->plates.at[i] == chosen) continue;
        char label[32];
        (void)snprintf(label, sizeof label, "Print plate %d", model->plates.at[i].number);
        task_remedy(task, label, "plate=%d", model->plates.at[i].number);
    }
}

oc_status model_plate(const Task *task, const Model *model, int number, const Mesh **mesh) {
    const Plate *chosen = number ? NULL : &model->plates.at[0];
    for (int i = 0; i < model->plates.count; i++)
        if (model->plates.at[i].number == number) chosen = &model->plates.at[i];
    char list[MESSAGE_SIZE * 3 / 4];
    list_plates(model, list, sizeof list);
    if (!chosen) {
        task_set_error(task, "The model has nothing on plate %d. Set plate to one that it has: %s.", number, list);
        offer_plates(task, model, NULL);
        return OC_ERROR_USAGE;
    }
    report_reading(task, &model->notes);
    if (model->plates.count > 1) {
        task_notice(task, number ? SEVERITY_INFO : SEVERITY_WARNING, "plate_chosen",
                    "The project has %d plates (%s), and only plate %d is printed. Choose another with --set plate=N.",
                    model->plates.count, list, chosen->number);
        offer_plates(task, model, chosen);
    }
    *mesh = &chosen->mesh;
    return OC_OK;
}
