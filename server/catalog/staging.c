#include "catalog/staging.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/log.h"
#include "base/text.h"

#define FOLDER_PREFIX ".hyperfastd-upload-"

enum { START_BYTES = 4096 };

struct staging {
    catalog *graphs;
    char subject[32], storing_in[48], storing_of[48]; /* for messages */
    char name[GRAPH_NAME_MAX + 1];
    char folder[PATH_MAX], received[PATH_MAX];
    DIR *lock; /* on `folder`; the kernel lifts it when the process dies */
    int fd;
    uint64_t size;
};

/* NULL if it cannot be opened, or if another upload holds it. */
static DIR *lock_folder(const char *folder) {
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (fd < 0) return NULL;
    bool held = flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    DIR *lock = held ? NULL : fdopendir(fd);
    if (!lock) close(fd);
    return lock;
}

static void remove_folder(const char *folder, DIR *lock) {
    for (const struct dirent *item; lock && (item = readdir(lock));)
        unlinkat(dirfd(lock), item->d_name, 0);
    rmdir(folder);
    if (lock) closedir(lock);
}

void staging_clear_leftovers(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing) return;
    for (const struct dirent *item; (item = readdir(listing));) {
        char path[PATH_MAX];
        failure ignored;
        if (!text_after(item->d_name, FOLDER_PREFIX)) continue;
        DIR *lock = path_join(path, folder, item->d_name, "", &ignored) ? lock_folder(path) : NULL;
        if (!lock) continue;
        remove_folder(path, lock);
        LOG("info", "cleared", LOG_TEXT("path", path));
    }
    closedir(listing);
}

