// The start, the pauses and the end. Each crosses the bed only at a height where nothing stands.
#include "gcode/blocks.h"

#include "base/file.h"
#include "printer/bed.h"
#include "printer/firmware.h"
#include "printer/setting.h"
#include "printer/spelling.h"

#include <string.h>

enum { PRIME_ASIDE, PRIME_CENTRE };
enum { LONGEST_LINE = 95, LONGEST_MESSAGE = 80 };

// What oozes from a parked nozzle should still land on the bed.
static const double PARKING_INSET_MM = 5;

Vec3 parking_place(const Settings *settings, Box work) {
    Vec3 centre = bed_centre(settings), size = bed_size(settings), best = centre;
    double reach_x = max(size.x / 2 - PARKING_INSET_MM, 0), reach_y = max(size.y / 2 - PARKING_INSET_MM, 0);
    if (settings->bed_shape == BED_ROUND) reach_x = reach_y = reach_x * sqrt(0.5);
    double furthest = -1;
    for (int corner = 0; corner < 4; corner++) {
        Vec3 place = vec_add(centre, (Vec3){corner % 2 ? reach_x : -reach_x, corner / 2 ? reach_y : -reach_y, 0});
        double distance = sqrt(box_flat_distance_squared(&work, &(Box){place, place}));
        if (distance > furthest + PARKING_INSET_MM || corner == 0) furthest = distance, best = place;
    }
    return best;
}

// Returns how many bytes of UTF-8 text fit in `room` without cutting a character.
static int fitting_length(const char *text, int room) {
    int length = (int)strnlen(text, (size_t)room);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) length--;
    return length;
}

void write_with_text(Arena *scratch, Writer *writer, const char *prefix, const char *text) {
    const char *line = text_one_line(scratch, text);
    write_format(writer, "%s%.*s\n", prefix, fitting_length(line, LONGEST_LINE - (int)strlen(prefix)), line);
}

// Braces that hold no setting's name stay as they are: RepRapFirmware has expressions in braces.
static void write_custom(Arena *scratch, const Head *head, const char *gcode) {
    if (!*gcode) return;
    while (*gcode) {
        size_t length = 1 + strcspn(gcode + 1, "{}");
        const Setting *setting = NULL;
        if (*gcode == '{' && gcode[length] == '}')
            setting = setting_named(copy_trimmed(scratch, gcode + 1, length - 1));
        if (setting && (setting->kind == SETTING_NUMBER || setting->kind == SETTING_WHOLE)) {
            write_text(head->writer, setting_print(scratch, setting, head->settings));
            gcode++;
        } else {
            write_bytes(head->writer, gcode, length);
        }
        gcode += length;
    }
    write_text(head->writer, "\n");
}

// A start_gcode that uses a temperature does that heating itself, in its own order.
static void write_heating(Writer *writer, const Settings *settings) {
    int nozzle = strstr(settings->start_gcode, "{nozzle_temperature}") ? 0 : settings->nozzle_temperature;
    int bed = strstr(settings->start_gcode, "{bed_temperature}") ? 0 : settings->bed_temperature;
    if (bed) write_format(writer, "M140 S%d\n", bed);
    if (nozzle) write_format(writer, "M104 S%d\n", nozzle);
    if (bed) write_format(writer, "M190 S%d\n", bed);
    if (nozzle) write_format(writer, "M109 S%d\n", nozzle);
    if (settings->nozzle_temperature < firmware_of(settings).coldest)
        write_text(writer, "M302 P1 ; allow cold extrusion\n");
    if (settings->fan_speed) write_text(writer, "M107\n");
}

static void write_mixing(Writer *writer, const Settings *settings) {
    double share = settings->mix_ratio;
    if (share <= 0) return;
    if (settings->firmware == FIRMWARE_REPRAP)
        write_format(writer, "M567 P0 E%.3f:%.3f\n", share, 1 - share);
    else
        write_format(writer, "M163 S0 P%.3f\nM163 S1 P%.3f\nM164 S0\n", share, 1 - share);
}

static void cross_to(Head *head, Vec3 place) {
    head_travel(head, (Vec3){place.x, place.y, head_position(head).z}, head->settings->travel_speed);
}

