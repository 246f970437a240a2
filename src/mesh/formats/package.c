// The libraries' handles are not arena memory, so all that may allocate while one is open runs under task_run.
#include "mesh/formats/package.h"

#include "mesh/formats/limits.h"

#include <ctype.h>
#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { CHUNK_SIZE = 1 << 18, NAME_SIZE = 512, TAG_NAME_SIZE = 32, NAMESPACE_END = ' ', MAX_NAMESPACES = 32 };

typedef struct {
    const char *name; // as plain_name gives it
    int part;
} Entry;

struct Package {
    zip_t *archive;
    size_t size;
    Entry *entries; // by name
    int entry_count;
    uint64_t packed, unpacked; // bytes of the parts parsed so far
    oc_status (*body)(const Task *, Package *, void *);
    void *data;
};

// ---- The archive

static oc_status fail_in_archive(const Task *task, zip_error_t *error) {
    if (zip_error_code_zip(error) == ZIP_ER_MEMORY)
        return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    return FAIL(task, OC_ERROR_FORMAT, "the 3MF archive is cut off or damaged (%s); export or download it again",
                zip_error_strerror(error));
}

static void plain_name(const char *name, char plain[NAME_SIZE]) {
    while (*name == '/' || *name == '\\' || (name[0] == '.' && name[1] == '/')) name++;
    int length = 0;
    for (; *name && length < NAME_SIZE - 1; name++) {
        int c = (unsigned char)*name;
        if (c == '%' && isxdigit((unsigned char)name[1]) && isxdigit((unsigned char)name[2])) {
            c = (int)strtol((char[]){name[1], name[2], 0}, NULL, 16);
            name += 2;
        }
        plain[length++] = (char)(c == '\\' ? '/' : tolower(c));
    }
    plain[length] = 0;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static oc_status use_archive(const Task *task, void *data) {
    Package *package = data;
    zip_int64_t count = zip_get_num_entries(package->archive, 0);
    if (count > MAX_3MF_PARTS)
        return FAIL(task, OC_ERROR_LIMIT, "the 3MF archive is past the limit of %d files; export fewer objects",
                    MAX_3MF_PARTS);
    package->entry_count = (int)count;
    package->entries = NEW(task->arena, Entry, count);
    for (int part = 0; part < count; part++) {
        const char *name = zip_get_name(package->archive, (zip_uint64_t)part, 0);
        if (!name) return fail_in_archive(task, zip_get_error(package->archive));
        char plain[NAME_SIZE];
        plain_name(name, plain);
        package->entries[part] = (Entry){arena_string(task->arena, plain), part};
    }
    qsort(package->entries, (size_t)count, sizeof(Entry), compare_names);
    return package->body(task, package, package->data);
}

oc_status package_use(const Task *task, Bytes bytes, oc_status (*body)(const Task *, Package *, void *), void *data) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, &error);
    Package package = {.size = bytes.size, .body = body, .data = data};
    package.archive = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    oc_status status = package.archive ? task_run(task, use_archive, &package) : fail_in_archive(task, &error);
    if (package.archive)
        zip_discard(package.archive); // and the source with it
    else
        zip_source_free(source);
    zip_error_fini(&error);
    return status;
}

int package_part_count(const Package *package) { return package->entry_count; }

int package_find(const Package *package, const char *name) {
    char plain[NAME_SIZE];
    plain_name(name, plain);
    const Entry *entry =
        bsearch(&(Entry){plain, 0}, package->entries, (size_t)package->entry_count, sizeof(Entry), compare_names);
    return entry ? entry->part : -1;
}

// Judges by the sizes that the archive states, so that a bomb is refused unopened. Unpacking then holds it to them.
static oc_status admit_part(const Task *task, Package *package, const zip_stat_t *facts) {
    if (facts->size > MAX_MODEL_BYTES - package->unpacked)
        return FAIL(task, OC_ERROR_LIMIT, "the 3MF unpacks to more than the limit of %d MiB; simplify the model",
                    MAX_MODEL_BYTES >> 20);
    package->unpacked += facts->size;
    package->packed += facts->comp_size < package->size ? facts->comp_size : package->size;
    if (package->packed > package->size) package->packed = package->size;
    if (package->unpacked > MAX_3MF_FREELY_PACKED && package->unpacked > MAX_3MF_PACKING * package->packed)
        return FAIL(task, OC_ERROR_LIMIT,
                    "the 3MF unpacks to more than the limit of %d times its size, which no real model does; "
                    "export it again",
                    MAX_3MF_PACKING);
    return OC_OK;
}

