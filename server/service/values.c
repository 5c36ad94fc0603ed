#include "service/values.h"

#include <string.h>

/* A double tells apart all decimals of 15 digits. */
#define LEAST_INEXACT INT64_C(1000000000000000)

/* ---- Requests ---- */

/* A plus that was typed into a URL arrives as a space, as in "at<2020-01-01T09:00+02:00" or
 * "size>1e+6". So a condition that makes no sense with its last space is read with a plus. */
static bool read_condition(call *self, const char *text, hf_condition *condition) {
    size_t length = strlen(text);
    hf_error cause;
    if (hf_condition_parse(self->graph, text, length, condition, &cause) == HF_OK) return true;
    const char *space = strrchr(text, ' ');
    if (space) {
        char *mended = call_copy(self, text);
        if (!mended) return false;
        mended[space - text] = '+';
        if (hf_condition_parse(self->graph, mended, length, condition, NULL) == HF_OK) return true;
    }
    return FAIL_LIBRARY(&self->error, &cause);
}

bool values_read_filter(call *self, char *const *conditions, size_t count,
                        const hf_filter **filter) {
    if (!count) return true;
    if (count > HF_MAX_CONDITIONS)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT, "give at most %d conditions as \"where\"",
                    HF_MAX_CONDITIONS);
    hf_condition *parsed = call_allocate(self, count, sizeof *parsed);
    hf_filter *made = call_allocate(self, 1, sizeof *made);
    if (!parsed || !made) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_condition(self, conditions[i], &parsed[i])) return false;
    *made = (hf_filter){parsed, count};
    *filter = made;
    return true;
}

static bool find_column(call *self, const char *name, const hf_column **column) {
    hf_error cause;
    return call_check(self, hf_column_find(self->graph, name, strlen(name), column, &cause),
                      &cause);
}

bool values_read_columns(call *self, char *const *names, size_t count,
                         const hf_column *const **columns, size_t *column_count) {
    if (!count) return true;
    if (count > HF_MAX_VALUE_COLUMNS)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT,
                    "no graph has more than %d columns; ask for each value once",
                    HF_MAX_VALUE_COLUMNS);
    const hf_column **found = call_allocate(self, count, sizeof(void *));
    if (!found) return false;
    for (size_t i = 0; i < count; i++)
        if (!find_column(self, names[i], &found[i])) return false;
    *columns = found;
    *column_count = count;
    return true;
}

bool values_read_column(call *self, const char *name, const hf_column **column) {
    return !*name || find_column(self, name, column);
}

bool values_read_order(call *self, const char *order, hf_list_options *options) {
    if (!*order) return true;
    options->descending = *order == '-';
    return find_column(self, order + options->descending, &options->order);
}

/* ---- Replies ---- */

char *values_text(call *self, const hf_column *column, int64_t value) {
    char text[HF_MAX_NAME + 1];
    hf_value_text(column, value, text);
    return call_copy(self, text);
}

static bool put_missing(call *self, const hf_values *values, size_t count,
                        Hyperfast__V1__Column *reply) {
    size_t missing = 0;
    for (size_t i = 0; i < count; i++) missing += values->missing[i];
    reply->missing = call_allocate(self, missing, sizeof *reply->missing);
    if (!reply->missing) return false;
    for (uint32_t i = 0; reply->n_missing < missing; i++)
        if (values->missing[i]) reply->missing[reply->n_missing++] = i;
    return true;
}

static bool put_numbers(call *self, const hf_column *column, const hf_values *values, size_t count,
                        Hyperfast__V1__Column *reply) {
    reply->n_numbers = count;
    reply->numbers = call_allocate(self, count, sizeof *reply->numbers);
    for (size_t i = 0; reply->numbers && i < count; i++)
        reply->numbers[i] = values->missing[i] ? 0 : hf_value_number(column, values->integers[i]);
    return reply->numbers != NULL;
}

static bool put_integers(call *self, const hf_values *values, size_t count,
                         Hyperfast__V1__Column *reply) {
    reply->n_integers = count;
    reply->integers = call_allocate(self, count, sizeof *reply->integers);
    if (reply->integers && count)
        memcpy(reply->integers, values->integers, count * sizeof *reply->integers);
    return reply->integers != NULL;
}

static bool put_labels(call *self, const hf_column *column, const hf_values *values, size_t count,
                       Hyperfast__V1__Column *reply) {
    reply->n_labels = count;
    reply->labels = call_allocate(self, count, sizeof *reply->labels);
    if (!reply->labels) return false;
    for (size_t i = 0; i < count; i++) {
        reply->labels[i] = values->missing[i] ? "" : values_text(self, column, values->integers[i]);
        if (!reply->labels[i]) return false;
    }
    return true;
}

static bool put_entries(call *self, const hf_column *column, const hf_values *values, size_t count,
                        Hyperfast__V1__Column *reply) {
    if (column->type == HF_TYPE_LABEL) return put_labels(self, column, values, count, reply);
    if (column->type == HF_TYPE_INTEGER || column->type == HF_TYPE_TIME)
        return put_integers(self, values, count, reply);
    bool rounds = count && column->type == HF_TYPE_DECIMAL &&
                  (column->most >= LEAST_INEXACT || column->least <= -LEAST_INEXACT);
    return put_numbers(self, column, values, count, reply) &&
           (!rounds || put_integers(self, values, count, reply));
}

bool values_put(call *self, value_table table, Hyperfast__V1__Column ***columns, size_t *count) {
    if (!table.column_count) return true;
    *count = table.column_count;
    *columns = call_allocate(self, table.column_count, sizeof(void *));
    if (!*columns) return false;
    for (size_t c = 0; c < table.column_count; c++) {
        const hf_column *column = table.columns[c];
        const hf_values *values = table.count ? &table.values[c] : &(hf_values){0};
        Hyperfast__V1__Column *reply = call_new(self, &hyperfast__v1__column__descriptor);
        if (!reply) return false;
        (*columns)[c] = reply;
        reply->name = call_copy(self, column->name); /* the reply may outlive its snapshot */
        reply->type = (char *)hf_type_name(column->type);
        reply->scale = column->scale;
        if (!reply->name || !put_missing(self, values, table.count, reply) ||
            !put_entries(self, column, values, table.count, reply))
            return false;
    }
    return true;
}
