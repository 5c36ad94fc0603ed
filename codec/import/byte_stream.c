#include "import/byte_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/bits.h"
#include "common/error.h"
#include "import/own_output.h"

enum { CHUNK = 1 << 16 };

hf_status hf_byte_stream_read(hf_byte_stream *stream, void *bytes, size_t size, size_t *got,
                              hf_error *error) {
    *got = hf_min(size, stream->head_size - stream->head_used);
    memmove(bytes, stream->head + stream->head_used, *got);
    stream->head_used += *got;
    while (*got < size && !stream->ended) {
        size_t pulled = 0;
        HF_TRY(stream->pull(stream, (char *)bytes + *got, size - *got, &pulled, error));
        stream->ended = !pulled;
        *got += pulled;
    }
    return HF_OK;
}

hf_status hf_byte_stream_peek(hf_byte_stream *stream, hf_error *error) {
    size_t got;
    HF_TRY(hf_byte_stream_read(stream, stream->head, sizeof stream->head, &got, error));
    stream->head_size = got;
    return HF_OK;
}

hf_status hf_byte_stream_read_all(hf_byte_stream *stream, const hf_workspace *workspace,
                                  hf_whole_file *file, hf_error *error) {
    static const char padding[HF_TEXT_PADDING];
    char chunk[CHUNK];
    file->spool = hf_spool_for_input(workspace);
    for (size_t got = CHUNK; got == CHUNK; file->size += got) {
        HF_TRY(hf_byte_stream_read(stream, chunk, CHUNK, &got, error));
        HF_TRY(hf_spool_write(&file->spool, chunk, got, error));
    }
    void *bytes;
    HF_TRY(hf_spool_write(&file->spool, padding, sizeof padding, error));
    HF_TRY(hf_spool_map(&file->spool, &bytes, error));
    file->bytes = bytes;
    return HF_OK;
}

void hf_whole_file_free(hf_whole_file *file) {
    hf_spool_free(&file->spool);
    *file = (hf_whole_file){0};
}

hf_status hf_byte_stream_drain(hf_byte_stream *stream, hf_error *error) {
    char bytes[1 << 12];
    for (size_t got = 1; got;)
        HF_TRY(hf_byte_stream_read(stream, bytes, sizeof bytes, &got, error));
    return HF_OK;
}

static hf_status pull_memory(hf_byte_stream *stream, void *bytes, size_t size, size_t *got,
                             hf_error *error) {
    (void)error;
    hf_word *left = stream->state;
    *got = hf_min(size, left->length);
    if (!*got) return HF_OK;
    memcpy(bytes, left->text, *got);
    *left = (hf_word){left->text + *got, left->length - *got};
    return HF_OK;
}

hf_byte_stream hf_memory_stream(const char *name, hf_word *bytes) {
    return (hf_byte_stream){
        .name = name, .path = hf_word_of(name), .pull = pull_memory, .state = bytes};
}

hf_status hf_fail_to_read(const char *name, hf_error *error) {
    if (errno == ENOMEM) return HF_FAIL_MEMORY(error);
    return HF_FAIL(error, HF_IO, "cannot read %s: %s", name, strerror(errno));
}

hf_status hf_fail_damaged(const hf_byte_stream *stream, const char *kind, const char *reason,
                          hf_error *error) {
    return HF_FAIL(error, HF_BAD_INPUT, "%s: the %s data is cut off or damaged (%s)", stream->name,
                   kind, reason ? reason : "it ends early");
}

static hf_status pull_file(hf_byte_stream *stream, void *bytes, size_t size, size_t *got,
                           hf_error *error) {
    hf_file *file = stream->state;
    ssize_t count;
    do count = read(file->fd, bytes, size);
    while (count < 0 && errno == EINTR);
    if (count < 0) return hf_fail_to_read(stream->name, error);
    *got = (size_t)count;
    file->done += *got;
    return hf_checkpoint(file->observer, "reading", file->done,
                         file->done > file->total ? 0 : file->total, error);
}

hf_status hf_file_open(hf_file *file, const char *path, const hf_observer *observer,
                       hf_error *error) {
    bool standard = !strcmp(path, "-");
    *file = (hf_file){.stream = {.name = standard ? "standard input" : path,
                                 .path = hf_word_of(path),
                                 .pull = pull_file,
                                 .state = file},
                      .observer = observer};
    file->fd =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (file->fd < 0) return hf_fail_to_read(file->stream.name, error);
    struct stat status;
    if (fstat(file->fd, &status) == 0 && S_ISREG(status.st_mode)) file->total = status.st_size;
    return HF_OK;
}

void hf_file_close(hf_file *file) {
    close(file->fd);
}
