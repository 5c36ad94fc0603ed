#include <criterion/criterion.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/output.h"
#include "files.h"

TestSuite(output, .fini = test_remove_folder);

static void replace(const char *path, bool commit) {
    hf_output output;
    cr_assert_eq(hf_output_open(&output, path, NULL), HF_OK);
    cr_assert_eq(hf_output_write(&output, "new", 3, NULL), HF_OK);
    cr_assert_eq(commit ? hf_output_commit(&output, NULL) : hf_output_sync(&output, NULL), HF_OK);
    hf_output_close(&output);
}

static void expect_content(const char *path, const char *expected) {
    size_t size;
    char *content = (char *)test_read_file(path, &size);
    cr_assert_str_eq(content, expected);
    free(content);
}

Test(output, nothing_changes_without_a_commit) {
    const char *path = test_write_file("file", "old", 3);
    replace(path, false);
    expect_content(path, "old");
    cr_assert_eq(test_count_files(), 1);
}

Test(output, a_replaced_file_keeps_its_mode_and_its_links) {
    const char *path = test_write_file("file", "old", 3), *link = test_path("link");
    cr_assert_eq(chmod(path, 0600), 0);
    cr_assert_eq(symlink(path, link), 0);
    replace(link, true);
    expect_content(path, "new");
    struct stat status;
    cr_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
    cr_assert(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
}
