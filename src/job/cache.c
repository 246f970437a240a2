// Each stage runs in an arena of its own, which is counted rather than copied: a plan may outlive its job.
#include "job/cache.h"

#include "base/hash.h"
#include "beads/picture.h"
#include "job/first_stage.h"

#include <stdatomic.h>
#include <string.h>

struct StageValue {
    Arena *arena;
    atomic_int holds;
    StageValue *before;
    Stage stage;
    Plan plan; // as that stage left it, with the notices so far
};

StageValue *stage_value_hold(StageValue *value) {
    value->holds++;
    return value;
}

void stage_value_release(StageValue *value) {
    while (value && --value->holds == 0) {
        StageValue *before = value->before;
        arena_free(value->arena);
        value = before;
    }
}

static uint64_t hash_text(uint64_t hash, const char *text) { return hash_bytes(hash, text, strlen(text) + 1); }

static uint64_t hash_mesh(uint64_t hash, const Mesh *mesh) {
    hash = hash_bytes(hash, mesh->vertices, (size_t)mesh->vertex_count * sizeof(Vec3));
    return hash_bytes(hash, mesh->corners, 3 * (size_t)mesh->triangle_count * sizeof(int));
}

static uint64_t hash_model(uint64_t hash, const Model *model) {
    hash = hash_mesh(hash, &model->mesh);
    for (int i = 1; i < model->plates.count; i++) hash = hash_mesh(hash, &model->plates.at[i].mesh);
    const int facts[] = {model->triangles_read, model->left_out, model->plates.count};
    hash = hash_bytes(hash, &model->notes, offsetof(ReadingNotes, lacks_end_mark) + sizeof(bool));
    return hash_bytes(hash_text(hash, model->format), facts, sizeof facts);
}

// An address would not do: a model may be freed, and another read into its place.
static uint64_t fingerprint(const Scene *scene) {
    uint64_t hash = 0;
    for (int i = 0; i < scene->count; i++) {
        const SceneModel *entry = &scene->at[i];
        hash = hash_model(hash_text(hash, entry->name), entry->model);
        for (int k = 0; k < entry->own.count; k++)
            hash = hash_text(hash_text(hash, entry->own.at[k].name), entry->own.at[k].value);
    }
    return hash;
}

static uint64_t hash_picture(const Picture *picture) {
    return picture
               ? hash_bytes((uint64_t)picture->width, picture->shades, (size_t)picture->width * (size_t)picture->height)
               : 0;
}

static bool tries_ways_up(const Scene *scene, const Settings *settings) {
    bool tries = settings->up == UP_AUTO;
    for (int i = 0; i < scene->count; i++)
        for (int k = 0; k < scene->at[i].own.count; k++)
            tries |= setting_named(scene->at[i].own.at[k].name) == setting_named("up");
    return tries;
}

static void drop_from(JobCache *cache, Stage first) {
    while (cache->last && cache->last->stage >= first) {
        StageValue *dropped = cache->last;
        cache->last = dropped->before ? stage_value_hold(dropped->before) : NULL;
        stage_value_release(dropped);
    }
}

// A placed mesh may borrow the model's triangles, and a job outlives its models.
static oc_status place_and_keep(const Task *task, const Scene *scene, Plan *plan) {
    TRY(place_plan(task, scene, plan));
    Mesh *mesh = &plan->placement.mesh;
    mesh->corners = COPY(task->arena, int, mesh->corners, 3 * mesh->triangle_count);
    mesh->across = COPY(task->arena, int, mesh->across, 3 * mesh->triangle_count);
    return OC_OK;
}

static oc_status run_next_stage(const Task *task, JobCache *cache, const Scene *scene, const Settings *settings) {
    StageValue *before = cache->last, *value = NEW(task->arena, StageValue, 1);
    *value = (StageValue){task->arena, 1, before, .stage = before ? before->stage + 1 : STAGE_PLACE};
    if (before) value->plan = before->plan;
    value->plan.settings = settings_copy(task->arena, settings);
    TRY(before ? run_stage(task, value->stage, &value->plan) : place_and_keep(task, scene, &value->plan));
    Journal kept = {.arena = task->arena};
    const Notices *notices = &task->journal->notices;
    for (int i = 0; i < notices->count; i++) task_pass_on(&(Task){task->arena, 1, &kept}, &notices->at[i]);
    value->plan.notices = kept.notices;
    cache->last = value; // which takes over the cache's hold on the one before
    return OC_OK;
}

oc_status plan_with_cache(const Task *task, JobCache *cache, const Scene *scene, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    uint64_t given = fingerprint(scene), picture = hash_picture(settings->picture);
    if (given != cache->scene) drop_from(cache, STAGE_PLACE);
    if (picture != cache->picture) drop_from(cache, STAGE_LAYERS);
    cache->scene = given, cache->picture = picture;
    if (cache->last)
        drop_from(cache, first_stage_changed(&cache->last->plan.settings, settings, tries_ways_up(scene, settings)));
    for (int i = 0; cache->last && i < cache->last->plan.notices.count; i++)
        task_pass_on(task, &cache->last->plan.notices.at[i]);
    while (!cache->last || cache->last->stage + 1 < STAGE_COUNT) {
        Arena *arena = arena_child(task->arena); // until the stage has succeeded
        TRY(run_next_stage(&(Task){arena, task->threads, task->journal}, cache, scene, settings));
        arena_detach(arena);
    }
    *plan = cache->last->plan;
    plan->settings.picture = settings->picture;
    plan->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}
