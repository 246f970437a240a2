// Reading files, and decoding their text.
#include "support/harness.h"
#include "support/mesh_files.h"

#include <string.h>

#define BYTES(literal) ((Bytes){literal, sizeof(literal) - 1})

static void every_encoding_becomes_utf8(void **state) {
    const Task *task = *state;
    const Bytes forms[] = {BYTES("pot \xE2\x82\xAC\n"),
                           BYTES("\xEF\xBB\xBFpot \xE2\x82\xAC\r\n"),
                           BYTES("pot \x80\r"),
                           BYTES("\xFF\xFEp\0o\0t\0 \0\xAC\x20\r\0\n\0"),
                           BYTES("\0p\0o\0t\0 \x20\xAC\0\n"),
                           BYTES("p\0\0\0o\0\0\0t\0\0\0 \0\0\0\xAC\x20\0\0\n\0\0\0")};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Bytes text = text_decode(task->arena, forms[i]);
        assert_string_equal(text.at, "pot \xE2\x82\xAC\n");
        assert_int_equal(text.size, 8);
    }
}

static void surrogates_join_and_a_lone_one_is_replaced(void **state) {
    const Task *task = *state;
    Bytes amphora_then_half = BYTES("\xFE\xFF\xD8\x3C\xDF\xFA\xD8\x3C");
    assert_string_equal(text_decode(task->arena, amphora_then_half).at, "\xF0\x9F\x8F\xBA\xEF\xBF\xBD");
}

static void users_text_cannot_start_a_new_line(void **state) {
    const Task *task = *state;
    assert_string_equal(text_one_line(task->arena, "a\nG28\rM84\xE2\x80\xA8x\xC2\x85y\x1B"), "a G28 M84 x y ");
    // An overlong line feed is no UTF-8, so it is two letters of Windows-1252.
    assert_string_equal(text_one_line(task->arena, "\xC0\x8A"), "\xC3\x80\xC5\xA0");
}

static void file_is_read_whole_up_to_its_limit(void **state) {
    const Task *task = *state;
    Bytes bytes;
    assert_ok(task, file_read(task, "include/onecoil.h", 1 << 20, &bytes));
    assert_memory_equal(bytes.at + bytes.size - 7, "#endif\n", 7);
    size_t size = bytes.size;
    assert_ok(task, file_read(task, "include/onecoil.h", size, &bytes));
    assert_int_equal(file_read(task, "include/onecoil.h", size - 1, &bytes), OC_ERROR_LIMIT);
    assert_int_equal(file_read(task, "/dev/zero", 1 << 20, &bytes), OC_ERROR_LIMIT);
}

static void folder_and_missing_file_are_named(void **state) {
    const Task *task = *state;
    Bytes bytes;
    assert_int_equal(file_read(task, "include", 1 << 20, &bytes), OC_ERROR_FILE);
    assert_non_null(strstr(task->journal->error, "include is a folder"));
    assert_int_equal(file_read(task, "no\nsuch.stl", 1 << 20, &bytes), OC_ERROR_FILE);
    assert_non_null(strstr(task->journal->error, "no such.stl"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_becomes_utf8),        TEST(surrogates_join_and_a_lone_one_is_replaced),
        TEST(users_text_cannot_start_a_new_line), TEST(file_is_read_whole_up_to_its_limit),
        TEST(folder_and_missing_file_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
