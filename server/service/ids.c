#include "service/ids.h"

#include <inttypes.h>

#include "base/text.h"

void ids_fail_unknown(const call *self, const char *id, failure *error) {
    failure_set(error, CODE_NOT_FOUND,
                "graph \"%s\" has no node \"%.200s\"; Search finds ids by prefix",
                self->source->name, id);
}

bool ids_find(call *self, const char *parameter, const char *id, uint32_t *node) {
    hf_status status = hf_find(self->graph, id, strlen(id), node, NULL);
    if (status == HF_OK) return true;
    if (!*id)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT, "give a node's id as \"%s\"", parameter);
    ids_fail_unknown(self, id, &self->error);
    return false;
}

char *ids_text(call *self, id_list ids, size_t index) {
    if (ids.text_count) return ids.texts[index];
    char *text = call_allocate(self, TEXT_NUMBER_SIZE, 1);
    if (text) text_from_number(ids.integers[index], text);
    return text;
}

static bool check_count(call *self, id_list ids) {
    size_t count = ids.text_count + ids.integer_count;
    if (ids.text_count && ids.integer_count)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT,
                    "give \"nodes\" or \"integer_nodes\", not both");
    return count <= self->config->max_batch ||
           FAIL(&self->error, CODE_RESOURCE_EXHAUSTED,
                "%zu nodes are more than the server's \"max_batch\" of %" PRIu64
                "; split the request",
                count, self->config->max_batch);
}

uint32_t *ids_find_any(call *self, id_list ids, size_t *count) {
    *count = ids.text_count + ids.integer_count;
    uint32_t *nodes = check_count(self, ids) ? call_allocate(self, *count, sizeof *nodes) : NULL;
    for (size_t i = 0; nodes && i < *count; i++) {
        hf_status status =
            ids.text_count
                ? hf_find(self->graph, ids.texts[i], strlen(ids.texts[i]), &nodes[i], NULL)
                : hf_find_integer(self->graph, ids.integers[i], &nodes[i], NULL);
        if (status != HF_OK) nodes[i] = HF_NO_NODE;
    }
    return nodes;
}

static bool skip_or_fail(call *self, const char *id, skipped_ids skipped) {
    if (!id) return false;
    if (skipped.texts)
        (*skipped.texts)[(*skipped.count)++] = (char *)id;
    else
        ids_fail_unknown(self, id, &self->error);
    return skipped.texts != NULL;
}

uint32_t *ids_find_known(call *self, id_list ids, skipped_ids skipped, hf_direction *directions,
                         size_t *count) {
    size_t given;
    uint32_t *nodes = ids_find_any(self, ids, &given);
    if (!nodes) return NULL;
    if (!given) {
        failure_set(&self->error, CODE_INVALID_ARGUMENT,
                    "give at least one id, as \"node\" in a URL or in the list \"nodes\"");
        return NULL;
    }
    if (skipped.texts && !(*skipped.texts = call_allocate(self, given, sizeof(char *))))
        return NULL;
    *count = 0;
    for (size_t i = 0; i < given; i++) {
        if (nodes[i] != HF_NO_NODE) {
            if (directions) directions[*count] = directions[i];
            nodes[(*count)++] = nodes[i];
        } else if (!skip_or_fail(self, ids_text(self, ids, i), skipped)) {
            return NULL;
        }
    }
    return nodes;
}

/* A slice at a time, so that long names meet the arena's limit before they take up memory. */
static bool put_names(call *self, const uint32_t *nodes, size_t count, char **names) {
    enum { SLICE = 256 };
    for (size_t start = 0; start < count; start += SLICE) {
        size_t length = count - start < SLICE ? count - start : SLICE;
        const hf_text *texts;
        hf_error cause;
        hf_status status =
            hf_id_texts(self->graph, self->space->query, nodes + start, length, &texts, &cause);
        if (!call_check(self, status, &cause)) return false;
        for (size_t i = 0; i < length; i++) {
            names[start + i] = arena_copy(&self->space->memory, texts[i].bytes, texts[i].length);
            if (!names[start + i]) return call_fail_size(self);
        }
    }
    return true;
}

bool ids_put(call *self, const uint32_t *nodes, size_t count, id_field field) {
    if (!count) return true;
    if (self->source->info->id_kind == HF_IDS_NAME) {
        *field.text_count = count;
        *field.texts = call_allocate(self, count, sizeof(char *));
        return *field.texts && put_names(self, nodes, count, *field.texts);
    }
    *field.integer_count = count;
    *field.integers = call_allocate(self, count, sizeof(uint64_t));
    if (*field.integers) hf_id_integers(self->graph, nodes, count, *field.integers);
    return *field.integers != NULL;
}
