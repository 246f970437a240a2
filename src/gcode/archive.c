// A .gcode.3mf: a 3MF package with an empty model, and one plate's G-code, checksum, picture and figures.
#include "gcode/gcode.h"

#include "gcode/custom.h"
#include "gcode/md5.h"
#include "printer/firmware.h"

#include <string.h>
#include <zip.h>

enum { FASTEST_PACKING = 1, FIRST_DOS_DATE = 1 << 5 | 1, COPY_SIZE = 1 << 14 };

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define RELATIONSHIP(target, type)                                                                                     \
    XML "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"                     \
        " <Relationship Id=\"rel-1\" Target=\"" target "\" Type=\"" type "\"/>\n</Relationships>\n"

static const char CONTENT_TYPES[] =
    XML "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
        " <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
        " <Default Extension=\"model\" ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
        " <Default Extension=\"png\" ContentType=\"image/png\"/>\n"
        " <Default Extension=\"gcode\" ContentType=\"text/x.gcode\"/>\n"
        " <Default Extension=\"md5\" ContentType=\"text/plain\"/>\n"
        " <Default Extension=\"config\" ContentType=\"application/xml\"/>\n</Types>\n";
static const char ROOT_LINK[] =
    RELATIONSHIP("/3D/3dmodel.model", "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel");
static const char GCODE_LINK[] =
    RELATIONSHIP("/Metadata/plate_1.gcode", "http://schemas.bambulab.com/package/2021/gcode");
static const char EMPTY_MODEL[] =
    XML "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
        " <metadata name=\"Application\">onecoil " OC_VERSION "</metadata>\n <resources/>\n <build/>\n</model>\n";
static const char PLATE[] =
    XML "<config>\n <plate>\n  <metadata key=\"plater_id\" value=\"1\"/>\n"
        "  <metadata key=\"gcode_file\" value=\"Metadata/plate_1.gcode\"/>\n"
        "  <metadata key=\"thumbnail_file\" value=\"Metadata/plate_1.png\"/>\n </plate>\n</config>\n";

typedef struct {
    const char *name;
    Bytes content; // an empty one is left out
} ArchivePart;

static Bytes whole(const char *text) { return (Bytes){text, strlen(text)}; }

static void write_figures(Arena *scratch, const Estimate *estimate, const Settings *settings, Writer *writer) {
    char *type = text_one_line(scratch, settings->filament_type);
    for (char *mark = type; (mark = strpbrk(mark, "<>&\""));) *mark = ' ';
    write_format(
        writer,
        XML
        "<config>\n <plate>\n  <metadata key=\"index\" value=\"1\"/>\n"
        "  <metadata key=\"nozzle_diameters\" value=\"%g\"/>\n  <metadata key=\"prediction\" value=\"%.0f\"/>\n"
        "  <metadata key=\"weight\" value=\"%.2f\"/>\n  <metadata key=\"outside\" value=\"false\"/>\n"
        "  <filament id=\"1\" type=\"%s\" color=\"#FFFFFF\" used_m=\"%.2f\" used_g=\"%.2f\"/>\n </plate>\n</config>\n",
        settings->nozzle_diameter, estimate->minutes * 60, estimate->grams, type,
        estimate->volume_mm3 * e_per_mm3(settings) / 1000, estimate->grams);
}

// A fixed date keeps the output the same from run to run.
static bool add_part(zip_t *archive, const ArchivePart *part) {
    zip_source_t *source = zip_source_buffer(archive, part->content.at, part->content.size, 0);
    zip_int64_t index = source ? zip_file_add(archive, part->name, source, 0) : -1;
    if (index < 0) zip_source_free(source);
    return index >= 0 && zip_file_set_dostime(archive, (zip_uint64_t)index, 0, FIRST_DOS_DATE, 0) == 0 &&
           zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_DEFLATE, FASTEST_PACKING) == 0;
}

static bool fill_archive(zip_source_t *memory, const ArchivePart *parts, int count) {
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    if (!archive) return false;
    zip_source_keep(memory); // the archive frees it once
    bool is_done = true;
    for (int i = 0; i < count && is_done; i++) is_done = !parts[i].content.size || add_part(archive, &parts[i]);
    if (is_done && zip_close(archive) == 0) return true;
    zip_discard(archive);
    return false;
}

// libzip's memory is no arena's, so nothing here allocates from one.
static oc_status write_archive(const Task *task, const ArchivePart *parts, int count, Writer *writer) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_int64_t size = -1;
    if (memory && fill_archive(memory, parts, count) && zip_source_open(memory) == 0) {
        char piece[COPY_SIZE];
        while ((size = zip_source_read(memory, piece, sizeof piece)) > 0) write_bytes(writer, piece, (size_t)size);
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return size == 0 ? OC_OK : FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
}

static oc_status pack(const Task *task, const Print *print, const Settings *settings, Writer *writer) {
    GcodeInMemory gcode = {.arena = task->arena}, figures = {.arena = task->arena};
    Writer gcode_writer = writer_new(task->arena, gather_text, &gcode);
    Writer figures_writer = writer_new(task->arena, gather_text, &figures);
    TRY(write_gcode(task, print, settings, &gcode_writer));
    TRY(writer_finish(task, &gcode_writer));
    write_figures(task->arena, print->estimate, settings, &figures_writer);
    TRY(writer_finish(task, &figures_writer));
    Md5 sum = md5_of(gathered_text(&gcode));
    const ArchivePart parts[] = {{"[Content_Types].xml", whole(CONTENT_TYPES)},
                                 {"_rels/.rels", whole(ROOT_LINK)},
                                 {"3D/3dmodel.model", whole(EMPTY_MODEL)},
                                 {"Metadata/model_settings.config", whole(PLATE)},
                                 {"Metadata/_rels/model_settings.config.rels", whole(GCODE_LINK)},
                                 {"Metadata/slice_info.config", gathered_text(&figures)},
                                 {"Metadata/plate_1.png", print->thumbnail},
                                 {"Metadata/plate_1.gcode.md5", whole(sum.hex)},
                                 {"Metadata/plate_1.gcode", gathered_text(&gcode)}};
    return write_archive(task, parts, COUNT_OF(parts), writer);
}

oc_status write_gcode_3mf(const Task *task, const Print *print, const Settings *settings, Writer *writer) {
    Task scratch = task_scratch(task);
    oc_status status = pack(&scratch, print, settings, writer);
    arena_free(scratch.arena);
    return status;
}
