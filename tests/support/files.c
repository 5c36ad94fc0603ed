#include "files.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "require.h"

static char folder[PATH_MAX / 2];

const char *test_folder(void) {
    if (folder[0]) return folder;
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/hyperfast-test-XXXXXX", parent ? parent : "/tmp");
    REQUIRE(mkdtemp(folder), "cannot create %s", folder);
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

void test_remove_folder(void) {
    if (!folder[0]) return;
    REQUIRE(!nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), "cannot remove %s", folder);
    folder[0] = '\0';
}

size_t test_count_files(void) {
    DIR *entries = opendir(test_folder());
    REQUIRE(entries, "cannot list %s", folder);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(entries));)
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    closedir(entries);
    return count;
}

const char *test_path(const char *name) {
    static char paths[16][PATH_MAX];
    static unsigned turn;
    char *path = paths[turn++ % 16];
    snprintf(path, PATH_MAX, "%s/%s", test_folder(), name);
    return path;
}

const char *test_write_file(const char *name, const void *bytes, size_t size) {
    const char *path = test_path(name);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && !fclose(file), "cannot write %s", path);
    return path;
}

uint8_t *test_read_file(const char *path, size_t *size) {
    struct stat status;
    FILE *file = fopen(path, "rb");
    REQUIRE(file && !fstat(fileno(file), &status), "cannot open %s", path);
    *size = (size_t)status.st_size;
    uint8_t *bytes = calloc(*size + 1, 1);
    REQUIRE(bytes && fread(bytes, 1, *size, file) == *size, "cannot read %s", path);
    fclose(file);
    return bytes;
}
