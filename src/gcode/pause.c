// A pause that the firmware obeys. One that it skips would drive on into the user's hands, so it is refused.
#include "gcode/blocks.h"

#include "gcode/custom.h"
#include "printer/bed.h"
#include "printer/commands.h"
#include "printer/firmware.h"

// M25 only stops the reading of the card: Marlin still runs the commands that it has queued, 4 to 16 of them.
enum { LONGEST_QUEUE = 16 };
// Offered as a remedy: long enough to change a cartridge without haste.
enum { OFFERED_PAUSE_SECONDS = 600 };

static const char *usual_pause(const Settings *settings) {
    return settings->firmware == FIRMWARE_KLIPPER ? "PAUSE" : settings->firmware == FIRMWARE_REPRAP ? "M291" : "M0";
}

static double waiting_seconds(const Insert *insert, const Settings *settings) {
    return insert->seconds > 0 ? insert->seconds : settings->pause_seconds;
}

static bool waits_for_user(const Toolpath *toolpath, const Settings *settings) {
    for (int i = 0; i < toolpath->inserts.count; i++)
        if (toolpath->inserts.at[i].message && waiting_seconds(&toolpath->inserts.at[i], settings) <= 0) return true;
    return false;
}

static void offer_timed_pause(const Task *task) {
    task_remedy(task, "Wait ten minutes at each pause", "pause_seconds=%d", OFFERED_PAUSE_SECONDS);
}

oc_status refuse_skipped_pause(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    const char *command = usual_pause(settings);
    if (*settings->pause_gcode || !command_is_skipped(settings, command) || !waits_for_user(toolpath, settings))
        return OC_OK;
    bool is_klipper = settings->firmware == FIRMWARE_KLIPPER;
    task_set_error(task,
                   "This print needs a pause, but the printer skips %s (see skipped_commands) and would drive on. %s, "
                   "or set pause_seconds to wait for a fixed time.",
                   command,
                   is_klipper ? "Add [pause_resume] to printer.cfg and set skipped_commands empty, or give pause_gcode"
                              : "Set pause_gcode to a command that it obeys");
    if (is_klipper) task_remedy(task, "My printer.cfg has [pause_resume]", "skipped_commands=");
    offer_timed_pause(task);
    return OC_ERROR_UNPRINTABLE;
}

void warn_of_pauses(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    if (settings->firmware != FIRMWARE_MARLIN || !find_command_line(settings->pause_gcode, "M25") ||
        !waits_for_user(toolpath, settings))
        return;
    task_warn(task, "pause_needs_card",
              "This printer pauses by M25, which holds only a print from its own SD card. Sent over USB, the print may "
              "drive on. Print from the card and try a pause first, or set pause_seconds.");
    offer_timed_pause(task);
}

// Marlin lets idle motors go after a minute or two, unless M84 S0 says not to. A printer with a pause of its own, such
// as Bambu Lab's, may read that differently, so it gets the command only if that pause uses it.
static void hold_motors(const Head *head) {
    const Settings *settings = head->settings;
    if (settings->firmware == FIRMWARE_MARLIN &&
        (!*settings->pause_gcode || find_command_line(settings->pause_gcode, "M84")))
        write_text(head->writer, "M84 S0\n");
}

static void write_wait(const Blocks *blocks, const char *message, double seconds) {
    const Settings *settings = blocks->head.settings;
    Writer *writer = blocks->head.writer;
    bool is_reprap = settings->firmware == FIRMWARE_REPRAP, is_klipper = settings->firmware == FIRMWARE_KLIPPER;
    write_format(writer, is_reprap ? "M117 \"%s\"\n" : "M117 %s\n", message);
    if (seconds > 0) {
        hold_motors(&blocks->head);
        write_format(writer, is_klipper ? "G4 P%.0f\n" : "G4 S%.0f\n", ceil(is_klipper ? 1000 * seconds : seconds));
    } else if (*settings->pause_gcode) {
        write_custom(blocks->scratch, writer, settings->pause_gcode, settings);
        if (settings->firmware == FIRMWARE_MARLIN && find_command_line(settings->pause_gcode, "M25"))
            for (int i = 0; i < LONGEST_QUEUE; i++) write_text(writer, "M400\n");
    } else if (is_klipper) {
        write_text(writer, "PAUSE\n");
    } else if (is_reprap) { // where M0 would end the job
        write_format(writer, "M291 P\"%s\" S2\n", message);
    } else { // a bare M0 would put its own words over the message
        hold_motors(&blocks->head);
        write_format(writer, "M0 %s\n", message);
    }
}

static void prime_again(Blocks *blocks, double e) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    if (e <= 0) return;
    if (blocks->retracted) head_run_extruder(head, settings->retraction, settings->retraction_speed);
    head_run_extruder(head, e, settings->prime_speed);
    head_zero_e(head);
    if (blocks->retracted) head_run_extruder(head, -settings->retraction, settings->retraction_speed);
}

void write_pause(Blocks *blocks, const Insert *insert) {
    Head *head = &blocks->head;
    Vec3 back = head_position(head);
    write_text(head->writer, ";TYPE:Custom\n");
    write_with_text(blocks->scratch, head->writer, "; pause: ", insert->message);
    park(blocks);
    Vec3 parked = head_position(head);
    write_text(head->writer, "M400\n");
    write_wait(blocks, display_message(blocks->scratch, insert->message), waiting_seconds(insert, head->settings));
    head_set_modes(head);
    head_set_height(head, parked.z); // the user or a macro may have moved it
    if (insert->prime_e > 0 || has_keep_out(head->settings)) cross_to(head, parked);
    prime_again(blocks, insert->prime_e);
    cross_to(head, back);
    head_travel(head, back, head->settings->travel_speed);
}
