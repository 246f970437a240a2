// scripts/need, against stand-ins for apt-get, dpkg-query and sudo.
#include "support/shell.h"

#include <string.h>

// Only the package "present" is installed.
#define WITH_STAND_INS                                                                                                 \
    "mkdir bin; PATH=$PWD/bin:$PATH; stand_in() { printf '#!/bin/sh\\n%s\\n' \"$2\" >bin/$1; chmod +x bin/$1; }\n"     \
    "stand_in sudo 'exec \"$@\"'; stand_in apt-get 'echo \"apt-get $*\"'\n"                                            \
    "stand_in dpkg-query 'test \"$4\" = present && echo installed'\n"

static void nothing_is_installed_when_nothing_is_missing(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, WITH_STAND_INS "\"$CHECKOUT/scripts/need\" present");
    assert_string_equal(shell->err, "");
}

static void only_the_missing_packages_are_installed(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, WITH_STAND_INS "stand_in pkg-config false; \"$CHECKOUT/scripts/need\" present test absent");
    assert_mentions(shell->err, " update\n");
    assert_mentions(shell->err, "--no-install-recommends libcmocka-dev calculix-ccx absent\n");
    assert_null(strstr(shell->err, "present"));
}

static void a_failed_install_stops_the_build(void **state) {
    assert_exits(*state, 100, WITH_STAND_INS "stand_in apt-get 'exit 100'; \"$CHECKOUT/scripts/need\" absent");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(nothing_is_installed_when_nothing_is_missing),
        SHELL_TEST(only_the_missing_packages_are_installed),
        SHELL_TEST(a_failed_install_stops_the_build),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
