// The paths as OBJ polylines, for CAD programs and robot arms.
#include "output/report.h"
#include "output/runs.h"

void write_polylines(const Task *task, const Toolpath *toolpath, Writer *writer) {
    Runs runs = find_runs(task->arena, toolpath);
    write_text(writer, "# onecoil " OC_VERSION ": the nozzle's tip in mm, Z up, in printing order\n");
    int written = 0;
    for (int r = 0; r < runs.count; r++) {
        const Run *run = &runs.at[r];
        if (run->only_skirt) continue;
        task_poll(task);
        write_format(writer, "o path-%d\n", run->path + 1);
        for (int i = run->first - 1; i <= run->last; i++) {
            Vec3 tip = toolpath->moves.at[i].tip;
            write_format(writer, "v %.3f %.3f %.3f\n", tip.x, tip.y, tip.z);
        }
        write_text(writer, "l");
        for (int i = run->first - 1; i <= run->last; i++) write_format(writer, " %d", ++written);
        write_text(writer, "\n");
    }
}