oc_status package_read_start(const Task *task, Package *package, int part, size_t limit, Bytes *bytes) {
    zip_stat_t facts;
    if (zip_stat_index(package->archive, (zip_uint64_t)part, 0, &facts) != 0)
        return fail_in_archive(task, zip_get_error(package->archive));
    const size_t size = facts.size < limit ? (size_t)facts.size : limit;
    char *buffer = NEW(task->arena, char, size);
    zip_file_t *file = zip_fopen_index(package->archive, (zip_uint64_t)part, 0);
    if (!file) return fail_in_archive(task, zip_get_error(package->archive));
    const zip_int64_t got = zip_fread(file, buffer, size);
    oc_status status = got < 0 ? fail_in_archive(task, zip_file_get_error(file)) : OC_OK;
    zip_fclose(file);
    *bytes = (Bytes){buffer, got < 0 ? 0 : (size_t)got};
    return status;
}

// ---- XML

typedef struct XmlNamespaces {
    struct {
        char prefix[TAG_NAME_SIZE], address[NAME_SIZE / 2];
    } at[MAX_NAMESPACES];
    int count;
} XmlNamespaces;

typedef struct {
    const Task *task;
    zip_file_t *file;
    uint64_t size; // as the archive states it
    XML_Parser parser;
    XmlHandler handler;
    void *data;
    oc_status status; // of the first handler that failed
    XmlTag tag;
    char root_namespace[NAME_SIZE];
    XmlNamespaces namespaces;
    char word[TAG_NAME_SIZE]; // of the text since the last opening tag
    int word_length;
    char open[MAX_3MF_NESTING + 1][TAG_NAME_SIZE]; // the names of the open elements, from 1
    int depth, foreign_depth;                      // the second counts open elements that are being left out
} Parse;

static const char *local_name(const char *name) {
    const char *end = strrchr(name, NAMESPACE_END);
    return end ? end + 1 : name;
}

const char *xml_attribute(const XmlTag *tag, const char *name) {
    const char *qualified = NULL;
    for (const char **attribute = tag->attributes; *attribute; attribute += 2)
        if (**attribute == *name && strcmp(*attribute, name) == 0) return attribute[1];
    for (const char **attribute = tag->attributes; *attribute && !qualified; attribute += 2)
        if (strcmp(local_name(*attribute), name) == 0) qualified = attribute[1];
    return qualified;
}

const char *xml_namespace(const XmlTag *tag, Bytes prefix) {
    for (int i = 0; i < tag->namespaces->count; i++) {
        const char *known = tag->namespaces->at[i].prefix;
        if (strlen(known) == prefix.size && memcmp(known, prefix.at, prefix.size) == 0)
            return tag->namespaces->at[i].address;
    }
    return NULL;
}

static void XMLCALL on_namespace(void *data, const char *prefix, const char *address) {
    Parse *parse = data;
    XmlNamespaces *known = &parse->namespaces;
    if (parse->depth || !prefix || !address || known->count == MAX_NAMESPACES) return;
    (void)snprintf(known->at[known->count].prefix, sizeof known->at->prefix, "%s", prefix);
    (void)snprintf(known->at[known->count].address, sizeof known->at->address, "%s", address);
    known->count++;
}

static void stop(Parse *parse, oc_status status) {
    parse->status = status;
    XML_StopParser(parse->parser, XML_FALSE);
}

static oc_status handle_tag(const Task *task, void *data) {
    Parse *parse = data;
    if (parse->depth + parse->foreign_depth >= MAX_3MF_NESTING)
        return FAIL(task, OC_ERROR_LIMIT, "XML elements nest past the limit of %d deep; export the model again",
                    MAX_3MF_NESTING);
    const char *name = parse->tag.name, *local = local_name(name);
    size_t prefix = (size_t)(local - name) < NAME_SIZE ? (size_t)(local - name) : NAME_SIZE - 1;
    if (parse->depth == 0) memcpy(parse->root_namespace, name, prefix);
    if (parse->foreign_depth || parse->root_namespace[prefix] || memcmp(parse->root_namespace, name, prefix) != 0) {
        parse->foreign_depth++;
        return OC_OK;
    }
    parse->tag.name = local;
    parse->tag.parent = parse->open[parse->depth++];
    const char *kept = strlen(local) < TAG_NAME_SIZE ? local : "?";
    memcpy(parse->open[parse->depth], kept, strlen(kept) + 1);
    return parse->handler(task, &parse->tag, parse->data);
}

// The handler has a task_run of its own, so that a failed allocation does not jump through expat.
static void XMLCALL on_start(void *data, const char *name, const char **attributes) {
    Parse *parse = data;
    parse->tag = (XmlTag){name, NULL, attributes, &parse->namespaces};
    parse->word_length = 0;
    oc_status status = task_run(parse->task, handle_tag, parse);
    if (status != OC_OK) stop(parse, status);
}

static bool is_in_metadata(const Parse *parse) {
    return !parse->foreign_depth && strcmp(parse->open[parse->depth], "metadata") == 0;
}

static void XMLCALL on_text(void *data, const char *text, int length) {
    Parse *parse = data;
    for (int i = 0; i < length && parse->word_length < TAG_NAME_SIZE - 1; i++)
        if ((unsigned char)text[i] > ' ') parse->word[parse->word_length++] = text[i];
}

