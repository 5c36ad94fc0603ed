#include "source/origins.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"

enum { MARKS_IN_MEMORY = 256 << 10, NAME_SHOWN = 240 };

typedef struct hf_origin mark;

hf_origins hf_origins_begin(const char *temp) {
    return (hf_origins){.marks = {.most_tail = MARKS_IN_MEMORY, .temp = temp}};
}

void hf_origins_free(hf_origins *origins) {
    hf_spool_free(&origins->marks);
    hf_buffer_free(&origins->names);
}

hf_status hf_origins_at_file(hf_origins *origins, const char *name, hf_error *error) {
    size_t at = origins->names.size, length = strlen(name);
    size_t skipped = length - hf_min(length, NAME_SHOWN);
    while ((name[skipped] & 0xc0) == 0x80) skipped++;
    hf_buffer_append(&origins->names, name + skipped, length - skipped + 1);
    if (origins->names.failed) return HF_FAIL_MEMORY(error);
    origins->file = at + 1;
    origins->line = 0;
    return HF_OK;
}

static uint64_t line_after(mark from, uint64_t arc) {
    return from.line ? from.line + (arc - from.arc) : 0;
}

hf_status hf_origins_add(hf_origins *origins, hf_error *error) {
    mark here = {origins->arcs++, origins->file, origins->line}, *last = &origins->last_mark;
    if (here.file == last->file && here.line == line_after(*last, here.arc)) return HF_OK;
    *last = here;
    return hf_spool_write(&origins->marks, &here, sizeof here, error);
}

static mark mark_for(const hf_origins *origins, uint64_t arc) {
    if (arc == origins->arcs) return (mark){arc, origins->file, origins->line};
    mark found = {0}, probe;
    for (uint64_t low = 0, high = hf_spool_size(&origins->marks) / sizeof probe; low < high;) {
        uint64_t middle = low + (high - low) / 2;
        if (hf_spool_read(&origins->marks, middle * sizeof probe, &probe, sizeof probe, NULL))
            return (mark){0};
        if (probe.arc <= arc)
            found = probe, low = middle + 1;
        else
            high = middle;
    }
    return found;
}

hf_origin_text hf_origin_of(const hf_origins *origins, uint64_t arc) {
    hf_origin_text origin;
    mark from = mark_for(origins, arc);
    const char *name = from.file ? (const char *)origins->names.bytes + from.file - 1 : NULL;
    if (!name)
        snprintf(origin.text, sizeof origin.text, "arc %" PRIu64, arc + 1);
    else if (from.line)
        snprintf(origin.text, sizeof origin.text, "%s, line %" PRIu64, name, line_after(from, arc));
    else
        snprintf(origin.text, sizeof origin.text, "%s", name);
    return origin;
}
