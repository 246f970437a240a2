// What the start, the pauses and the end share; and the end itself.
#include "gcode/blocks.h"

#include "gcode/custom.h"
#include "printer/bed.h"
#include "printer/commands.h"

enum { MAX_DETOURS = 3 };

// What oozes from a parked nozzle should still land on the bed.
static const double PARKING_INSET_MM = 5;
// End G-code written for other slicers often wipes this far by a relative move, so it needs that much room.
static const double USUAL_WIPE_MM = 20;

static Box add_beads(Box box, const Moves *moves) {
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (move->role == OC_ROLE_TRAVEL) continue;
        if (i == 1 || move[-1].role == OC_ROLE_TRAVEL) box = box_add(box, move[-1].tip);
        box = box_add(box, move->tip);
    }
    return box;
}

double insert_top(const Insert *insert) { return max(0, add_beads(box_empty(), &insert->material).hi.z); }

Blocks blocks_new(Arena *scratch, Writer *writer, const Toolpath *toolpath, const Settings *settings) {
    Blocks blocks = {.head = head_new(writer, settings),
                     .scratch = scratch,
                     .toolpath = toolpath,
                     .work = add_beads(box_empty(), &toolpath->moves),
                     .climate = {0, settings->nozzle_temperature, settings->bed_temperature, 0}};
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        blocks.work = add_beads(blocks.work, &insert->material);
        if (!insert->message) blocks.top = max(blocks.top, insert_top(insert));
    }
    if (toolpath->climates.count) blocks.climate = toolpath->climates.at[0];
    blocks.climate.fan_speed = 0;
    return blocks;
}

void rise_to(Head *head, double z) {
    Vec3 place = head_position(head);
    place.z = max(place.z, min(z, bed_ceiling(head->settings, place)));
    if (head->placed)
        head_travel(head, place, head->settings->travel_speed);
    else if (place.z > head_position(head).z) // X and Y are wherever homing left them
        head_set_height(head, place.z);
}

void cross_to(Head *head, Vec3 place) {
    place.z = head_position(head).z;
    for (int i = 0; i < MAX_DETOURS && head->placed; i++)
        head_travel(head, keep_out_detour(head->settings, head_position(head), place), head->settings->travel_speed);
    head_travel(head, place, head->settings->travel_speed);
}

// Returns how far from the bed's centre a nozzle at this height may park, along X and along Y.
static Vec3 parking_reach(const Settings *settings, double z, double inset) {
    Vec3 size = bed_size(settings), reach = {max(0, size.x / 2 - inset), max(0, size.y / 2 - inset), 0};
    bool is_round = settings->bed_shape == BED_ROUND;
    if (is_round) reach = vec_scale(reach, sqrt(0.5));
    double slope = settings->bed_dome > 0 ? settings->bed_dome / (size.x / 2) : is_round ? USUAL_DOME_SLOPE : 0;
    double loss = slope * vec_length(reach), room = max(0, settings->bed_z - z);
    return loss > room ? vec_scale(reach, room / loss) : reach;
}

static Vec3 parking_place(const Settings *settings, Box work, double z, double inset) {
    Vec3 reach = parking_reach(settings, z, inset), best = bed_centre(settings);
    double furthest = -INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        Vec3 place =
            vec_add(bed_centre(settings), (Vec3){corner % 2 ? reach.x : -reach.x, corner / 2 ? reach.y : -reach.y, 0});
        if (keep_out_margin(settings, place) < inset) continue;
        double distance = sqrt(box_flat_distance_squared(&work, &(Box){place, place}));
        if (distance > furthest + PARKING_INSET_MM) furthest = distance, best = place;
    }
    return best;
}

static void park_within(Blocks *blocks, double inset) {
    Head *head = &blocks->head;
    rise_to(head, blocks->top);
    cross_to(head, parking_place(head->settings, blocks->work, head_position(head).z, inset));
}

void park(Blocks *blocks) { park_within(blocks, PARKING_INSET_MM); }

void write_climate(Blocks *blocks, Climate climate) {
    Writer *writer = blocks->head.writer;
    const Climate *now = &blocks->climate;
    if (climate.nozzle_temperature != now->nozzle_temperature)
        write_format(writer, "M104 S%d\n", climate.nozzle_temperature);
    if (climate.bed_temperature != now->bed_temperature) write_format(writer, "M140 S%d\n", climate.bed_temperature);
    if (climate.fan_speed != now->fan_speed && climate.fan_speed)
        write_format(writer, "M106 S%.0f\n", climate.fan_speed * 2.55);
    if (climate.fan_speed != now->fan_speed && !climate.fan_speed) write_text(writer, "M107\n");
    blocks->climate = climate;
}

void write_end(Blocks *blocks) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    write_text(head->writer, ";TYPE:Custom\n");
    head_run_extruder(head, -settings->end_retraction, settings->prime_speed);
    park_within(blocks, PARKING_INSET_MM + (find_command_line(settings->end_gcode, "G91") ? USUAL_WIPE_MM : 0));
    write_climate(blocks, (Climate){0});
    write_custom(blocks->scratch, head->writer, settings->end_gcode, settings);
}
