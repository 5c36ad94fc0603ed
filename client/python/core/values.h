/* The arrays in which a query gives its columns. */
#ifndef HF_PYTHON_VALUES_H
#define HF_PYTHON_VALUES_H

#include "arguments.h"

typedef struct value_arrays {
    const selection *chosen;
    PyObject *arrays[HF_MAX_VALUE_COLUMNS][2];
    void *items[HF_MAX_VALUE_COLUMNS]; /* doubles for decimals and floats, and else integers */
    bool *missing[HF_MAX_VALUE_COLUMNS];
} value_arrays;

bool new_value_arrays(call *self, const selection *chosen, size_t arcs, value_arrays *made);

/* Puts `count` arcs' values, one hf_values for each column, at arc `at`. It needs no GIL. */
void put_values(const value_arrays *made, size_t at, const hf_values *values, size_t count);

/* A new list with a pair for each column: its items, and which are missing. */
PyObject *list_values(const value_arrays *made);

#endif
