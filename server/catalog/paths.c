#include "catalog/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/text.h"

bool graph_name_check(const char *name, failure *error) {
    size_t length = strlen(name);
    bool ok = length && length <= GRAPH_NAME_MAX && name[0] != '.' && text_is_valid(name, length);
    for (const char *at = name; ok && *at; at++)
        ok = (unsigned char)*at >= 0x20 && *at != 0x7F && *at != '/' && *at != '\\';
    return ok || FAIL(error, CODE_INVALID_ARGUMENT,
                      "\"%.200s\" cannot name a graph: use 1 to %d bytes of UTF-8 with no leading "
                      "dot, slash, backslash or control character",
                      name, GRAPH_NAME_MAX);
}

static size_t stem_length(const char *entry) {
    const char *dot = strrchr(entry, '.');
    return dot && strcmp(dot, ".hfg") == 0 ? (size_t)(dot - entry) : strlen(entry);
}

bool graph_name_of(const char *path, char name[GRAPH_NAME_MAX + 1], failure *error) {
    const char *slash = strrchr(path, '/'), *entry = slash ? slash + 1 : path;
    char stem[NAME_MAX + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)stem_length(entry), entry);
    if (!graph_name_check(stem, error)) return false;
    memcpy(name, stem, strlen(stem) + 1);
    return true;
}

bool path_is_graph_file(const char *entry) {
    return entry[0] != '.' && entry[stem_length(entry)] != '\0';
}

bool path_join(char path[PATH_MAX], const char *folder, const char *name, const char *ending,
               failure *error) {
    size_t length = strlen(folder);
    const char *slash = length && folder[length - 1] == '/' ? "" : "/";
    if (snprintf(path, PATH_MAX, "%s%s%s%s", folder, slash, name, ending) < PATH_MAX) return true;
    errno = ENAMETOOLONG;
    return FAIL_SYSTEM(error, "name a file in", folder);
}

void path_folder(const char *path, char folder[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder, PATH_MAX, "%.*s", (int)(slash + 1 - path), path);
    else
        snprintf(folder, PATH_MAX, ".");
}

void path_sync_folder(const char *path) {
    char folder[PATH_MAX];
    path_folder(path, folder);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0) return;
    fsync(fd);
    close(fd);
}
