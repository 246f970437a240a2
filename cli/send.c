// The send command: uploads G-code to Moonraker or OctoPrint. Both take the same form, at different paths.
//
// The key goes only to the address that the user gave: no proxy is used, and no redirect is followed.
#include "libcurl.h"
#include "program.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

enum { CONNECT_SECONDS = 15, STALLED_SECONDS = 120, MAX_REPLY_BYTES = 1 << 20 };
enum { HTTP_REDIRECTS = 300, HTTP_ERRORS = 400, HTTP_UNAUTHORISED = 401, HTTP_FORBIDDEN = 403, HTTP_NOT_FOUND = 404 };

typedef struct {
    const char *name, *path;
    const char *receipt; // the key in the reply that shows that the file is stored
    const char *started; // and that the print has begun
} Host;

static const Host MOONRAKER = {"Moonraker", "/server/files/upload", "item", "print_started"};
static const Host OCTOPRINT = {"OctoPrint", "/api/files/local", "files", "effectivePrint"};

// run_send frees all of it.
typedef struct {
    const Host *host;
    bool start;
    Text gcode, key, reply;
    char *url, *server; // the second is fit to show: it has no password
    Libcurl curl;
    CURLU *parts;
    CURL *transfer;
    curl_mime *form;
    struct curl_slist *headers;
    cJSON *answer;
} Upload;

static bool read_address(Upload *upload, const char *address) {
    const Libcurl *curl = &upload->curl;
    int length = (int)strlen(address);
    while (length && address[length - 1] == '/') length--;
    bool is_web = strncmp(address, "http://", 7) == 0 || strncmp(address, "https://", 8) == 0;
    if (!(upload->url = format_new("%s%.*s%s", is_web ? "" : "http://", length, address, upload->host->path)))
        return false;
    upload->parts = curl->url();
    bool is_sound = length && (is_web || !strstr(address, ":/")) && !strpbrk(address, "?#") && *address != '/' &&
                    upload->parts && curl->url_set(upload->parts, CURLUPART_URL, upload->url, 0) == CURLUE_OK &&
                    curl->url_get(upload->parts, CURLUPART_HOST, &upload->server, 0) == CURLUE_OK;
    return is_sound || complain("that is no address of %s; give one like http://192.168.1.20 or printer.local:7125",
                                upload->host->name);
}

static bool add_key(Upload *upload, const char *path) {
    if (path && !read_file(path, &upload->key)) return false;
    const char *key = path ? upload->key.at : getenv("ONECOIL_API_KEY");
    if (!key) return true;
    if (strncmp(key, "\xef\xbb\xbf", 3) == 0) key += 3;
    key += strspn(key, " \t\r\n");
    int length = 0;
    while (key[length] > ' ' && key[length] <= '~') length++;
    if (key[length + strspn(key + length, " \t\r\n")] || (path && !length))
        return complain("%s must hold the API key alone, on one line", path ? path : "ONECOIL_API_KEY");
    if (!length) return true;
    char *header = format_new("X-Api-Key: %.*s", length, key);
    upload->headers = header ? upload->curl.slist_append(NULL, header) : NULL;
    free(header);
    return upload->headers || complain("out of memory; close other programs");
}

static size_t on_reply(char *bytes, size_t one, size_t size, void *user) {
    Text *reply = user;
    (void)one;
    return reply->size < MAX_REPLY_BYTES && text_append(reply, bytes, size) ? size : 0;
}

static int on_transfer(void *user, curl_off_t to_get, curl_off_t got, curl_off_t to_send, curl_off_t sent) {
    (void)user, (void)to_get, (void)got;
    if (to_send > 0) progress_show("sending", (double)sent / (double)to_send);
    return 0;
}

static bool fill_form(Upload *upload, const char *name) {
    const Libcurl *curl = &upload->curl;
    if (!(upload->transfer = curl->easy_init()) || !(upload->form = curl->mime_init(upload->transfer))) return false;
    curl_mimepart *print = curl->mime_addpart(upload->form), *file = curl->mime_addpart(upload->form);
    return !curl->mime_name(print, "print") &&
           !curl->mime_data(print, upload->start ? "true" : "false", CURL_ZERO_TERMINATED) &&
           !curl->mime_name(file, "file") && !curl->mime_filename(file, name) &&
           !curl->mime_type(file, "application/octet-stream") &&
           !curl->mime_data(file, upload->gcode.at, upload->gcode.size);
}

