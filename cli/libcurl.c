#include "libcurl.h"

#include "terminal.h"

#include <dlfcn.h>

bool libcurl_load(Libcurl *curl) {
    void *library = dlopen("libcurl.so.4", RTLD_NOW);
    bool is_whole = library;
#define FIND(name) is_whole = is_whole && (curl->name = (__typeof__(curl->name))dlsym(library, "curl_" #name));
    LIBCURL_FUNCTIONS(FIND)
#undef FIND
    return is_whole || complain("cannot load libcurl, which sending needs (%s); install libcurl4", dlerror());
}
