// Gives the page the gallery's names and models.
#include "examples.h"

#include "api/handles.h"
#include "gallery.h"

typedef struct {
    const char *name;
    double fineness;
} Request;

const char *studio_example_name(int index) { return index >= 0 && index < gallery_count ? gallery[index].name : NULL; }

const char *studio_example_description(int index) {
    return studio_example_name(index) ? gallery[index].description : NULL;
}

static oc_status write_example(const Task *task, const void *handle, int output, Writer *writer) {
    (void)output;
    const Request *request = handle;
    const Example *example = gallery_find(request->name);
    if (!example) return FAIL(task, OC_ERROR_USAGE, "no example is named \"%s\"; pick another", request->name);
    Mesh mesh = example->build(task, request->fineness);
    write_stl(writer, &mesh);
    return OC_OK;
}

oc_status studio_example_write(oc_context *context, const char *name, double fineness, oc_sink sink, void *user) {
    return api_write(context, write_example, &(Request){name, fineness}, 0, sink, user);
}
