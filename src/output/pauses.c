// Says of each pause where and when it comes, and why.
#include "output/pauses.h"

#include "geometry/vec_json.h"

static Vec3 next_start(const Toolpath *toolpath, int move) {
    const Moves *moves = &toolpath->moves;
    while (move < moves->count && moves->at[move].role == OC_ROLE_TRAVEL) move++;
    return moves->at[max_int(move - 1, 0)].tip;
}

void add_pauses(Json report, const Toolpath *toolpath, const float *seconds) {
    Json list = json_array(report, "pauses");
    double volume = 0;
    for (int i = 0, move = 1; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        if (!insert->message) continue;
        for (; move < insert->before_move; move++)
            volume += move_volume(toolpath->moves.at[move - 1].tip, &toolpath->moves.at[move]);
        Vec3 start = next_start(toolpath, insert->before_move);
        Json pause = json_object(list, NULL);
        json_text(pause, "message", insert->message);
        json_measure(pause, "minute", insert->before_move > 0 ? seconds[insert->before_move - 1] / 60.0 : 0);
        json_text(pause, "cause", insert->cause ? insert->cause : "support");
        json_measure(pause, "height", insert->cause ? insert->height : start.z);
        json_point(pause, "at", start);
        json_measure(pause, "seconds", insert->seconds);
        json_measure(pause, "volume_mm3", volume);
    }
}
