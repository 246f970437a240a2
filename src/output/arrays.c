// Copies or measures one quantity of every move.
#include "output/arrays.h"

#include "check/footing.h"
#include "output/runs.h"
#include "path/estimate.h"

static double move_field(const Move *move, oc_array array) {
    switch (array) {
    case OC_ARRAY_X: return move->tip.x;
    case OC_ARRAY_Y: return move->tip.y;
    case OC_ARRAY_Z: return move->tip.z;
    case OC_ARRAY_WIDTH: return move->width;
    case OC_ARRAY_THICKNESS: return move->thickness;
    case OC_ARRAY_ROLE: return move->role;
    default: return move->layer;
    }
}

void fill_array(const Task *task, const Toolpath *toolpath, const Settings *settings, oc_array array, float *values) {
    int count = toolpath->moves.count;
    if (array == OC_ARRAY_SECONDS) {
        estimate_toolpath(task, toolpath, settings, values);
    } else if (array == OC_ARRAY_OVERHANG) {
        const float *overhang = measure_overhang(task, toolpath, settings);
        for (int i = 0; i < count; i++) values[i] = overhang[i];
    } else if (array == OC_ARRAY_PATH) {
        const int *numbers = number_paths(task->arena, toolpath);
        for (int i = 0; i < count; i++) values[i] = (float)numbers[i];
    } else {
        for (int i = 0; i < count; i++) values[i] = (float)move_field(&toolpath->moves.at[i], array);
    }
}