static oc_status handle_text(const Task *task, void *data) {
    Parse *parse = data;
    parse->word[parse->word_length] = 0;
    const char *attributes[] = {"value", parse->word, NULL};
    return parse->handler(task, &(XmlTag){XML_TEXT, "metadata", attributes, &parse->namespaces}, parse->data);
}

static void XMLCALL on_end(void *data, const char *name) {
    Parse *parse = data;
    (void)name;
    if (parse->status != OC_OK) return; // expat still ends an empty element whose start failed
    if (parse->word_length && is_in_metadata(parse)) {
        oc_status status = task_run(parse->task, handle_text, parse);
        if (status != OC_OK) stop(parse, status);
    }
    if (parse->foreign_depth)
        parse->foreign_depth--;
    else
        parse->depth--;
}

// 3MF forbids a DTD, whose entities could expand without end.
static void XMLCALL on_doctype(void *data, const char *name, const char *system, const char *id, int has_subset) {
    Parse *parse = data;
    (void)name, (void)system, (void)id, (void)has_subset;
    stop(parse, FAIL(parse->task, OC_ERROR_FORMAT, "3MF does not allow a DOCTYPE; export the model again"));
}

// All that matters in a model is ASCII, so any code page may be read as Latin-1.
static int XMLCALL on_unknown_encoding(void *data, const char *name, XML_Encoding *encoding) {
    (void)data, (void)name;
    for (int byte = 0; byte < COUNT_OF(encoding->map); byte++) encoding->map[byte] = byte;
    return XML_STATUS_OK;
}

static oc_status fail_in_xml(const Task *task, const Parse *parse) {
    enum XML_Error error = XML_GetErrorCode(parse->parser);
    unsigned long line = XML_GetCurrentLineNumber(parse->parser);
    if (parse->status != OC_OK) return FAIL(task, parse->status, "line %lu: %s", line, task->journal->error);
    if (error == XML_ERROR_NO_MEMORY) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    return FAIL(task, OC_ERROR_FORMAT, "line %lu: the XML is cut off or broken (%s); export the model again", line,
                XML_ErrorString(error));
}

static oc_status feed_parser(const Task *task, void *data) {
    Parse *parse = data;
    int room = parse->size < CHUNK_SIZE ? (int)parse->size + 1 : CHUNK_SIZE;
    for (uint64_t total = 0, parsed = 0;;) {
        char *buffer = XML_GetBuffer(parse->parser, room);
        if (!buffer) return fail_in_xml(task, parse);
        zip_int64_t got = zip_fread(parse->file, buffer, (zip_uint64_t)room);
        if (got < 0) return fail_in_archive(task, zip_file_get_error(parse->file));
        total += (uint64_t)got;
        if (total > parse->size)
            return FAIL(task, OC_ERROR_FORMAT, "it unpacks to more than the archive states; export the model again");
        if (XML_ParseBuffer(parse->parser, (int)got, got == 0) != XML_STATUS_OK) return fail_in_xml(task, parse);
        if (got == 0) return OC_OK;
        XML_Index reached = XML_GetCurrentByteIndex(parse->parser); // -1 while expat waits for a tag's end
        if (reached > 0) parsed = (uint64_t)reached;
        if (total - parsed > MAX_3MF_TAG_BYTES)
            return FAIL(task, OC_ERROR_LIMIT, "an XML tag is past the limit of %d MiB; export the model again",
                        MAX_3MF_TAG_BYTES >> 20);
        task_poll(task);
    }
}

static oc_status parse_file(const Task *task, Parse *parse) {
    parse->parser = XML_ParserCreateNS(NULL, NAMESPACE_END);
    if (!parse->parser) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    XML_SetUserData(parse->parser, parse);
    XML_SetElementHandler(parse->parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse->parser, on_text);
    XML_SetStartNamespaceDeclHandler(parse->parser, on_namespace);
    XML_SetStartDoctypeDeclHandler(parse->parser, on_doctype);
    XML_SetUnknownEncodingHandler(parse->parser, on_unknown_encoding, NULL);
    oc_status status = task_run(task, feed_parser, parse);
    XML_ParserFree(parse->parser);
    return status;
}

oc_status package_parse(const Task *task, Package *package, int part, XmlHandler handler, void *data) {
    zip_stat_t facts;
    if (zip_stat_index(package->archive, (zip_uint64_t)part, 0, &facts) != 0)
        return fail_in_archive(task, zip_get_error(package->archive));
    TRY(admit_part(task, package, &facts));
    Parse parse = {.task = task, .size = facts.size, .handler = handler, .data = data};
    parse.file = zip_fopen_index(package->archive, (zip_uint64_t)part, 0);
    if (!parse.file) return fail_in_archive(task, zip_get_error(package->archive));
    oc_status status = parse_file(task, &parse);
    zip_fclose(parse.file);
    if (status == OC_OK) return OC_OK;
    return FAIL(task, status, "%.100s: %s", text_one_line(task->arena, facts.name), task->journal->error);
}
