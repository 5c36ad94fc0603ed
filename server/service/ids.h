/* Between the ids in messages and the library's nodes. */
#ifndef SERVER_SERVICE_IDS_H
#define SERVER_SERVICE_IDS_H

#include "service/call.h"

/* A request's field of ids and its integer twin. */
typedef struct id_list {
    char **texts;
    const uint64_t *integers;
    size_t text_count, integer_count;
} id_list;

#define ID_LIST(request)                                                                           \
    ((id_list){(request)->nodes, (request)->integer_nodes, (request)->n_nodes,                     \
               (request)->n_integer_nodes})

/* A reply's field of ids and its integer twin. */
typedef struct id_field {
    char ***texts;
    uint64_t **integers;
    size_t *text_count, *integer_count;
} id_field;

#define ID_FIELD(reply, name)                                                                      \
    ((id_field){&(reply)->name, &(reply)->integer_##name, &(reply)->n_##name,                      \
                &(reply)->n_integer_##name})

/* `parameter` names the field in an error. */
bool ids_find(call *self, const char *parameter, const char *id, uint32_t *node);

/* The nodes, in the arena, or NULL. An unknown id becomes HF_NO_NODE. */
uint32_t *ids_find_any(call *self, id_list ids, size_t *count);

/* A reply's field for the ids that were left out, or all NULL if none may be. */
typedef struct skipped_ids {
    char ***texts;
    size_t *count;
} skipped_ids;

#define SKIPPED_IDS(request, reply)                                                                \
    ((request)->skip_unknown ? (skipped_ids){&(reply)->unknown, &(reply)->n_unknown}               \
                             : (skipped_ids){0})

/* The same, but there must be an id, and one that is unknown is skipped or else an error.
 * `directions`, if not NULL, has an entry for each id, and loses those of the skipped ones. */
uint32_t *ids_find_known(call *self, id_list ids, skipped_ids skipped, hf_direction *directions,
                         size_t *count);

/* Id `index` as text, in the arena, or NULL. */
char *ids_text(call *self, id_list ids, size_t index);

void ids_fail_unknown(const call *self, const char *id, failure *error);

/* Fills whichever twin suits the graph. */
bool ids_put(call *self, const uint32_t *nodes, size_t count, id_field field);

#endif
