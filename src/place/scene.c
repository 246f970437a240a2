// Places each model of a scene as if it were alone, then moves it aside.
#include "place/scene.h"

#include "geometry/turn.h"
#include "geometry/vec_json.h"
#include "mesh/formats/soup.h"
#include "place/arrange.h"
#include "printer/setting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MODELS_SHOWN = 12 };

// Reads X,Y. With a semicolon or only a space between them, the numbers may have decimal commas.
static oc_status read_place(const Task *task, const char *text, Vec3 *place) {
    char copy[MESSAGE_SIZE / 8], *end;
    snprintf(copy, sizeof copy, "%s", text);
    if (strchr(copy, ';') || strchr(copy, ',') != strrchr(copy, ','))
        for (char *c = copy; *c; c++)
            if (*c == ',' && c[1] != ' ') *c = '.';
    *place = (Vec3){strtod(copy, &end), 0, 0};
    const char *second = end + strspn(end, ",; ");
    bool has_first = end > copy && second > end;
    place->y = strtod(second, &end);
    if (has_first && end > second && !*end && isfinite(place->x + place->y)) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE, "place must be X,Y in mm, as in 100,80, or empty; not \"%.40s\"", text);
}

oc_status scene_model_set(const Task *task, SceneModel *model, const char *name, const char *value) {
    static const char *const OWN[] = {"scale",    "height", "up",     "rotate_x", "rotate_y",
                                      "rotate_z", "place",  "copies", "plate"};
    const Setting *setting;
    TRY(setting_find(task, name, &setting));
    bool may_differ = false;
    for (int i = 0; i < COUNT_OF(OWN); i++) may_differ |= strcmp(setting->name, OWN[i]) == 0;
    if (!may_differ)
        return FAIL(task, OC_ERROR_USAGE,
                    "%s is the same for all models of a job; one model may have its own scale, height, up, rotate_x, "
                    "rotate_y, rotate_z, place, copies or plate",
                    setting->name);
    Settings parsed = settings_default();
    TRY(setting_parse(task, setting, value, &parsed));
    if (*parsed.place) TRY(read_place(task, parsed.place, &(Vec3){0}));
    OwnSetting own = {setting->name, setting_print(task->arena, setting, &parsed)};
    int at = 0;
    while (at < model->own.count && strcmp(model->own.at[at].name, own.name) != 0) at++;
    if (at == model->own.count) PUSH(task->arena, model->own, own);
    model->own.at[at] = own;
    return OC_OK;
}

static oc_status own_settings(const Task *task, const SceneModel *model, Settings *settings) {
    // A height outranks a scale, but the job's height must not outrank the model's own scale.
    for (int i = 0; i < model->own.count; i++)
        if (strcmp(model->own.at[i].name, "scale") == 0) settings->height = 0;
    for (int i = 0; i < model->own.count; i++)
        TRY(setting_parse(task, setting_named(model->own.at[i].name), model->own.at[i].value, settings));
    return OC_OK;
}

// ---- Each model on its own

typedef struct {
    const Scene *scene;
    Placement *alone; // for each model of the scene
    LIST(BedFootprint) footprints;
    IntList sources; // for each footprint, the scene's model
    bool is_lenient; // a model may be of any size, and off the bed
} SceneWork;

static const char *joined(Arena *arena, const char *first, const char *between, const char *second) {
    size_t size = strlen(first) + strlen(between) + strlen(second) + 1;
    char *text = NEW(arena, char, size);
    snprintf(text, size, "%s%s%s", first, between, second);
    return text;
}

static void aim_remedies(Arena *arena, Notice *notice, int index) {
    char number[16];
    snprintf(number, sizeof number, "%d", index);
    for (int i = 0; i < notice->remedies.count; i++)
        notice->remedies.at[i].changes = joined(arena, notice->remedies.at[i].changes, " model=", number);
}

// Says which model the notices from `first` on, and the failure if there is one, are about.
static void name_the_model(const Task *task, const char *name, int index, int first, bool failed) {
    Journal *journal = task->journal;
    for (Notice *notice = journal->notices.at + first; first < journal->notices.count; first++, notice++) {
        notice->message = joined(journal->arena, name, ": ", notice->message);
        aim_remedies(journal->arena, notice, index);
    }
    if (!failed) return;
    snprintf(journal->error, sizeof journal->error, "%s", joined(task->arena, name, ": ", journal->error));
    aim_remedies(journal->arena, &journal->failure, index);
}

