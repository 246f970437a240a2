// Commands by name, however people spell them.
#include "printer/commands.h"

#include "printer/firmware.h"

#include <ctype.h>
#include <string.h>

CommandName command_name(const char *line) {
    CommandName name = {{0}};
    const unsigned char *at = (const unsigned char *)line + strspn(line, " \t");
    bool is_code = isalpha(at[0]) && isdigit(at[1]);
    size_t length = 0;
    if (is_code) {
        name.text[length++] = (char)toupper(*at++);
        while (at[0] == '0' && isdigit(at[1])) at++;
    }
    while (length + 1 < sizeof name.text && (is_code ? isdigit(*at) || *at == '.' : isalnum(*at) || *at == '_'))
        name.text[length++] = (char)toupper(*at++);
    return name;
}

bool command_is_listed(const char *name, const char *list) {
    for (; *name && *(list += strspn(list, " ,")); list += strcspn(list, " ,"))
        if (strcmp(command_name(list).text, name) == 0) return true;
    return false;
}

const char *find_command_line(const char *gcode, const char *list) {
    for (const char *line = gcode; *line; line += *line == '\n') {
        if (command_is_listed(command_name(line).text, list)) return line;
        line += strcspn(line, "\n");
    }
    return NULL;
}

// Klipper has no M0 or M1 unless a macro adds them, which a pause_gcode that uses one vouches for.
bool command_is_skipped(const Settings *settings, const char *name) {
    if (command_is_listed(name, settings->skipped_commands)) return true;
    return settings->firmware == FIRMWARE_KLIPPER && command_is_listed(name, "M0 M1") &&
           !find_command_line(settings->pause_gcode, name);
}
