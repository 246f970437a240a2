// A rim is ragged where a line forks, and all its branches end at once. Lettering on a floor forks too, but beside a
// wall that goes on.
#include "beads/solid/teeth.h"

// Teeth are lower than this and than a bead is wide, or else a single layer. Higher ones were drawn to be seen.
static const double TALLEST_MM = 1;

typedef struct {
    double summit; // mm: the highest that it leads to
    int uppers;
    bool is_kept; // some line that it rests on is neither ragged nor a tooth
    bool rests;
} Branch;

void drop_teeth(const Task *task, const ShellPart *part, const Settings *settings, Elements *elements) {
    if (!part->is_hollow) return;
    Arena *scratch = arena_child(task->arena);
    const Element *list = elements->list.at;
    Branch *branches = NEW(scratch, Branch, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) branches[e].summit = list[e].boxes[1].hi.z;
    for (int i = elements->links.count - 1; i >= 0; i--) {
        SurfaceLink link = elements->links.at[i];
        branches[link.lower].summit = max(branches[link.lower].summit, branches[link.upper].summit);
        branches[link.lower].uppers++;
        branches[link.upper].rests = true;
    }
    double tallest = max(settings->layer_height, min(settings->bead_width, TALLEST_MM)) + 1e-3, height = 0;
    bool *removed = NEW(scratch, bool, elements->list.count);
    Vec3 place = {0, 0, 0};
    for (int e = 0, i = 0; e < elements->list.count; e++) {
        removed[e] = branches[e].rests && !branches[e].is_kept;
        double above = branches[e].summit - list[e].boxes[1].hi.z;
        bool is_ragged = branches[e].uppers > 1 && above <= tallest && list[e].boxes[1].hi.z > part->floor + tallest;
        for (; i < elements->links.count && elements->links.at[i].lower == e; i++)
            branches[elements->links.at[i].upper].is_kept |= !is_ragged && !removed[e];
        if (is_ragged && above > height) height = above, place = list[e].points->tip;
    }
    if (height > 0) {
        elements_remove(task, elements, removed);
        task_notice(task, SEVERITY_INFO, "rim_levelled",
                    "The top %.1f mm of a ragged rim is left out, since each of its teeth would cost a path.", height);
        task_place(task, place.x, place.y, place.z);
    }
    arena_free(scratch);
}
