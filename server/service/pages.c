#include "service/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

/* A token is hexadecimal: 16 digits of version, 8 of offset, 8 of digest, and for a place among
 * all arcs 8 of the source. */
enum { DEFAULT_PAGE = 10000, VERSION_DIGITS = VERSION_SIZE - 1, TOKEN_DIGITS = 32 };

#define HEXADECIMAL "0123456789abcdef"

size_t page_limit(const call *self, uint32_t asked) {
    return call_limit(asked, DEFAULT_PAGE, self->config->max_nodes);
}

uint64_t page_terms(const hf_list_options *options) {
    uint64_t terms = 0;
    for (size_t i = 0; options->filter && i < options->filter->count; i++) {
        const hf_condition *condition = &options->filter->conditions[i];
        int64_t parts[] = {condition->column->index, condition->test, condition->least,
                           condition->most};
        terms += XXH3_64bits(parts, sizeof parts);
    }
    if (!options->order) return terms;
    uint32_t parts[] = {options->order->index, options->descending};
    return terms + XXH3_64bits(parts, sizeof parts);
}

uint64_t page_direction_terms(const hf_direction *directions, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (directions[i] != directions[0])
            return XXH3_64bits_withSeed(directions, count * sizeof *directions, PAGE_COMMON);
    return 0;
}

static void format_token(const call *self, page_subject subject, uint32_t offset,
                         char token[TOKEN_DIGITS + 1]) {
    uint64_t seed =
        ((uint64_t)offset << 16 | subject.kind << 8 | subject.direction) ^ subject.terms;
    uint32_t digest = (uint32_t)XXH3_64bits_withSeed(subject.bytes, subject.size, seed);
    snprintf(token, TOKEN_DIGITS + 1, "%s%08x%08x", self->source->version, offset, digest);
}

static bool fail_foreign(call *self) {
    bool has_values = self->source->info->columns;
    return FAIL(&self->error, CODE_INVALID_ARGUMENT,
                "\"page_token\" is not from this query; pass back the last reply's token "
                "unchanged, with the same nodes%s",
                has_values ? ", \"order\" and \"where\"" : "");
}

bool page_read_token(call *self, page_subject subject, const char *token, size_t *offset) {
    *offset = 0;
    if (!*token) return true;
    if (strlen(token) != TOKEN_DIGITS || strspn(token, HEXADECIMAL) != TOKEN_DIGITS)
        return fail_foreign(self);
    if (memcmp(token, self->source->version, VERSION_DIGITS) != 0)
        return FAIL(&self->error, CODE_FAILED_PRECONDITION,
                    "\"page_token\" is for another version of graph \"%s\"; start again from the "
                    "first page",
                    self->source->name);
    char expected[TOKEN_DIGITS + 1];
    *offset = strtoull(token + VERSION_DIGITS, NULL, 16) >> 32;
    format_token(self, subject, (uint32_t)*offset, expected);
    return strcmp(token, expected) == 0 || fail_foreign(self);
}

bool page_write_token(call *self, page_subject subject, size_t offset, const hf_page *page,
                      char **token) {
    if (offset + page->count >= page->total) return true;
    *token = call_allocate(self, TOKEN_DIGITS + 1, 1);
    if (*token) format_token(self, subject, (uint32_t)(offset + page->count), *token);
    return *token != NULL;
}

static page_subject subject_of_place(const arc_place *place, uint64_t terms) {
    return (page_subject){PAGE_ARCS, HF_OUT, &place->node, sizeof place->node, terms};
}

bool page_read_place(call *self, uint64_t terms, const char *token, arc_place *place) {
    *place = (arc_place){0};
    if (!*token) return true;
    if (strlen(token) != PAGE_TOKEN_SIZE - 1 || token[strspn(token, HEXADECIMAL)])
        return fail_foreign(self);
    char of_list[TOKEN_DIGITS + 1] = {0};
    memcpy(of_list, token, TOKEN_DIGITS);
    place->node = (uint32_t)strtoul(token + TOKEN_DIGITS, NULL, 16);
    return page_read_token(self, subject_of_place(place, terms), of_list, &place->offset);
}

bool page_write_place(call *self, uint64_t terms, arc_place place, char **token) {
    if (place.node >= self->source->info->nodes) return true;
    *token = call_allocate(self, PAGE_TOKEN_SIZE, 1);
    if (!*token) return false;
    format_token(self, subject_of_place(&place, terms), (uint32_t)place.offset, *token);
    snprintf(*token + TOKEN_DIGITS, PAGE_TOKEN_SIZE - TOKEN_DIGITS, "%08x", place.node);
    return true;
}