static bool post(Upload *upload, const char *name) {
    const Libcurl *curl = &upload->curl;
    if (!fill_form(upload, name)) return complain("out of memory; close other programs");
    CURL *transfer = upload->transfer;
    curl->easy_setopt(transfer, CURLOPT_CURLU, upload->parts);
    curl->easy_setopt(transfer, CURLOPT_PROXY, "");
    curl->easy_setopt(transfer, CURLOPT_USERAGENT, "onecoil/" OC_VERSION);
    curl->easy_setopt(transfer, CURLOPT_HTTPHEADER, upload->headers);
    curl->easy_setopt(transfer, CURLOPT_MIMEPOST, upload->form);
    curl->easy_setopt(transfer, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl->easy_setopt(transfer, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl->easy_setopt(transfer, CURLOPT_LOW_SPEED_TIME, (long)STALLED_SECONDS);
    curl->easy_setopt(transfer, CURLOPT_WRITEFUNCTION, on_reply);
    curl->easy_setopt(transfer, CURLOPT_WRITEDATA, &upload->reply);
    curl->easy_setopt(transfer, CURLOPT_XFERINFOFUNCTION, on_transfer);
    curl->easy_setopt(transfer, CURLOPT_NOPROGRESS, 0L);
    CURLcode code = curl->easy_perform(transfer);
    curl_off_t sent = 0;
    curl->easy_getinfo(transfer, CURLINFO_SIZE_UPLOAD_T, &sent);
    return code == CURLE_OK ||
           complain("cannot send to %s: %s; %s", upload->server, curl->easy_strerror(code),
                    upload->start && sent > 0 ? "look at the printer before you try again, as the print may have begun"
                                              : "check the address, and that the printer is on");
}

static bool was_stored(const Upload *upload, const cJSON *result) {
    const char *name = upload->host->name, *server = upload->server;
    long status = 0;
    upload->curl.easy_getinfo(upload->transfer, CURLINFO_RESPONSE_CODE, &status);
    const cJSON *error = cJSON_GetObjectItem(upload->answer, "error");
    const char *reason = cJSON_GetStringValue(cJSON_IsObject(error) ? cJSON_GetObjectItem(error, "message") : error);
    if (status == HTTP_UNAUTHORISED || status == HTTP_FORBIDDEN)
        return complain(
            "%s refused the upload (HTTP %ld, %.200s); give a valid API key in ONECOIL_API_KEY or with --key-file",
            server, status, reason ? reason : "no reason given");
    if (status >= HTTP_REDIRECTS && status < HTTP_ERRORS)
        return complain("%s points to another address (HTTP %ld); give the address that it uses, perhaps with https://",
                        server, status);
    if (status >= HTTP_ERRORS && status != HTTP_NOT_FOUND)
        return complain("%s refused the file (HTTP %ld, %.200s); look at its web page", server, status,
                        reason ? reason : "no reason given");
    return (status < HTTP_REDIRECTS && cJSON_HasObjectItem(result, upload->host->receipt)) ||
           complain("%s did not answer as %s does (HTTP %ld); check the address and its port", server, name, status);
}

static bool tell_outcome(Program *program, Upload *upload, const char *name) {
    upload->answer = cJSON_Parse(upload->reply.at);
    const cJSON *wrapped = cJSON_GetObjectItem(upload->answer, "result"), *result = wrapped ? wrapped : upload->answer;
    if (!was_stored(upload, result)) return false;
    const cJSON *started = cJSON_GetObjectItem(result, upload->host->started);
    const char *outcome = "Start it from the printer's page.";
    if (cJSON_IsTrue(started)) {
        outcome = "The print has started.";
    } else if (cJSON_IsTrue(cJSON_GetObjectItem(result, "print_queued"))) {
        outcome = "The print waits in its queue.";
    } else if (upload->start && !started) {
        outcome = "It did not say whether the print has started.";
    } else if (upload->start) {
        program->failure = EXIT_UNPRINTABLE;
        return complain("%s has %s, but did not start it; see whether the printer is busy or disconnected",
                        upload->server, name);
    }
    char *line = format_new("Sent      %s to %s at %s. %s", name, upload->host->name, upload->server, outcome);
    bool done = line && text_append(&program->summary, printable(line), strlen(line));
    free(line);
    return done && conclude(program);
}

static bool passes_check(Program *program, const Text *gcode) {
    const char *printer = program->arguments.values[OPTION_PRINTER];
    if (!printer)
        return !program->arguments.change_count || complain("--set changes the printer to check against; add -p");
    if (!load_settings(program, printer) || !succeeded(program, oc_check_read(program->context, gcode->at, gcode->size,
                                                                              program->settings, &program->check)))
        return false;
    if (oc_check_passed(program->check)) return true;
    program->failure = EXIT_UNPRINTABLE;
    return complain("the G-code has a fault on this printer, so it was not sent; 'onecoil check' shows where");
}

bool run_send(Program *program) {
    const char *const *values = program->arguments.values, *moonraker = values[OPTION_MOONRAKER];
    if (!moonraker == !values[OPTION_OCTOPRINT])
        return complain("send needs one printer's address: add either --moonraker or --octoprint");
    if (strcmp(program->arguments.operand, "-") == 0)
        return complain("send needs a file, whose name the printer will show; save the G-code first");
    const char *path = program->arguments.operand;
    Upload upload = {moonraker ? &MOONRAKER : &OCTOPRINT, .start = values[OPTION_START]};
    if (!libcurl_load(&upload.curl)) return false;
    bool done = read_address(&upload, moonraker ? moonraker : values[OPTION_OCTOPRINT]) &&
                add_key(&upload, values[OPTION_KEY_FILE]) && read_file(path, &upload.gcode) &&
                (upload.gcode.size || complain("%s is empty; slice the model again", path)) &&
                passes_check(program, &upload.gcode) && post(&upload, base_name(path)) &&
                tell_outcome(program, &upload, base_name(path));
    cJSON_Delete(upload.answer);
    upload.curl.easy_cleanup(upload.transfer);
    upload.curl.mime_free(upload.form);
    upload.curl.slist_free_all(upload.headers);
    upload.curl.url_cleanup(upload.parts);
    upload.curl.free(upload.server);
    free(upload.url);
    free(upload.gcode.at);
    free(upload.key.at);
    free(upload.reply.at);
    return done;
}