static oc_status stage_model(const Task *task, SceneWork *work, int index, Settings settings) {
    const SceneModel *model = &work->scene->at[index];
    TRY(own_settings(task, model, &settings));
    const Mesh *mesh;
    // Beside a file with plates, one without them is not refused.
    bool takes_plate = work->scene->count == 1 || strcmp(model->model->format, "3mf") == 0;
    TRY(model_plate(task, model->model, takes_plate ? settings.plate : 0, &mesh));
    Placement *alone = &work->alone[index];
    oc_status status = place_model(task, mesh, &settings, alone);
    if (status != OC_ERROR_UNPRINTABLE || !work->is_lenient || !mesh->triangle_count) TRY(status);
    if (!alone->mesh.vertices) pose_model(task->arena, mesh, asked_turn(&settings), &settings, alone);
    BedFootprint footprint = footprint_of(&alone->mesh);
    if (*settings.place) {
        TRY(read_place(task, settings.place, &footprint.place));
        footprint.is_fixed = true;
    }
    if (footprint.is_fixed && !work->is_lenient && !footprint_is_on_bed(&footprint, &settings)) {
        task_set_error(
            task,
            "At X %g, Y %g the model reaches past the printable part of the bed. Move it, or leave its place empty.",
            footprint.place.x, footprint.place.y);
        task_remedy(task, "Find it a place", "place=");
        task_place(task, footprint.place.x, footprint.place.y, 0);
        return OC_ERROR_UNPRINTABLE;
    }
    for (int copy = 0; copy < settings.copies; copy++, footprint.is_fixed = false) {
        PUSH(task->arena, work->footprints, footprint);
        PUSH(task->arena, work->sources, index);
    }
    return OC_OK;
}

static oc_status stage_models(const Task *task, SceneWork *work, const Settings *settings) {
    const Scene *scene = work->scene;
    if (!scene->count) return FAIL(task, OC_ERROR_USAGE, "the scene is empty; add a model to it");
    if (scene->count > 1 && *settings->place)
        return FAIL(task, OC_ERROR_USAGE, "place is for one model, but the job has %d; give each its own",
                    scene->count);
    uint64_t vertices = 0, triangles = 0;
    for (int i = 0; i < scene->count; i++) {
        int notices = task->journal->notices.count, before = work->footprints.count;
        oc_status status = stage_model(task, work, i, *settings);
        if (scene->count > 1) name_the_model(task, scene->at[i].name, i, notices, status != OC_OK);
        TRY(status);
        if (work->footprints.count > MAX_SCENE_MODELS)
            return FAIL(task, OC_ERROR_LIMIT, "the job is past the limit of %d models; print fewer at once",
                        MAX_SCENE_MODELS);
        vertices += (uint64_t)(work->footprints.count - before) * (uint64_t)work->alone[i].mesh.vertex_count;
        triangles += (uint64_t)(work->footprints.count - before) * (uint64_t)work->alone[i].mesh.triangle_count;
        TRY(check_model_counts(task, vertices, triangles));
    }
    return OC_OK;
}

// ---- All of them together

static oc_status arrange(const Task *task, SceneWork *work, const Settings *settings) {
    int count = work->footprints.count;
    if (count == 1 && !footprint_meets_keep_out(work->footprints.at, settings)) return OC_OK;
    int placed = arrange_footprints(task, work->footprints.at, count, settings);
    if (placed == count || work->is_lenient) return OC_OK;
    if (count == 1)
        return FAIL(task, OC_ERROR_UNPRINTABLE,
                    "The model does not fit beside the bed's no-go area. Make it smaller, or turn it.");
    task_set_error(task, "The bed has room for only %d of these %d models. Print fewer at once, or make them smaller.",
                   placed, count);
    if (work->scene->count == 1) task_remedy(task, "Print as many as fit", "copies=%d", max_int(placed, 1));
    return OC_ERROR_UNPRINTABLE;
}

static void tell_of_crowding(const Task *task, const SceneWork *work, const Settings *settings) {
    static const char *const PARTS[] = {
        [APART_NOZZLE] = "nozzle", [APART_CARRIAGE] = "carriage", [APART_GANTRY] = "gantry"};
    const BedFootprint *footprints = work->footprints.at;
    Apartness worst = APART_NOT;
    int pair[2] = {0, 0};
    for (int a = 0; a < work->footprints.count; a++)
        for (int b = a + 1; b < work->footprints.count; b++) {
            Apartness lack = lacking_apartness(&footprints[a], &footprints[b], settings);
            if (lack == APART_NOT || (worst != APART_NOT && lack >= worst)) continue;
            worst = lack;
            pair[0] = a, pair[1] = b;
        }
    if (worst == APART_NOT) return;
    int first = work->sources.at[pair[0]], second = work->sources.at[pair[1]];
    if (worst == APART_WALLS) {
        task_warn(task, "models_overlap", "%s and %s overlap, seen from above. Move one, unless they are meant to.",
                  work->scene->at[first].name, work->scene->at[second].name);
    } else {
        task_notice(task, SEVERITY_INFO, "models_interleaved",
                    "The %s may not pass a finished model, so the models may have to rise by turns. One model to a "
                    "job takes the fewest breaks.",
                    PARTS[worst]);
    }
    if (worst == APART_WALLS) task_remedy(task, "Find it a place", "place= model=%d", second);
    Vec3 between = vec_mix(footprints[pair[0]].place, footprints[pair[1]].place, 0.5);
    task_place(task, between.x, between.y, 0);
}