static bool create_files(staging *upload, const char *name, failure *error) {
    char destination[PATH_MAX], parent[PATH_MAX], folder[PATH_MAX];
    if (!catalog_path_for(upload->graphs, name, destination, error)) return false;
    snprintf(upload->name, sizeof upload->name, "%s", name);
    path_folder(destination, parent);
    if (!path_join(folder, parent, FOLDER_PREFIX, "XXXXXX", error)) return false;
    if (!mkdtemp(folder)) return FAIL_SYSTEM(error, upload->storing_in, parent);
    memcpy(upload->folder, folder, sizeof folder);
    upload->lock = lock_folder(folder);
    if (!upload->lock) return FAIL_SYSTEM(error, upload->storing_in, parent);
    if (!path_join(upload->received, folder, "received", "", error)) return false;
    upload->fd = open(upload->received, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return upload->fd >= 0 || FAIL_SYSTEM(error, upload->storing_in, parent);
}

staging *staging_open(catalog *graphs, const char *name, const char *noun, failure *error) {
    staging *upload = calloc(1, sizeof *upload);
    if (!upload) return (void)FAIL_MEMORY(error), NULL;
    upload->graphs = graphs;
    upload->fd = -1;
    snprintf(upload->subject, sizeof upload->subject, "the %s", noun);
    snprintf(upload->storing_in, sizeof upload->storing_in, "store the %s in", noun);
    snprintf(upload->storing_of, sizeof upload->storing_of, "store the %s of", noun);
    if (create_files(upload, name, error)) return upload;
    staging_close(upload);
    return NULL;
}

void staging_close(staging *upload) {
    if (!upload) return;
    if (upload->fd >= 0) close(upload->fd);
    if (upload->folder[0]) remove_folder(upload->folder, upload->lock);
    free(upload);
}

/* Spares the disk the rest of a file that is of another kind. */
static bool check_start(const staging *upload, failure *error) {
    uint64_t start[START_BYTES / sizeof(uint64_t)];
    if (pread(upload->fd, start, sizeof start, 0) != sizeof start) return true;
    hf_graph *graph = NULL;
    hf_error cause;
    hf_status status = hf_open_memory(start, sizeof start, upload->subject, 0, &graph, &cause);
    hf_close(graph);
    return status != HF_NOT_HFG || FAIL(error, CODE_INVALID_ARGUMENT, "%s", cause.message);
}

bool staging_write(staging *upload, const char *bytes, size_t size, failure *error) {
    bool completes_start = upload->size < START_BYTES && upload->size + size >= START_BYTES;
    while (size) {
        ssize_t written = write(upload->fd, bytes, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return FAIL_SYSTEM(error, upload->storing_of, upload->name);
        bytes += written;
        size -= (size_t)written;
        upload->size += (uint64_t)written;
    }
    return !completes_start || check_start(upload, error);
}

bool staging_expect(const staging *upload, uint64_t size, failure *error) {
    struct statvfs disk;
    if (fstatvfs(upload->fd, &disk) != 0 || !disk.f_blocks || size <= disk.f_bfree * disk.f_frsize)
        return true;
    errno = ENOSPC;
    return FAIL_SYSTEM(error, upload->storing_of, upload->name);
}

/* A limited conversion makes glibc map every large block, which would slow large replies. These are
 * the values that glibc itself comes to after blocks as large as a conversion's. */
static void keep_large_blocks(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    malloc_trim(0);
#endif
}

/* One at a time, so that the setting bounds them all. It verifies the archive as it reads it. */
static hf_status convert(const staging *upload, const hf_graph *archive, const settings *config,
                         const char *path, hf_error *cause) {
    static pthread_mutex_t converting = PTHREAD_MUTEX_INITIALIZER;
    hf_compress_options options;
    hf_compress_options_init(&options);
    if (hf_graph_info(archive)->model == HF_MODEL_FAST) options.model = HF_MODEL_FAST;
    options.threads = (unsigned)config->workers;
    options.workspace = (hf_workspace){config->convert_memory_bytes, upload->folder};
    pthread_mutex_lock(&converting);
    hf_status status = hf_convert(archive, path, &options, cause);
    keep_large_blocks();
    pthread_mutex_unlock(&converting);
    return status;
}

/* The library names the file by its path, which means nothing to the client. */
static bool fail_upload(const staging *upload, const hf_error *cause, failure *error) {
    failure_from_library(error, cause);
    const char *text = cause->message, *path = strstr(text, upload->received);
    failure_set(
        error, error->code == CODE_DATA_LOSS ? CODE_INVALID_ARGUMENT : error->code, "%.*s%s%s%s",
        path ? (int)(path - text) : 0, text, path ? upload->subject : "",
        path ? path + strlen(upload->received) : text,
        cause->status == HF_LIMIT
            ? "; convert it before uploading, or raise the server's \"convert_memory_bytes\""
            : "");
    return false;
}

/* Leaves in `staged` the path of a verified random-access file. The library maps the upload, so
 * that it can release the pages that it has read. Only the daemon's user can enter the folder, so
 * nobody truncates the file meanwhile. */
static bool prepare(staging *upload, const settings *config, char staged[PATH_MAX], arrival *how,
                    failure *error) {
    if (!path_join(staged, upload->folder, "converted", "", error)) return false;
    if (fsync(upload->fd) != 0) return FAIL_SYSTEM(error, upload->storing_of, upload->name);
    hf_graph *graph;
    hf_error cause;
    hf_status status = hf_open(upload->received, HF_OPEN_RELEASE_PAGES, &graph, &cause);
    if (status == HF_OK && hf_graph_info(graph)->archive) {
        version_from_checksum(hf_graph_info(graph)->checksum, how->origin);
        status = convert(upload, graph, config, staged, &cause);
    } else if (status == HF_OK) {
        status = hf_verify(graph, (unsigned)config->workers, NULL, &cause);
        memcpy(staged, upload->received, PATH_MAX);
    }
    hf_close(graph);
    how->unusable = status != HF_OK && status != HF_IO && status != HF_NO_MEMORY;
    return status == HF_OK || fail_upload(upload, &cause, error);
}

bool staging_publish(staging *upload, const settings *config, arrival *how, failure *error) {
    char staged[PATH_MAX];
    how->staged = staged;
    bool ok = prepare(upload, config, staged, how, error) &&
              catalog_publish(upload->graphs, upload->name, how, error);
    how->staged = NULL;
    return ok;
}
