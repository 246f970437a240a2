// Repairs a mesh: tidy it, mend it until nothing is left to mend, then wind it.
#include "mesh/repair.h"

// One repair can bring another within reach, though seldom more than twice over.
enum { MAX_ROUNDS = 8 };

static bool mend(const Task *task, Mesh *mesh, Repairs *repairs) {
    return remove_contact_sheets(task, mesh, repairs) || weld_cracks(task, mesh, repairs) ||
           remove_slivers(task, mesh, repairs) || split_t_junctions(task, mesh, repairs);
}

Mesh mesh_repair_and_count(const Task *task, const Mesh *soup, Repairs *repairs) {
    *repairs = (Repairs){0};
    Task round = task_scratch(task);
    Mesh mesh = mesh_tidy(&round, soup, repairs);
    for (int rounds = 0;; rounds++) {
        task_poll(task);
        repairs->non_manifold_edges = mesh_connect(&round, &mesh);
        if (rounds == MAX_ROUNDS || !mend(&round, &mesh, repairs)) break;
        Task next = task_scratch(task);
        mesh = mesh_tidy(&next, &mesh, repairs);
        arena_free(round.arena);
        round = next;
    }
    mesh_orient(&round, &mesh);
    if (repairs->non_manifold_edges) unwind_pinches(&round, &mesh);
    wind_cavities(&round, &mesh, soup);
    return mesh; // the last round's arena holds nothing else, and lives as long as the task's
}

Mesh mesh_repair(const Task *task, const Mesh *soup) {
    Repairs repairs;
    return mesh_repair_and_count(task, soup, &repairs);
}