static void rise_to(Head *head, double z) {
    Vec3 place = head_position(head);
    place.z = max(place.z, min(z, head->settings->bed_z));
    head_travel(head, place, head->settings->travel_speed);
}

// Returns the top of what stands on the bed from the start, or 0.
static double standing_height(const Toolpath *toolpath) {
    double top = 0;
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        for (int k = 0; !insert->message && k < insert->material.count; k++)
            top = max(top, insert->material.at[k].tip.z);
    }
    return top;
}

void write_start(Arena *scratch, Head *head, const Toolpath *toolpath, Vec3 parking) {
    const Settings *settings = head->settings;
    write_text(head->writer, ";TYPE:Custom\nG21\nG90\n");
    if (settings->firmware == FIRMWARE_REPRAP) write_text(head->writer, "T0\n"); // it starts with no tool chosen
    write_heating(head->writer, settings);
    write_custom(scratch, head, settings->start_gcode);
    head_set_modes(head);
    write_mixing(head->writer, settings);

    Vec3 first = toolpath->moves.at[0].tip;
    double standing = standing_height(toolpath), clear = standing + max(settings->travel_lift, settings->layer_height);
    head_set_height(head, min(max(settings->prime_height, clear), settings->bed_z));
    if (settings->prime_amount > 0) {
        cross_to(head, settings->prime_place == PRIME_CENTRE && standing <= 0 ? bed_centre(settings) : parking);
        head_run_extruder(head, settings->prime_amount, settings->prime_speed);
        head_zero_e(head);
    }
    if (first.z > head_position(head).z) head_set_height(head, first.z);
    cross_to(head, first);
}

// Leaves out what would end the message or start a comment, an expression or a checksum.
static const char *plain_message(Arena *scratch, const char *message) {
    char *plain = text_one_line(scratch, message);
    for (char *letter = plain; (letter = strpbrk(letter, ";\"'*(){}#\\"));) *letter = ' ';
    plain[fitting_length(plain, LONGEST_MESSAGE)] = '\0';
    return plain;
}

static void write_wait(Arena *scratch, const Head *head, const char *message) {
    const Settings *settings = head->settings;
    if (*settings->pause_gcode) {
        write_format(head->writer, settings->firmware == FIRMWARE_REPRAP ? "M117 \"%s\"\n" : "M117 %s\n", message);
        write_custom(scratch, head, settings->pause_gcode);
    } else if (settings->firmware == FIRMWARE_KLIPPER) {
        write_format(head->writer, "M117 %s\nPAUSE\n", message);
    } else if (settings->firmware == FIRMWARE_REPRAP) {
        write_format(head->writer, "M291 P\"%s\" S2\n", message);
    } else { // M84 S0 keeps the motors holding. M0 would take an S or P in a message for a time, so M117 shows it.
        write_format(head->writer, "M84 S0\nM117 %s\nM0\n", message);
    }
}

void write_pause(Arena *scratch, Head *head, const char *message, Vec3 parking) {
    Vec3 back = head_position(head);
    write_text(head->writer, ";TYPE:Custom\n");
    write_with_text(scratch, head->writer, "; pause: ", message);
    rise_to(head, parking.z);
    cross_to(head, parking);
    write_text(head->writer, "M400\n");
    write_wait(scratch, head, plain_message(scratch, message));
    head_set_modes(head);
    head_set_height(head, head_position(head).z); // the user or a macro may have moved it
    cross_to(head, back);
    head_travel(head, back, head->settings->travel_speed);
}

void write_end(Arena *scratch, Head *head, Vec3 parking) {
    const Settings *settings = head->settings;
    write_text(head->writer, ";TYPE:Custom\n");
    head_run_extruder(head, -settings->end_retraction, settings->prime_speed);
    rise_to(head, parking.z);
    cross_to(head, parking);
    if (settings->nozzle_temperature) write_text(head->writer, "M104 S0\n");
    if (settings->bed_temperature) write_text(head->writer, "M140 S0\n");
    if (settings->fan_speed) write_text(head->writer, "M107\n");
    write_custom(scratch, head, settings->end_gcode);
}
