// A part is proved by planning it in full.
#include "job.h"
#include "split/split.h"

oc_status prove_by_slicing(const Task *task, const Mesh *mesh, const Settings *settings, Proof *proof) {
    Plan *plan = NEW(task->arena, Plan, 1);
    TRY(plan_print(task, mesh, settings, plan));
    *proof = (Proof){.paths = plan->replay.paths,
                     .pauses = plan->supports.pauses,
                     .minutes = plan->estimate.minutes + plan->support_estimate.minutes,
                     .volume_mm3 = plan->estimate.volume_mm3,
                     .support_mm3 = plan->support_estimate.volume_mm3,
                     .blocked_mm = plan->supports.blocked_mm,
                     .lean_mm = plan->supports.lean_mm};
    return OC_OK;
}