static void append_mesh(Mesh *all, const Mesh *mesh, Vec3 shift) {
    int first = 3 * all->triangle_count;
    for (int v = 0; v < mesh->vertex_count; v++)
        all->vertices[all->vertex_count + v] = vec_add(mesh->vertices[v], shift);
    // A lone model keeps the triangles that it borrows, which other threads may be reading.
    for (int c = 0; c < 3 * mesh->triangle_count && all->corners != mesh->corners; c++) {
        all->corners[first + c] = all->vertex_count + mesh->corners[c];
        all->across[first + c] = mesh->across[c] < 0 ? -1 : first + mesh->across[c];
    }
    all->vertex_count += mesh->vertex_count;
    all->triangle_count += mesh->triangle_count;
}

static void join_models(Arena *arena, const SceneWork *work, Placement *placement) {
    int vertices = 0, corners = 0, count = work->footprints.count;
    for (int i = 0; i < count; i++) {
        vertices += work->alone[work->sources.at[i]].mesh.vertex_count;
        corners += 3 * work->alone[work->sources.at[i]].mesh.triangle_count;
    }
    *placement = work->alone[0];
    // One model is moved where it lies, which spares a copy of a large mesh.
    if (count > 1)
        placement->mesh = (Mesh){NEW(arena, Vec3, vertices), NEW(arena, int, corners), NEW(arena, int, corners), 0, 0};
    placement->mesh.vertex_count = placement->mesh.triangle_count = 0;
    for (int i = 0; i < count; i++) {
        int index = work->sources.at[i];
        const Placement *alone = &work->alone[index];
        Vec3 place = work->footprints.at[i].place, shift = vec_sub(place, box_centre(mesh_box(&alone->mesh)));
        shift.z = 0;
        append_mesh(&placement->mesh, &alone->mesh, shift);
        PUSH(arena, placement->models,
             (PlacedModel){arena_string(arena, work->scene->at[index].name), index,
                           transform_shifted(alone->transform, shift), alone->scale, alone->size, place});
    }
    placement->transform = placement->models.at[0].transform;
    if (count > 1) placement->size = box_size(mesh_box(&placement->mesh));
}

static oc_status stage_scene(const Task *task, SceneWork work, const Settings *settings, Placement *placement) {
    work.alone = NEW(task->arena, Placement, work.scene->count);
    TRY(stage_models(task, &work, settings));
    TRY(arrange(task, &work, settings));
    tell_of_crowding(task, &work, settings);
    join_models(task->arena, &work, placement);
    return OC_OK;
}

oc_status place_scene(const Task *task, const Scene *scene, const Settings *settings, Placement *placement) {
    return stage_scene(task, (SceneWork){.scene = scene}, settings, placement);
}

oc_status lay_out_scene(const Task *task, const Scene *scene, const Settings *settings, Placement *placement) {
    return stage_scene(task, (SceneWork){.scene = scene, .is_lenient = true}, settings, placement);
}

void json_placed_models(Json parent, const Placement *placement) {
    Json list = json_array(parent, "models");
    for (int i = 0; i < placement->models.count; i++) {
        const PlacedModel *model = &placement->models.at[i];
        Json entry = json_object(list, NULL);
        json_text(entry, "name", model->name);
        json_number(entry, "index", model->index);
        json_point(entry, "size", model->size);
        Json place = json_array(entry, "place");
        json_measure(place, NULL, model->place.x);
        json_measure(place, NULL, model->place.y);
        json_measure(entry, "scale", model->scale);
        json_transform(entry, "placement", &model->transform);
    }
}

void write_placed_models(Writer *writer, const Placement *placement) {
    int count = placement->models.count;
    for (int i = 0; count > 1 && i < min_int(count, MAX_MODELS_SHOWN); i++) {
        const PlacedModel *model = &placement->models.at[i];
        write_format(writer, "%-10s%s: %.0f × %.0f × %.0f mm, at X %.0f, Y %.0f\n", i ? "" : "Models", model->name,
                     model->size.x, model->size.y, model->size.z, model->place.x + 0.0, model->place.y + 0.0);
    }
    if (count > MAX_MODELS_SHOWN)
        write_format(writer, "%10sThe report lists the other %d.\n", "", count - MAX_MODELS_SHOWN);
}

Scene lone_scene(Arena *arena, const Model *model, const Settings *settings) {
    Scene scene = {0};
    PUSH(arena, scene, (SceneModel){model, .name = *settings->model_name ? settings->model_name : "model"});
    return scene;
}
