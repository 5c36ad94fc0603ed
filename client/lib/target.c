#include "target.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "error.h"

/* The name is hidden and does not end in .hfg, so a daemon that watches the folder ignores it. */
static bool name_file(hf_target *target) {
    uint64_t chance;
    if (getrandom(&chance, sizeof chance, 0) < 0) return false;
    char name[sizeof target->temporary], nameless[32];
    snprintf(name, sizeof name, ".pull-%016" PRIx64, chance);
    if (target->fd < 0) {
        target->fd = openat(target->folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (target->fd < 0) return false;
    } else {
        snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", target->fd);
        if (linkat(AT_FDCWD, nameless, target->folder, name, AT_SYMLINK_FOLLOW) != 0) return false;
    }
    memcpy(target->temporary, name, sizeof name);
    return true;
}

static bool open_file(hf_target *target, const char *path) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT) return false;
    if (exists && !S_ISREG(old.st_mode)) {
        target->fd = open(path, O_WRONLY | O_CLOEXEC);
        return target->fd >= 0;
    }
    if (exists && !realpath(path, target->path)) return false;
    if (!exists) snprintf(target->path, sizeof target->path, "%s", path);

    char copy[sizeof target->path];
    target->folder =
        open(dirname(memcpy(copy, target->path, sizeof copy)), O_DIRECTORY | O_CLOEXEC);
    if (target->folder < 0) return false;
    /* A file with no name leaves nothing behind, even after kill -9. Naming it needs /proc. */
    if (access("/proc/self/fd", X_OK) == 0)
        target->fd = openat(target->folder, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (target->fd < 0 && !name_file(target)) return false;
    if (exists) fchmod(target->fd, old.st_mode & 0777);
    return true;
}

hf_client_code hf_target_open(hf_target *target, const char *path, hf_client_error *error) {
    *target = (hf_target){.fd = -1, .folder = -1};
    if (open_file(target, path)) return HF_CLIENT_OK;
    return FAIL(error, HF_CLIENT_IO, "cannot write %s: %s", path, strerror(errno));
}

hf_client_code hf_target_publish(hf_target *target, hf_client_error *error) {
    if (target->folder < 0) return HF_CLIENT_OK;
    if (fsync(target->fd) != 0 || (!*target->temporary && !name_file(target)) ||
        renameat(target->folder, target->temporary, AT_FDCWD, target->path) != 0)
        return FAIL(error, HF_CLIENT_IO, "cannot write %s: %s", target->path, strerror(errno));
    *target->temporary = '\0';
    fsync(target->folder);
    return HF_CLIENT_OK;
}

void hf_target_close(hf_target *target) {
    if (*target->temporary) unlinkat(target->folder, target->temporary, 0);
    if (target->fd >= 0) close(target->fd);
    if (target->folder >= 0) close(target->folder);
}
