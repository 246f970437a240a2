// A scene: the models of one job, each with its own size, turn and place.
#pragma once

#include "base/file.h"
#include "base/json.h"
#include "mesh/model.h"
#include "place/place.h"

enum { MAX_SCENE_MODELS = 200 }; // with copies

// A setting that one model has in place of the job's.
typedef struct {
    const char *name, *value;
} OwnSetting;

typedef struct {
    const Model *model;
    const char *name;
    Bytes file; // that it was read from; may be empty
    LIST(OwnSetting) own;
} SceneModel;

typedef LIST(SceneModel) Scene;

Scene lone_scene(Arena *arena, const Model *model, const Settings *settings);

// Refuses a setting that the whole job must share, and a bad value. The texts go into the task's arena.
oc_status scene_model_set(const Task *task, SceneModel *model, const char *name, const char *value);

// Sizes and turns each model, arranges those without a place, and joins them all into one mesh.
oc_status place_scene(const Task *task, const Scene *scene, const Settings *settings, Placement *placement);
// The same for showing the scene: a model that cannot be printed so is placed all the same.
oc_status lay_out_scene(const Task *task, const Scene *scene, const Settings *settings, Placement *placement);

// Adds the list `models`.
void json_placed_models(Json parent, const Placement *placement);
// Writes a line for each model, if there are several.
void write_placed_models(Writer *writer, const Placement *placement);
