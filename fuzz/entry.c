// libFuzzer's way in: fuzzer --target=NAME, then libFuzzer's own options. It passes over those with two dashes.
#include "targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const FuzzTarget *target;

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    const char *option = "--target=";
    for (int i = 1; i < *count; i++)
        if (strncmp((*arguments)[i], option, strlen(option)) == 0)
            target = fuzz_target((*arguments)[i] + strlen(option));
    if (target) return 0;
    fputs("name a target with --target=NAME; fuzz/run lists them\n", stderr);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    oc_context *context = oc_context_new();
    oc_context_set_threads(context, 1);
    const char *fault = target->run(context, (Bytes){(const char *)bytes, size});
    if (fault) {
        fprintf(stderr, "FAULT: %s\n%s\n", fault, oc_context_error(context));
        abort();
    }
    oc_context_free(context);
    return 0;
}
