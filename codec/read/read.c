/* Plain edge lists. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/error.h"
#include "input/builder.h"

static hf_status read_lines(FILE *file, const char *path, hf_builder *builder, hf_error *error) {
    char line[2 * HF_MAX_NAME + 256];
    while (fgets(line, sizeof line, file)) {
        if (line[0] == '#' || line[0] == '%') continue;
        hf_word ids[2];
        const char *next = line;
        for (int i = 0; i < 2; i++) {
            next += strspn(next, " \t");
            ids[i] = (hf_word){next, strcspn(next, " \t\r\n")};
            next += ids[i].length;
        }
        if (ids[0].length)
            HF_TRY(hf_builder_add_words(builder, ids[1].length ? HF_ITEM_ARC : HF_ITEM_NODE, ids,
                                        error));
    }
    return ferror(file) ? HF_FAIL(error, HF_IO, "cannot read %s", path) : HF_OK;
}

hf_status hf_read(const char *const *paths, size_t count, const hf_read_options *options,
                  hf_input **input, hf_error *error) {
    hf_builder builder = {0};
    hf_status status = HF_OK;
    for (size_t i = 0; i < count && status == HF_OK; i++) {
        FILE *file = strcmp(paths[i], "-") ? fopen(paths[i], "r") : stdin;
        status = file ? read_lines(file, paths[i], &builder, error)
                      : HF_FAIL(error, HF_IO, "cannot read %s: %s", paths[i], strerror(errno));
        if (file && file != stdin) fclose(file);
    }
    uint64_t merged;
    if (status == HF_OK)
        status = hf_builder_assemble(&builder, options && options->undirected == HF_YES,
                                     options ? options->threads : 0, input, &merged, error);
    hf_builder_clear(&builder);
    return status;
}
