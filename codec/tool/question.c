#include "question.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(MAX_REPEATS >= HF_MAX_CONDITIONS && MAX_REPEATS >= HF_MAX_VALUE_COLUMNS,
               "a list holds all that its option allows");

static hf_status find_nodes(question *ask, const char **ids, hf_error *error) {
    ask->nodes = calloc(ask->count + 1, sizeof *ask->nodes);
    if (!ask->nodes) return out_of_memory(error);
    for (size_t i = 0; i < ask->count; i++) {
        hf_status status = hf_find(ask->graph, ids[i], strlen(ids[i]), &ask->nodes[i], error);
        if (status == HF_OK) continue;
        if (status != HF_NOT_FOUND || !ask->skip_unknown) return status;
        ask->nodes[i] = HF_NO_NODE;
        notice("skipped \"%s\", which is not in the graph", ids[i]);
    }
    return HF_OK;
}

static hf_status find_columns(question *ask, hf_error *error) {
    const char *weight = ask->weight_name;
    hf_status status =
        weight ? hf_column_find(ask->graph, weight, strlen(weight), &ask->weight, error) : HF_OK;
    for (size_t i = 0; i < ask->values.count && status == HF_OK; i++) {
        const char *name = ask->values.words[i];
        status = hf_column_find(ask->graph, name, strlen(name), &ask->columns[i], error);
    }
    for (size_t i = 0; i < ask->where.count && status == HF_OK; i++) {
        const char *text = ask->where.words[i];
        status = hf_condition_parse(ask->graph, text, strlen(text), &ask->conditions[i], error);
    }
    ask->all_conditions = (hf_filter){ask->conditions, ask->where.count};
    ask->filter = ask->where.count ? &ask->all_conditions : NULL;
    return status;
}

int pose(const invocation *call, question *ask, answerer *answer) {
    hf_error error;
    ask->count = call->count - 1;
    hf_status status = hf_open(call->words[0], 0, &ask->graph, &error);
    if (status == HF_OK) status = find_columns(ask, &error);
    if (status == HF_OK) status = find_nodes(ask, call->words + 1, &error);
    if (status == HF_OK) status = hf_query_new(NULL, &ask->query, &error);
    if (ask->null) table_use_nul();
    if (status == HF_OK) status = answer(ask, &error);
    table_end();
    hf_query_free(ask->query);
    hf_close(ask->graph);
    free(ask->nodes);
    return finish(status, &error);
}

bool keep_known_nodes(question *ask) {
    size_t known = 0;
    for (size_t i = 0; i < ask->count; i++)
        if (ask->nodes[i] != HF_NO_NODE) ask->nodes[known++] = ask->nodes[i];
    ask->count = known;
    return known;
}

void print_id(const question *ask, uint32_t node) {
    char id[HF_MAX_NAME + 1];
    fwrite(id, 1, hf_id_text(ask->graph, node, id), table_cell());
}

void print_values(const question *ask, const hf_values *values, size_t index) {
    char text[HF_MAX_NAME + 1];
    for (size_t c = 0; c < ask->values.count; c++) {
        FILE *cell = table_cell();
        if (!values[c].missing[index])
            fwrite(text, 1, hf_value_text(ask->columns[c], values[c].integers[index], text), cell);
    }
}

number_text show_number(double number) {
    number_text shown;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(shown.text, sizeof shown.text, "%.*g", digits, number);
        if (strtod(shown.text, NULL) == number) break;
    }
    return shown;
}
