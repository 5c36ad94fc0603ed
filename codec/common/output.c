#include "common/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/error.h"
#include "common/memory.h"

enum { NAME_TRIES = 1000 };

static hf_status fail(const hf_output *output, hf_error *error) {
    const char *name = strcmp(output->path, "-") ? output->path : "standard output";
    if (errno == ENOMEM) return HF_FAIL_MEMORY(error);
    return HF_FAIL(error, HF_IO, "cannot write %s: %s", name, strerror(errno));
}

static int open_folder(const char *path, int flags) {
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX] = ".";
    if (slash) snprintf(folder, sizeof folder, "%.*s", (int)(slash - path + 1), path);
    return open(folder, flags | O_CLOEXEC, 0666);
}

/* Gives the open file a hidden name beside the target, or creates a file with such a name. */
static bool name_temporary(hf_output *output) {
    const char *slash = strrchr(output->path, '/');
    int folder = slash ? (int)(slash - output->path + 1) : 0;
    size_t size = (size_t)folder + 64;
    char *name = hf_array(size, 1), link[32];
    if (!name) return errno = ENOMEM, false;
    snprintf(link, sizeof link, "/proc/self/fd/%d", output->fd);
    for (int try = 0; try < NAME_TRIES; try++) {
        snprintf(name, size, "%.*s.hyperfast-%d-%d.tmp", folder, output->path, getpid(), try);
        if (output->fd >= 0
                ? linkat(AT_FDCWD, link, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0
                : (output->fd = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0) {
            output->temporary = name;
            return true;
        }
        if (errno != EEXIST) break;
    }
    free(name);
    return false;
}

static bool open_target(hf_output *output, const struct stat *old) {
    if (!strcmp(output->path, "-")) {
        output->direct = true;
        output->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (old && !S_ISREG(old->st_mode)) {
        output->direct = true;
        output->fd = open(output->path, O_WRONLY | O_CLOEXEC);
    } else {
        if (access("/proc/self/fd", X_OK) == 0)
            output->fd = open_folder(output->path, O_TMPFILE | O_RDWR);
        if (output->fd < 0 && !name_temporary(output)) return false;
        if (old) fchmod(output->fd, old->st_mode & 0777);
    }
    return output->fd >= 0;
}

hf_status hf_output_open(hf_output *output, const char *path, hf_error *error) {
    /* A link stays a link: the file it leads to is replaced. */
    struct stat old;
    char resolved[PATH_MAX];
    bool exists = strcmp(path, "-") != 0 && stat(path, &old) == 0;
    struct stat link;
    if (exists && S_ISREG(old.st_mode) && lstat(path, &link) == 0 && S_ISLNK(link.st_mode) &&
        realpath(path, resolved))
        path = resolved;
    size_t size = strlen(path) + 1;
    *output = (hf_output){.fd = -1, .path = hf_array(size, 1)};
    if (!output->path) return HF_FAIL_MEMORY(error);
    memcpy(output->path, path, size);
    if (open_target(output, exists ? &old : NULL)) return HF_OK;
    hf_status status = fail(output, error);
    hf_output_close(output);
    return status;
}

hf_status hf_output_write(hf_output *output, const void *bytes, size_t size, hf_error *error) {
    for (const char *next = bytes; size;) {
        ssize_t written = write(output->fd, next, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return fail(output, error);
        next += written;
        size -= (size_t)written;
    }
    return HF_OK;
}

hf_status hf_output_sync(hf_output *output, hf_error *error) {
    if (output->direct) return HF_OK;
    if (fsync(output->fd) == 0 && (output->temporary || name_temporary(output))) return HF_OK;
    return fail(output, error);
}

hf_status hf_output_commit(hf_output *output, hf_error *error) {
    if (output->direct) return HF_OK;
    HF_TRY(hf_output_sync(output, error));
    if (rename(output->temporary, output->path) != 0) return fail(output, error);
    free(output->temporary);
    output->temporary = NULL;
    int folder = open_folder(output->path, O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return HF_OK;
}

void hf_output_close(hf_output *output) {
    if (!output->path) return;
    if (output->fd >= 0) close(output->fd);
    if (output->temporary) unlink(output->temporary);
    free(output->temporary);
    free(output->path);
    *output = (hf_output){0};
}
