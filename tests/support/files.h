/* Scratch files. Each function aborts if it fails. */
#ifndef HF_TESTS_FILES_H
#define HF_TESTS_FILES_H

#include <stddef.h>
#include <stdint.h>

/* A folder of this process's own, which test_remove_folder removes with all that it holds. Name
 * that as a suite's `.fini`. */
const char *test_folder(void);
void test_remove_folder(void);
size_t test_count_files(void);

/* The path of `name` in the folder. The last 16 results stay valid. */
const char *test_path(const char *name);

/* Writes a file in the folder and returns its path. */
const char *test_write_file(const char *name, const void *bytes, size_t size);

/* The caller frees the bytes. A NUL follows them, and is not counted. */
uint8_t *test_read_file(const char *path, size_t *size);

#endif
