#include "support/shell.h"

#include <cJSON.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Tests start in the checkout, whose path scripts get as $CHECKOUT.
static const char PRELUDE[] = "export CHECKOUT=$PWD PATH=$1:$PATH SOURCE_DATE_EPOCH=86400 LC_ALL=C\n"
                              "cd \"$2/work\" && exec </dev/null >../out 2>../err\n"
                              "set -eo pipefail; eval \"$3\"";

static const char MAKE_MODELS[] =
    "tube() {\n"
    "  for z in 0 20; do printf \"v %s %s $z\\n\" $1 0 $(($1 + 40)) 0 $(($1 + 40)) 40 $1 40; done\n"
    "  printf 'f %s %s %s %s\\n' -8 -7 -3 -4 -7 -6 -2 -3 -6 -5 -1 -2 -5 -8 -4 -1\n"
    "}\n"
    "tube 0 >tube.obj; { tube 0; tube 100; } >towers.obj";

static int run_bash(const char *script, const char *folder, const char *argument) {
    pid_t child = fork();
    if (child == 0) {
        execlp("bash", "bash", "-c", script, "bash", BUILD_FOLDER, folder, argument, (char *)NULL);
        _exit(127);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child) return -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int shell_setup(void **state) {
    Arena *arena = arena_new();
    Terminal *shell = *state = NEW(arena, Terminal, 1);
    *shell = (Terminal){.arena = arena, .folder = "/tmp/onecoil-test-XXXXXX"};
    return !mkdtemp(shell->folder) || run_bash("mkdir \"$2/work\"", shell->folder, "") ||
           run_bash(PRELUDE, shell->folder, MAKE_MODELS);
}

int shell_teardown(void **state) {
    Terminal *shell = *state;
    int status = run_bash("rm -r \"$2\"", shell->folder, "");
    arena_free(shell->arena);
    return status;
}

const char *shell_file(Terminal *shell, const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/work/%s", shell->folder, name);
    FILE *file = fopen(path, "rb");
    if (!file) {
        fail_msg("%s was not written", name);
        return "";
    }
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = NEW(shell->arena, char, size + 1);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

void check_exit(Terminal *shell, int status, const char *script, const char *file, int line) {
    shell->status = run_bash(PRELUDE, shell->folder, script);
    shell->out = shell_file(shell, "../out");
    shell->err = shell_file(shell, "../err");
    if (shell->status == status) return;
    print_error("%s\nexited with %d, not %d\n", script, shell->status, status);
    print_error("%.900s\n", shell->out);
    print_error("%.900s\n", shell->err);
    _fail(file, line);
}

void check_mentions(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part)) return;
    print_error("\"%s\" is not in:\n%.900s\n", part, text);
    _fail(file, line);
}

double number_in_json(const char *json, const char *key, int index) {
    cJSON *root = cJSON_Parse(json);
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(root, key);
    double value = cJSON_GetNumberValue(index < 0 ? item : cJSON_GetArrayItem(item, index));
    cJSON_Delete(root);
    if (isnan(value)) fail_msg("the JSON has no number \"%s\":\n%.900s", key, json);
    return value;
}
