// The placeholders of PrusaSlicer, OrcaSlicer and Cura: [name], {name}, {name[0]}, {name, 0}, and conditions.
#include "import/script.h"

#include "printer/commands.h"
#include "printer/spelling.h"

#include <ctype.h>
#include <string.h>

typedef LIST(char) ScriptText;

static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyz0123456789_";

static const struct {
    const char *ours, *theirs;
} PLACEHOLDERS[] = {
    {"{nozzle_temperature}", "temperature first_layer_temperature nozzle_temperature nozzle_temperature_initial_layer "
                             "material_print_temperature material_print_temperature_layer_0 print_temperature"},
    {"{bed_temperature}", "bed_temperature first_layer_bed_temperature bed_temperature_initial_layer "
                          "bed_temperature_initial_layer_single hot_plate_temp_initial_layer material_bed_temperature "
                          "material_bed_temperature_layer_0 print_bed_temperature"},
    {"{nozzle_diameter}", "nozzle_diameter machine_nozzle_size"},
    {"{layer_height}", "layer_height"},
    {"{bed_x}", "machine_width"},
    {"{bed_y}", "machine_depth"},
    {"{bed_z}", "max_print_height printable_height machine_height"},
    {"{retraction}", "retract_length retraction_length retraction_amount"},
    {"0", "initial_tool initial_extruder initial_extruder_nr initial_no_support_extruder current_extruder"}};

static void append(Arena *arena, ScriptText *text, const char *part, size_t length) {
    for (size_t i = 0; i < length; i++) PUSH(arena, *text, part[i]);
}

static void note_loss(Arena *arena, Script *script, const char *text, size_t length) {
    if (!script->losses++) script->first_loss = copy_trimmed(arena, text, length);
}

// Returns the length of the placeholder that opens here, brackets within it and all. It ends with its line at the
// latest.
static size_t placeholder_length(const char *text) {
    size_t length = 0;
    for (int depth = 0; text[length] && text[length] != '\n';) {
        depth += (text[length] == '{' || text[length] == '[') - (text[length] == '}' || text[length] == ']');
        length++;
        if (depth <= 0) break;
    }
    return length;
}

// Returns NULL for an expression, or a name that we have no value for.
static const char *our_placeholder(Arena *arena, const char *text, size_t length) {
    const char *inner = copy_trimmed(arena, text + 1, length < 2 ? 0 : length - 2),
               *rest = inner + strspn(inner, NAME_LETTERS);
    bool is_indexed = *rest == '[' && !rest[placeholder_length(rest)];
    if (*rest && *rest != ',' && !is_indexed) return NULL;
    CommandName name = command_name(inner);
    for (int i = 0; i < COUNT_OF(PLACEHOLDERS); i++)
        if (command_is_listed(name.text, PLACEHOLDERS[i].theirs)) return PLACEHOLDERS[i].ours;
    return NULL;
}

// PrusaSlicer's files write a line feed as \n, and put a backslash before a quote.
static const char *unescaped(Arena *arena, const char *text) {
    char *plain = NEW(arena, char, strlen(text) + 1), *out = plain;
    for (; *text; text++) {
        bool is_escape = *text == '\\' && text[1] && strchr("nr\"\\", text[1]);
        text += is_escape;
        *out++ = *text == '\r' || (is_escape && strchr("nr", *text)) ? '\n' : *text;
    }
    return plain;
}

static bool opens_with(const char *text, const char *word) {
    if (*text != '{') return false;
    text += 1 + strspn(text + 1, " ");
    return strncmp(text, word, strlen(word)) == 0 && !isalnum((unsigned char)text[strlen(word)]) &&
           text[strlen(word)] != '_';
}

static const char *without_conditions(Arena *arena, const char *text, Script *script) {
    ScriptText kept = {0};
    int skipped_depth = 0; // how many conditions deep within a branch that is not taken
    for (size_t length; *text; text += length) {
        length = *text == '{' ? placeholder_length(text) : 1;
        if (opens_with(text, "if")) {
            if (!skipped_depth) note_loss(arena, script, text, length);
            skipped_depth++;
        } else if (opens_with(text, "endif")) {
            skipped_depth -= skipped_depth > 0;
        } else if (opens_with(text, "else")) {
            skipped_depth -= skipped_depth == 1;
        } else if (!skipped_depth) {
            append(arena, &kept, text, length);
        }
    }
    PUSH(arena, kept, '\0');
    return kept.at;
}

// A macro may home and heat, so it loses only the parameter that cannot be filled in. Returns false to lose the line.
static bool translate_command(Arena *arena, const char *command, ScriptText *out, Script *script) {
    bool is_macro = isalpha((unsigned char)command[0]) && !isdigit((unsigned char)command[1]);
    int word_start = out->count;
    for (const char *at = command; *at;) {
        if (*at != '{' && *at != '[') {
            if (*at == ' ') word_start = out->count;
            PUSH(arena, *out, *at);
            at++;
            continue;
        }
        size_t length = placeholder_length(at);
        const char *ours = our_placeholder(arena, at, length);
        if (ours) append(arena, out, ours, strlen(ours));
        if (!ours) note_loss(arena, script, command, strlen(command));
        if (!ours && (!is_macro || !memchr(command, '=', (size_t)(at - command)))) return false;
        at += length;
        if (ours) continue;
        out->count = word_start;
        while (*at && *at != ' ') at += *at == '{' || *at == '[' ? placeholder_length(at) : 1;
    }
    return true;
}

Script translate_script(Arena *arena, const char *text) {
    static const char LEFT_OUT[] = "; not imported: ";
    Script script = {0};
    ScriptText out = {0};
    for (const char *line = without_conditions(arena, unescaped(arena, text), &script); *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n"), command_length = strcspn(line, ";\n");
        int start = out.count;
        if (translate_command(arena, copy_trimmed(arena, line, command_length), &out, &script)) {
            if (command_length < length) PUSH(arena, out, ' ');
            append(arena, &out, line + command_length, length - command_length);
        } else {
            out.count = start;
            append(arena, &out, LEFT_OUT, strlen(LEFT_OUT));
            append(arena, &out, line, length);
        }
        PUSH(arena, out, '\n');
        line += length;
    }
    PUSH(arena, out, '\0');
    script.gcode = out.at;
    return script;
}
