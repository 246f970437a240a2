// Repairs a mesh: tidy it, close cracks until none is left, then wind it.
#include "mesh/repair.h"

// A triangle this thin, against its length, is a line to within the rounding of an STL file's numbers.
static const double SLIVER = 1e-6;

// Closing one crack can bring another within reach, though seldom more than twice over.
enum { MOST_ROUNDS = 6 };

static bool close_cracks(const Task *task, Mesh *mesh, Repairs *repairs) {
    int welded = weld_cracks(task, mesh), split = welded ? 0 : split_t_junctions(task, mesh);
    repairs->crack_vertices += welded;
    repairs->t_junctions += split;
    return welded || split;
}

Mesh mesh_repair_and_count(const Task *task, const Mesh *soup, Repairs *repairs) {
    *repairs = (Repairs){0};
    Task round = task_scratch(task);
    // Slivers go only at first: that leaves T-junctions, which the rounds then close.
    Mesh mesh = mesh_tidy(&round, soup, SLIVER, repairs);
    for (int rounds = 0;; rounds++) {
        task_poll(task);
        repairs->non_manifold_edges = mesh_connect(&round, &mesh);
        if (rounds == MOST_ROUNDS || !close_cracks(&round, &mesh, repairs)) break;
        Task next = task_scratch(task);
        mesh = mesh_tidy(&next, &mesh, 0, repairs);
        arena_free(round.arena);
        round = next;
    }
    mesh_orient(&round, &mesh);
    return mesh; // the last round's arena holds nothing else, and lives as long as the task's
}

Mesh mesh_repair(const Task *task, const Mesh *soup) {
    Repairs repairs;
    return mesh_repair_and_count(task, soup, &repairs);
}
