// The words for each kind of remark.
#include "check/remarks.h"

RemarkText remark_text(RemarkKind kind) {
    static const RemarkText texts[REMARK_KINDS] = {
        [REMARK_LONG_LINE] = {"long_line", SEVERITY_WARNING, "is longer than the firmware reads; shorten it"},
        [REMARK_LONG_E] = {"long_e", SEVERITY_WARNING,
                           "has more E than the firmware takes in one move; split the move"},
        [REMARK_BEAD_AREA] =
            {"bead_area", SEVERITY_WARNING,
             "lays a larger bead than max_extrude_cross_section allows; raise that, and max_bead_area"},
        [REMARK_COLD] = {"cold_extrusion", SEVERITY_WARNING,
                         "extrudes with a cold nozzle, which the firmware refuses unless it was built for paste; heat "
                         "it, or add M302 P1"},
        [REMARK_MACRO] = {"macro", SEVERITY_WARNING,
                          "is a macro or an expression; any move that it makes was not replayed"},
        [REMARK_HOMING] = {"homing", SEVERITY_WARNING,
                           "homes Z over the print, which is safe only if the printer homes at the top"},
        [REMARK_PROBING] = {"probing", SEVERITY_DANGER,
                            "probes the bed while something stands on it; take the line out"},
        [REMARK_SKIPPED] = {"skipped_command", SEVERITY_DANGER,
                            "is a command that this printer skips, so it goes straight on; use another, or correct "
                            "skipped_commands"},
        [REMARK_STOP] = {"stops_job", SEVERITY_DANGER, "ends the job instead of pausing it; use M291 or M226"},
        [REMARK_UNREADABLE] = {"unreadable", SEVERITY_WARNING, "could not be followed, so it was not replayed"}};
    return texts[kind];
}
