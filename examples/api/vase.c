// Slices a vase made from a formula, with the installed library, and writes its G-code to standard output.

//     cc vase.c $(pkg-config --cflags --libs onecoil) -lm -o vase && ./vase > vase.gcode
#include <onecoil.h>

#include <math.h>
#include <stdio.h>

enum { SIDES = 96, RINGS = 41, VERTICES = SIDES * RINGS, TRIANGLES = 2 * SIDES * (RINGS - 1) };

static oc_status make_vase(oc_context *context, oc_model **model) {
    static double vertices[3 * VERTICES];
    static uint32_t triangles[3 * TRIANGLES];
    for (uint32_t v = 0; v < VERTICES; v++) {
        uint32_t ring = v / SIDES, next = ring * SIDES + (v + 1) % SIDES;
        double z = 2.5 * ring, radius = 35 + 10 * sin(z / 20), angle = 2 * acos(-1) * v / SIDES;
        vertices[3 * v] = radius * cos(angle);
        vertices[3 * v + 1] = radius * sin(angle);
        vertices[3 * v + 2] = z;
        const uint32_t quad[] = {v, next, next + SIDES, v, next + SIDES, v + SIDES};
        for (int i = 0; i < 6 && ring < RINGS - 1; i++) triangles[6 * v + i] = quad[i];
    }
    return oc_model_from_arrays(context, vertices, VERTICES, triangles, TRIANGLES, model);
}

static bool write_to_file(void *file, const void *bytes, size_t size) { return fwrite(bytes, 1, size, file) == size; }

int main(void) {
    oc_context *context = oc_context_new();
    oc_model *model = NULL;
    oc_settings *settings = NULL;
    oc_plan *plan = NULL;
    double paths = 0, minutes = 0;

    // Every call returns OC_OK, which is 0, or else leaves its reason in the context.
    bool failed = make_vase(context, &model) || oc_settings_open(context, "reference-clay", &settings) ||
                  oc_settings_set(context, settings, "base_layers", "3") || oc_slice(context, model, settings, &plan) ||
                  oc_plan_write(context, plan, OC_PLAN_GCODE, write_to_file, stdout) ||
                  oc_plan_figure(context, plan, "paths", &paths) || oc_plan_figure(context, plan, "minutes", &minutes);
    if (failed)
        fprintf(stderr, "vase: %s\n", oc_context_error(context));
    else
        fprintf(stderr, "paths: %.0f, minutes: %.0f\n", paths, minutes);

    oc_plan_free(plan);
    oc_settings_free(settings);
    oc_model_free(model);
    oc_context_free(context);
    return failed || fflush(stdout) != 0;
}
