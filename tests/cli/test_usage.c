// Help, mistakes on the command line, completion and the progress bar.
#include "support/shell.h"

#include <string.h>

static void every_command_has_help_that_fits_a_terminal(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "for command in slice info printers settings check split calibrate; do\n"
                       "  onecoil --help | grep \"^  $command \"\n"
                       "  onecoil $command --help >help; onecoil help $command | cmp - help\n"
                       "  grep \"^Usage: onecoil $command\" help; awk 'length > 80 { exit 1 }' help\n"
                       "done");
    assert_runs(shell, "onecoil --version");
    assert_string_equal(shell->out, "onecoil " OC_VERSION "\n");
    assert_exits(shell, 2, "onecoil");
    assert_mentions(shell->err, "Usage:");
}

static void each_mistake_exits_with_2_names_its_remedy_and_writes_nothing(void **state) {
    static const char *const MISTAKES[][2] = {
        {"onecoil slcie tube.obj", "did you mean 'slice'"},
        {"onecoil tube.obj", "onecoil slice tube.obj"},
        {"onecoil slice tube.obj", "-p"},
        {"onecoil slice -p reference-clay", "needs a model"},
        {"onecoil info tube.obj towers.obj", "one model"},
        {"onecoil slice missing.stl -p reference-clay", "missing.stl"},
        {"onecoil slice . -p reference-clay", "folder"},
        {"onecoil slice tube.obj -p referense-clay", "reference-clay"},
        {"onecoil slice tube.obj -p reference-clay --hieght 20", "did you mean --height"},
        {"onecoil slice tube.obj -p reference-clay --prev a.png", "did you mean --preview"},
        {"onecoil slice tube.obj -p reference-clay --base_layers 3", "--set"},
        {"onecoil slice tube.obj -p reference-clay --set base_layer=3", "base_layers"},
        {"onecoil slice tube.obj -p reference-clay --set base_layers", "KEY=VALUE"},
        {"onecoil slice tube.obj -p reference-clay --supports --flat", "--supports FILE"},
        {"onecoil slice tube.obj -p reference-clay -o ''", "needs a value"},
        {"onecoil slice tube.obj -p reference-clay --flat=no", "takes no value"},
        {"onecoil slice tube.obj -p reference-clay --scale 2 --height 9", "only one"},
        {"onecoil slice tube.obj -p reference-clay --scale nan", "scale"},
        {"onecoil slice tube.obj -p reference-clay --scale -1", "scale"},
        {"onecoil slice tube.obj -p reference-clay --height 0", "more than 0"},
        {"onecoil slice tube.obj -p reference-clay --rotate 90", "three angles"},
        {"onecoil slice tube.obj -p reference-clay --rotate 0,0,22,5", "three angles"},
        {"onecoil slice tube.obj -p reference-clay --up sideways", "auto"},
        {"onecoil slice tube.obj -p reference-clay --threads 2x", "--threads"},
        {"onecoil slice tube.obj -p reference-clay -o nowhere/a.gcode", "make its folder"},
        {"onecoil slice tube.obj -p reference-clay -o .", "give a file's name"},
        {"onecoil slice tube.obj -p reference-clay -o a --report ./a", "two outputs"},
        {"onecoil slice tube.obj -p reference-clay -o - --report -", "two outputs"},
        {"onecoil split tube.obj -p reference-clay", "-o DIR"},
        {"onecoil split tube.obj -p reference-clay -o towers.obj", "cannot make the folder"},
        {"onecoil calibrate -p reference-clay -o all.gcode", "name one test"},
        {"onecoil info tube.obj --flat", "info has no option --flat"},
        {"echo hello | onecoil info -", "STL"},
    };
    Terminal *shell = *state;
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        assert_exits(shell, 2, MISTAKES[i][0]);
        assert_mentions(shell->err, MISTAKES[i][1]);
        assert_string_equal(shell->out, "");
    }
    assert_runs(shell, "ls -A");
    assert_string_equal(shell->out, "towers.obj\ntube.obj\n");
}

static void completion_offers_commands_options_printers_settings_and_models(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "set +e; source \"$CHECKOUT/cli/completion/onecoil.bash\"; touch to-do.txt\n"
                       "offer() {\n"
                       "  COMP_WORDS=(onecoil \"$@\") COMP_CWORD=$#\n"
                       "  _onecoil onecoil \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[*]}\"\n"
                       "}\n"
                       "offer sl; offer slice --sup; offer slice -p reference-f; offer slice --set nozzle_len\n"
                       "offer slice to");
    assert_string_equal(shell->out, "slice\n--supports --supports-stl\nreference-fdm\nnozzle_length=\ntowers.obj\n");
}

// A model that is slow to arrive stands in for long work.
static void long_work_shows_a_progress_bar_only_on_a_terminal(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "mkfifo slow.obj\n"
                       "feed() { { sleep 0.6; cat tube.obj; } >slow.obj & }\n"
                       "export TERM=xterm; slice='onecoil slice slow.obj -p reference-clay'\n"
                       "feed; script -qec \"$slice\" /dev/null >terminal\n"
                       "feed; $slice");
    assert_mentions(shell_file(shell, "terminal"), "\r[");
    assert_mentions(shell_file(shell, "terminal"), "\r\033[KSize");
    assert_string_equal(shell->err, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(every_command_has_help_that_fits_a_terminal),
        SHELL_TEST(each_mistake_exits_with_2_names_its_remedy_and_writes_nothing),
        SHELL_TEST(completion_offers_commands_options_printers_settings_and_models),
        SHELL_TEST(long_work_shows_a_progress_bar_only_on_a_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
