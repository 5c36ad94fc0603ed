/* What the package hands over, in the library's terms. The package has checked the user's own
 * arguments, and _core.pyi gives each tuple's members. */
#ifndef HF_PYTHON_ARGUMENTS_H
#define HF_PYTHON_ARGUMENTS_H

#include "call.h"

typedef struct node_array {
    const uint32_t *items;
    size_t count;
} node_array;

bool take_nodes(call *self, PyObject *array, node_array *nodes);

/* Strings lie all over the heap, so loops fetch the one this far ahead. */
enum { AHEAD = 8 };

/* Ids, or one column's values. */
typedef struct cells {
    const void *words;    /* of 8 bytes each; or NULL */
    const hf_text *texts; /* otherwise. None is empty. */
    size_t count;
} cells;

/* From an array, or from a list of str and None that nobody changes or frees during their use. */
bool take_cells(call *self, PyObject *object, cells *taken);

/* Which arcs a query reads, what it gives of them, and what it may spend. */
typedef struct selection {
    hf_direction direction;
    hf_filter filter;
    const hf_column *columns[HF_MAX_VALUE_COLUMNS];
    size_t column_count;
    const hf_column *order, *weight;
    bool descending;
    hf_condition conditions[HF_MAX_CONDITIONS];
} selection;

/* Also sets the budget of the call's query. */
bool take_selection(call *self, PyObject *tuple, selection *chosen);

/* A converter for PyArg_Parse: a str, the bytes of a path, or None for NULL. */
int optional_text(PyObject *object, void *text);

#endif
