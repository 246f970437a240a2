// Sending G-code, to a mock server that each test starts on the loopback address.
#include "support/shell.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REQUEST_SIZE = 1 << 16, PATIENCE_SECONDS = 60 };

static const char STORED[] = "{\"item\": {\"path\": \"a.gcode\"}, \"print_started\": false, \"print_queued\": false}";

// Takes a free port, and gives scripts its address as $MOCK.
static int reserve_port(void) {
    int port = socket(AF_INET, SOCK_STREAM, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    assert_int_equal(bind(port, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(port, (struct sockaddr *)&address, &size), 0);
    char text[32];
    snprintf(text, sizeof text, "127.0.0.1:%d", ntohs(address.sin_port));
    setenv("MOCK", text, 1);
    unsetenv("ONECOIL_API_KEY");
    return port;
}

static bool is_whole(const char *request) {
    const char *body = strstr(request, "\r\n\r\n"), *length = strstr(request, "Content-Length: ");
    return body && length && strlen(body + 4) >= strtoul(length + strlen("Content-Length: "), NULL, 10);
}

// Answers one request, and keeps it in the file `request`.
static void serve(int port, const Terminal *shell, const char *status, const char *reply) {
    static char request[REQUEST_SIZE];
    alarm(PATIENCE_SECONDS);
    int client = accept(port, NULL, NULL);
    for (ssize_t size = 0, got = 1; got > 0 && !is_whole(request); size += got)
        got = read(client, request + size, sizeof request - 1 - (size_t)size);
    char path[128];
    snprintf(path, sizeof path, "%s/work/request", shell->folder);
    FILE *file = fopen(path, "w");
    if (!file || fputs(request, file) < 0 || fclose(file) != 0) _exit(1);
    dprintf(client, "HTTP/1.1 %s\r\nContent-Length: %zu\r\n\r\n%s", status, strlen(reply), reply);
    _exit(0);
}

// Runs a script against a server with this answer, and returns the request that it got.
static const char *exchange(Terminal *shell, const char *script, int exit_status, const char *status,
                            const char *reply) {
    assert_runs(shell, "printf 'G28\\nG1 Z5\\n' >a.gcode");
    int port = reserve_port();
    assert_int_equal(listen(port, 1), 0);
    pid_t server = fork();
    if (server == 0) serve(port, shell, status, reply);
    close(port);
    assert_exits(shell, exit_status, script);
    waitpid(server, NULL, 0);
    return shell_file(shell, "request");
}

static void moonraker_gets_the_file_and_is_not_asked_to_print(void **state) {
    Terminal *shell = *state;
    const char *request = exchange(shell, "onecoil send a.gcode --moonraker $MOCK", 0, "201 Created", STORED);
    assert_mentions(request, "POST /server/files/upload HTTP/1.1");
    assert_mentions(request, "name=\"print\"\r\n\r\nfalse\r\n");
    assert_mentions(request, "name=\"file\"; filename=\"a.gcode\"");
    assert_mentions(request, "\r\n\r\nG28\nG1 Z5\n\r\n");
    assert_null(strstr(request, "X-Api-Key"));
    assert_mentions(shell->out, "Start it from");
}

static void octoprint_gets_the_key_from_a_file_and_starts_when_asked(void **state) {
    Terminal *shell = *state;
    const char *request =
        exchange(shell,
                 "printf '\\xef\\xbb\\xbfAB12\\r\\n' >key\n"
                 "ONECOIL_API_KEY=other onecoil send a.gcode --octoprint http://$MOCK/shop/ --key-file key --start",
                 0, "201 Created", "{\"files\": {\"local\": {}}, \"done\": true, \"effectivePrint\": true}");
    assert_mentions(request, "POST /shop/api/files/local HTTP/1.1");
    assert_mentions(request, "\r\nX-Api-Key: AB12\r\n");
    assert_mentions(request, "name=\"print\"\r\n\r\ntrue\r\n");
    assert_mentions(shell->out, "has started");
}

static void a_print_that_did_not_start_is_a_failure(void **state) {
    Terminal *shell = *state;
    exchange(shell, "onecoil send a.gcode --moonraker $MOCK --start", 1, "201 Created", STORED);
    assert_mentions(shell->err, "did not start");
}

static void each_refusal_is_explained_without_the_key(void **state) {
    static const char *const ANSWERS[][3] = {
        {"401 Unauthorized", "{\"error\": {\"message\": \"Unauthorized\"}}", "valid API key"},
        {"409 Conflict", "{\"error\": \"File is being printed\"}", "File is being printed"},
        {"307 Moved\r\nLocation: /elsewhere", "", "another address"},
        {"404 Not Found", "", "did not answer as Moonraker"},
        {"200 OK", "<html>A router's page</html>", "did not answer as Moonraker"},
    };
    Terminal *shell = *state;
    for (int i = 0; i < COUNT_OF(ANSWERS); i++) {
        const char *request = exchange(shell, "ONECOIL_API_KEY=AB12 onecoil send a.gcode --moonraker $MOCK", 2,
                                       ANSWERS[i][0], ANSWERS[i][1]);
        assert_mentions(request, "X-Api-Key: AB12");
        assert_mentions(shell->err, ANSWERS[i][2]);
        assert_null(strstr(shell->err, "AB12"));
    }
}

// The port is held but not listened on, so an attempt to send shows as a refused connection.
static void a_mistake_is_caught_before_anything_is_sent(void **state) {
    static const char *const MISTAKES[][2] = {
        {"onecoil send towers.gcode --moonraker $MOCK", "that the printer is on"},
        {"onecoil send towers.gcode", "--moonraker or --octoprint"},
        {"onecoil send towers.gcode --moonraker ftp://$MOCK", "no address"},
        {"onecoil send missing.gcode --moonraker $MOCK", "missing.gcode"},
        {"ONECOIL_API_KEY=$'a\\nb' onecoil send towers.gcode --moonraker $MOCK", "one line"},
    };
    Terminal *shell = *state;
    int port = reserve_port();
    assert_runs(shell, "onecoil slice towers.obj -p reference-clay");
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        assert_exits(shell, 2, MISTAKES[i][0]);
        assert_mentions(shell->err, MISTAKES[i][1]);
    }
    assert_exits(shell, 1, "onecoil send towers.gcode --moonraker $MOCK -p reference-clay --set nozzle_length=5");
    assert_mentions(shell->err, "was not sent");
    close(port);
}

static void only_sending_needs_libcurl(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "echo damaged >libcurl.so.4 && LD_LIBRARY_PATH=. onecoil slice towers.obj -p reference-clay");
    int port = reserve_port();
    assert_exits(shell, 2, "LD_LIBRARY_PATH=. onecoil send towers.gcode --moonraker $MOCK");
    assert_mentions(shell->err, "install libcurl4");
    close(port);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(moonraker_gets_the_file_and_is_not_asked_to_print),
        SHELL_TEST(octoprint_gets_the_key_from_a_file_and_starts_when_asked),
        SHELL_TEST(a_print_that_did_not_start_is_a_failure),
        SHELL_TEST(each_refusal_is_explained_without_the_key),
        SHELL_TEST(a_mistake_is_caught_before_anything_is_sent),
        SHELL_TEST(only_sending_needs_libcurl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
