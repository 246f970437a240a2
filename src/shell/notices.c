// One notice for each solid, but for a crowd of them.
#include "shell/notices.h"

enum { MAX_ANNOUNCED = 8 };

static const double NARROWEST_SHARE = 0.8; // of the nozzle's diameter: a wall that is thinner is clearly widened

static void place_on(const Task *task, const ShellPart *part, double z) {
    task_place(task, box_centre(part->box).x, box_centre(part->box).y, z);
}

static void announce_wall(const Task *task, const ShellPart *part, const Settings *settings) {
    Vec3 size = box_size(part->box);
    task_notice(task, SEVERITY_INFO, "read_as_wall",
                "The solid of %.0f x %.0f x %.0f mm is read as a wall about %.1f mm thick, and is printed %s.", size.x,
                size.y, size.z, part->thickness,
                part->thickness < NARROWEST_SHARE * settings->nozzle_diameter
                    ? "with the narrowest bead that the nozzle can lay, which is wider"
                    : "as drawn");
    task_remedy(task, "Print a skin instead", "read_solids=body");
}

static void announce_body(const Task *task, const ShellPart *part, const Settings *settings) {
    Vec3 size = box_size(part->box);
    if (part->is_hollow && settings->read_solids == SOLIDS_AUTO && settings->modelled_wall == WALL_MIDDLE) {
        task_warn(task, "thick_wall",
                  "The wall of the solid of %.0f x %.0f x %.0f mm is about %.1f mm thick, more than thickest_wall, so "
                  "only its outer skin is printed. To fill it as drawn, set read_solids=wall.",
                  size.x, size.y, size.z, part->thickness);
        task_remedy(task, "Fill it as drawn", "read_solids=wall");
        task_remedy(task, "Keep the skin", "read_solids=body");
        return;
    }
    int open = settings->close_lid ? 0 : part->mouths.count;
    task_notice(task, SEVERITY_INFO, "read_as_body",
                "The solid of %.0f x %.0f x %.0f mm is read as a body, and is printed as a hollow skin%s.%s", size.x,
                size.y, size.z,
                open == 0   ? ""
                : open == 1 ? " with an open mouth"
                            : " with open mouths",
                part->has_bores ? " The bores and hollows that are drawn in it are left out." : "");
    task_remedy(task, "Fill it as drawn", "modelled_wall=middle read_solids=wall");
    if (open) task_remedy(task, "Close the top", "close_lid=true");
}

static void announce_raised_floor(const Task *task, const ShellPart *part) {
    task_notice(
        task, SEVERITY_INFO, "raised_floor",
        "A floor is drawn %.1f mm above the bed, where nothing could hold it, so it is carried down to the bed.",
        part->raised);
    if (part->reading == READ_AS_WALL) task_remedy(task, "Keep it, on a support", "supports=true");
    place_on(task, part, part->raised);
}

void announce_readings(const Task *task, const Shell *shell, const Settings *settings) {
    int announced = 0, walls = 0, bodies = 0;
    for (const ShellPart *part = shell->parts.at; part < LIST_END(shell->parts); part++) {
        if (part->reading == READ_AS_SURFACE) continue;
        if (announced++ >= MAX_ANNOUNCED) {
            walls += part->reading == READ_AS_WALL;
            bodies += part->reading == READ_AS_BODY;
            continue;
        }
        if (part->reading == READ_AS_WALL)
            announce_wall(task, part, settings);
        else
            announce_body(task, part, settings);
        place_on(task, part, part->box.hi.z);
        if (part->raised > 0 && (part->reading == READ_AS_WALL || part->base_layers > 0))
            announce_raised_floor(task, part);
    }
    if (walls) task_notice(task, SEVERITY_INFO, "read_as_wall", "Further solids that are read as walls: %d.", walls);
    if (bodies) task_notice(task, SEVERITY_INFO, "read_as_body", "Further solids that are read as bodies: %d.", bodies);
}
