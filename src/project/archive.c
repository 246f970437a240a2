// libzip's handles are not arena memory, so all that may allocate while one is open runs under task_run.
#include "project/archive.h"

#include "mesh/formats/limits.h"

#include <string.h>
#include <time.h>
#include <zip.h>

enum { MAX_ARCHIVED_FILES = 1000, QUICK_PACKING = 3, PIECE_SIZE = 1 << 14 };

static oc_status fail_in_zip(const Task *task, zip_error_t *error) {
    if (zip_error_code_zip(error) == ZIP_ER_MEMORY)
        return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    return FAIL(task, OC_ERROR_FORMAT, "the project is cut off or damaged (%s); save it again",
                zip_error_strerror(error));
}

// ---- Writing

static bool add_file(zip_t *zip, const ArchivedFile *file) {
    zip_source_t *source = zip_source_buffer(zip, file->bytes.at, file->bytes.size, 0);
    zip_int64_t index = source ? zip_file_add(zip, file->name, source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0) zip_source_free(source);
    time_t fixed_date = mktime(&(struct tm){.tm_year = 100, .tm_mday = 1, .tm_hour = 12, .tm_isdst = -1});
    return index >= 0 && zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, QUICK_PACKING) == 0 &&
           zip_file_set_mtime(zip, (zip_uint64_t)index, fixed_date, 0) == 0;
}

static bool pack(zip_source_t *packed, const Archive *archive) {
    zip_error_t error;
    zip_error_init(&error);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, &error);
    zip_error_fini(&error);
    if (!zip) return false;
    zip_source_keep(packed);
    bool done = true;
    for (int i = 0; done && i < archive->count; i++) done = add_file(zip, &archive->at[i]);
    if (done && zip_close(zip) == 0) return true;
    zip_discard(zip);
    return false;
}

oc_status archive_write(const Task *task, const Archive *archive, Writer *writer) {
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_int64_t got = -1;
    if (packed && pack(packed, archive) && zip_source_open(packed) == 0) {
        char piece[PIECE_SIZE];
        while ((got = zip_source_read(packed, piece, sizeof piece)) > 0) write_bytes(writer, piece, (size_t)got);
    }
    zip_source_free(packed);
    // The archive is made in memory, so nothing else can fail.
    return got == 0 ? OC_OK : FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
}

// ---- Reading

typedef struct {
    zip_t *zip;
    size_t packed_size;
    Archive *archive;
} Unpacking;

static oc_status unpack_file(const Task *task, zip_t *zip, const zip_stat_t *facts, Archive *archive) {
    char *bytes = NEW(task->arena, char, facts->size + 1);
    PUSH(task->arena, *archive, (ArchivedFile){arena_string(task->arena, facts->name), {bytes, (size_t)facts->size}});
    zip_file_t *file = zip_fopen_index(zip, facts->index, 0);
    if (!file) return fail_in_zip(task, zip_get_error(zip));
    // Reading on to the end makes the library check the sum.
    bool is_whole =
        zip_fread(file, bytes, facts->size) == (zip_int64_t)facts->size && zip_fread(file, &(char){0}, 1) == 0;
    oc_status status = is_whole ? OC_OK : fail_in_zip(task, zip_file_get_error(file));
    zip_fclose(file);
    return status;
}

// Judges by the sizes that the archive states, so that a bomb is refused unopened.
static oc_status unpack(const Task *task, void *data) {
    const Unpacking *unpacking = data;
    zip_int64_t count = zip_get_num_entries(unpacking->zip, 0);
    if (count > MAX_ARCHIVED_FILES)
        return FAIL(task, OC_ERROR_LIMIT, "the project is past the limit of %d files; save it again",
                    MAX_ARCHIVED_FILES);
    zip_stat_t *facts = NEW(task->arena, zip_stat_t, count);
    double total = 0;
    for (int i = 0; i < count; i++) {
        if (zip_stat_index(unpacking->zip, (zip_uint64_t)i, 0, &facts[i]) != 0)
            return fail_in_zip(task, zip_get_error(unpacking->zip));
        total += (double)facts[i].size;
    }
    if (total > MAX_MODEL_BYTES ||
        (total > MAX_3MF_FREELY_PACKED && total > MAX_3MF_PACKING * (double)unpacking->packed_size))
        return FAIL(task, OC_ERROR_LIMIT,
                    "the project unpacks to more than the limit of %d MiB, or of %d times its size; save it with "
                    "smaller models",
                    MAX_MODEL_BYTES >> 20, MAX_3MF_PACKING);
    for (int i = 0; i < count; i++) TRY(unpack_file(task, unpacking->zip, &facts[i], unpacking->archive));
    return OC_OK;
}

oc_status archive_read(const Task *task, Bytes bytes, Archive *archive) {
    *archive = (Archive){0};
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, &error);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    oc_status status = zip ? task_run(task, unpack, &(Unpacking){zip, bytes.size, archive}) : fail_in_zip(task, &error);
    if (zip)
        zip_discard(zip);
    else
        zip_source_free(source);
    zip_error_fini(&error);
    return status;
}

const ArchivedFile *archive_find(const Archive *archive, const char *name) {
    for (int i = 0; i < archive->count; i++)
        if (strcmp(archive->at[i].name, name) == 0) return &archive->at[i];
    return NULL;
}
