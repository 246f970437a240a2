// Keeps each stage's value, so that a change is planned again only from the first stage that it affects.
#pragma once

#include "job.h"

// One stage's value, with a hold on the stage before it. It never changes, and lives as long as anything holds it.
typedef struct StageValue StageValue;

StageValue *stage_value_hold(StageValue *value);
// Accepts NULL.
void stage_value_release(StageValue *value);

// It starts as {0}. Release `last` to end it.
typedef struct {
    StageValue *last;        // of the stages that have run
    uint64_t scene, picture; // fingerprints of what they were given
} JobCache;

// Like plan_scene, with the same result. The plan shares memory with `cache->last`, so hold that while it is in use.
// After a failure the cache keeps the stages that were finished.
oc_status plan_with_cache(const Task *task, JobCache *cache, const Scene *scene, const Settings *settings, Plan *plan);
