// The data of a PLY file: text, or binary in either byte order.
#include "mesh/formats/ply.h"
#include "mesh/formats/formats.h"

typedef struct {
    PlyHeader header;
    Scanner data;
    Soup *soup;
} Ply;

static oc_status fail_as_cut_off(const Task *task) {
    return FAIL(task, OC_ERROR_FORMAT,
                "the file is cut off: it holds less than its header claims; export or download it again");
}

static double decode_binary(const char *at, PlyType type, bool is_big_endian) {
    uint64_t bits = 0;
    for (int i = 0; i < type.size; i++) bits = bits << 8 | (unsigned char)at[is_big_endian ? i : type.size - 1 - i];
    if (type.kind == PLY_REAL) return type.size == 4 ? (FloatBits){(uint32_t)bits}.number : (DoubleBits){bits}.number;
    bool is_negative = type.kind == PLY_SIGNED && (unsigned char)at[is_big_endian ? 0 : type.size - 1] >= 0x80;
    return is_negative ? (double)bits - ldexp(1, 8 * type.size) : (double)bits;
}

// With no `value` it is passed over, and in text may be anything: "nan" is common in normals.
static oc_status read_value(const Task *task, Ply *ply, PlyType type, double *value) {
    Scanner *data = &ply->data;
    if (ply->header.encoding == PLY_TEXT) {
        scan_past_line_ends(data);
        return (value ? scan_number(data, value) : scan_word(data).size > 0) ? OC_OK
                                                                             : scan_fail(task, data, "a number");
    }
    if (data->end - data->at < type.size) return fail_as_cut_off(task);
    if (value) *value = decode_binary(data->at, type, ply->header.encoding == PLY_BIG_ENDIAN);
    data->at += type.size;
    return OC_OK;
}

static oc_status read_integer(const Task *task, Ply *ply, PlyType type, int64_t *integer) {
    double value = 0;
    TRY(read_value(task, ply, type, &value));
    if (!(fabs(value) <= UINT32_MAX) || value != (double)(int64_t)value)
        return FAIL(task, OC_ERROR_FORMAT, "%g cannot be a count or an index; export the model again", value);
    *integer = (int64_t)value;
    return OC_OK;
}

// Each index makes a triangle with the two before it; -1 starts a new strip.
static oc_status read_strips(const Task *task, Ply *ply, PlyType type, int64_t count) {
    int64_t last[3] = {-1, -1, -1};
    for (int64_t i = 0; i < count; i++) {
        last[0] = last[1], last[1] = last[2];
        TRY(read_integer(task, ply, type, &last[2]));
        if (last[0] == -1 || last[1] == -1 || last[2] == -1) continue;
        for (int k = 0; k < 3; k++) TRY(soup_add_corner(task, ply->soup, last[k], ply->header.vertex_count));
        TRY(soup_end_face(task, ply->soup));
    }
    return OC_OK;
}

static oc_status read_list(const Task *task, Ply *ply, const PlyProperty *property) {
    int64_t count, vertex;
    TRY(read_integer(task, ply, property->count_type, &count));
    if (count < 0) return FAIL(task, OC_ERROR_FORMAT, "a list has a negative length; export the model again");
    if (property->use == PLY_STRIP) return read_strips(task, ply, property->type, count);
    for (int64_t i = 0; i < count; i++) {
        if (property->use == PLY_FACE) {
            TRY(read_integer(task, ply, property->type, &vertex));
            TRY(soup_add_corner(task, ply->soup, vertex, ply->header.vertex_count));
        } else {
            TRY(read_value(task, ply, property->type, NULL));
        }
    }
    return soup_end_face(task, ply->soup);
}

static oc_status read_record(const Task *task, Ply *ply, const PlyElement *element) {
    double at[3] = {0};
    bool is_vertex = false;
    for (int i = 0; i < element->properties.count; i++) {
        const PlyProperty *property = &element->properties.at[i];
        is_vertex |= property->use <= PLY_Z;
        if (property->count_type.size)
            TRY(read_list(task, ply, property));
        else
            TRY(read_value(task, ply, property->type, property->use <= PLY_Z ? &at[property->use] : NULL));
    }
    return is_vertex ? soup_add_vertex(task, ply->soup, (Vec3){at[PLY_X], at[PLY_Y], at[PLY_Z]}) : OC_OK;
}

static oc_status read_records(const Task *task, Ply *ply, const PlyElement *element) {
    if (!element->properties.count) return OC_OK;
    if (element->count > ply->data.end - ply->data.at) return fail_as_cut_off(task);
    if (word_is(element->name, "face")) TRY(check_model_counts(task, 0, (uint64_t)element->count));
    bool is_text = ply->header.encoding == PLY_TEXT;
    const char *noun = is_text ? "line" : word_quoted(task->arena, element->name);
    for (int64_t i = 0; i < element->count; i++)
        TRY_AT(task, noun, is_text ? ply->data.line : i, read_record(task, ply, element));
    return OC_OK;
}

oc_status read_ply(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "ply";
    Ply ply = {.data = scanner_new(bytes), .soup = soup};
    TRY_AT(task, "line", ply.data.line, read_ply_header(task, &ply.data, &ply.header));
    for (int e = 0; e < ply.header.elements.count; e++) TRY(read_records(task, &ply, &ply.header.elements.at[e]));
    return OC_OK;
}
