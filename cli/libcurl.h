// libcurl, loaded when it is needed. With the thirty libraries that it brings, linking it would double the time that
// every command takes to start, and only `send` uses it.
#pragma once

#include <curl/curl.h>
#include <stdbool.h>

// clang-format off
#define LIBCURL_FUNCTIONS(EACH)                                                                                        \
    EACH(easy_cleanup) EACH(easy_getinfo) EACH(easy_init) EACH(easy_perform) EACH(easy_setopt) EACH(easy_strerror)     \
    EACH(mime_addpart) EACH(mime_data) EACH(mime_filename) EACH(mime_free) EACH(mime_init) EACH(mime_name)             \
    EACH(mime_type) EACH(slist_append) EACH(slist_free_all) EACH(url) EACH(url_cleanup) EACH(url_get) EACH(url_set)    \
    EACH(free)
// clang-format on

// Each member is the function of that name after "curl_".
typedef struct {
#define DECLARE(name) __typeof__(curl_##name) *(name);
    LIBCURL_FUNCTIONS(DECLARE)
#undef DECLARE
} Libcurl;

// Fills in all the functions, or complains and returns false. The library stays until the program ends.
bool libcurl_load(Libcurl *curl);
