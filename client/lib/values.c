#include "values.h"

#include <string.h>

#include "error.h"

enum { MAX_SCALE = 18 };

/* ---- Requests ---- */

hf_client_code hf_request_select(ProtobufCMessage *request, const hf_client_selection *selection,
                                 void *reply, hf_client_error *error) {
    if (!selection) return HF_CLIENT_OK;
    TRY(hf_reply_check_reserved(selection->reserved, sizeof selection->reserved, reply, error));
    const struct {
        const char *name;
        const void *value; /* as the request holds it */
        size_t size, count;
    } members[] = {
        {"values", &selection->values, sizeof(void *), selection->value_count},
        {"where", &selection->where, sizeof(void *), selection->where_count},
        {"order", &selection->order, sizeof(void *), selection->order != NULL},
        {"weight", &selection->weight, sizeof(void *), selection->weight != NULL},
        {"skip_unknown", &(protobuf_c_boolean){1}, sizeof(protobuf_c_boolean),
         selection->skip_unknown},
    };
    for (size_t i = 0; i < sizeof members / sizeof *members; i++) {
        if (!members[i].count) continue;
        const ProtobufCFieldDescriptor *field =
            protobuf_c_message_descriptor_get_field_by_name(request->descriptor, members[i].name);
        if (!field)
            return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                        "this query takes no `%s`; leave it out of the selection", members[i].name);
        memcpy((char *)request + field->offset, members[i].value, members[i].size);
        if (field->label == PROTOBUF_C_LABEL_REPEATED)
            *(size_t *)((char *)request + field->quantifier_offset) = members[i].count;
    }
    return HF_CLIENT_OK;
}

/* ---- Replies ---- */

static bool is_type(const Hyperfast__V1__Column *message, const char *type) {
    return strcmp(message->type, type) == 0;
}

/* A type of a later release may use any of the arrays. */
static bool has_entries(const Hyperfast__V1__Column *message, size_t count) {
    bool numbers = is_type(message, "decimal") || is_type(message, "float") || message->n_numbers;
    bool integers = is_type(message, "integer") || is_type(message, "time") || message->n_integers;
    bool labels = is_type(message, "label") || message->n_labels;
    return (!numbers || message->n_numbers == count) &&
           (!integers || message->n_integers == count) && (!labels || message->n_labels == count) &&
           (numbers || integers || labels || !count);
}

static bool fill_column(void *reply, const Hyperfast__V1__Column *message, size_t count,
                        hf_client_column *column) {
    bool *missing = hf_reply_allocate(reply, count, sizeof *missing);
    if (!missing) return false;
    for (size_t i = 0; i < message->n_missing; i++) {
        if (message->missing[i] >= count) return false;
        missing[message->missing[i]] = true;
    }
    *column = (hf_client_column){.name = message->name,
                                 .type = message->type,
                                 .scale = message->scale,
                                 .count = count,
                                 .missing = missing,
                                 .numbers = message->numbers,
                                 .integers = message->integers,
                                 .labels = (const char *const *)message->labels};
    return has_entries(message, count) && message->scale <= MAX_SCALE;
}

bool hf_reply_columns(void *reply, Hyperfast__V1__Column *const *messages, size_t count,
                      size_t entries, hf_client_columns *columns) {
    if (!count) return true;
    hf_client_column *items;
    *columns = (hf_client_columns){count, hf_reply_table(reply, count, sizeof *items, &items)};
    if (!columns->items) return false;
    for (size_t i = 0; i < count; i++)
        if (!fill_column(reply, messages[i], entries, &items[i])) return false;
    return true;
}
