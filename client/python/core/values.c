#include "values.h"

static bool has_numbers(const hf_column *column) {
    return column->type == HF_TYPE_DECIMAL || column->type == HF_TYPE_FLOAT;
}

bool new_value_arrays(call *self, const selection *chosen, size_t arcs, value_arrays *made) {
    made->chosen = chosen;
    for (size_t c = 0; c < chosen->column_count; c++) {
        dtype type = has_numbers(chosen->columns[c]) ? FLOAT64 : INT64;
        made->items[c] = new_array(self, arcs, type, &made->arrays[c][0]);
        made->missing[c] = made->items[c] ? new_array(self, arcs, BOOL, &made->arrays[c][1]) : NULL;
        if (!made->missing[c]) return false;
    }
    return true;
}

void put_values(const value_arrays *made, size_t at, const hf_values *values, size_t count) {
    for (size_t c = 0; count && c < made->chosen->column_count; c++) {
        const hf_column *column = made->chosen->columns[c];
        const int64_t *integers = values[c].integers;
        double *numbers = made->items[c];
        memcpy(made->missing[c] + at, values[c].missing, count);
        if (has_numbers(column))
            for (size_t i = 0; i < count; i++)
                numbers[at + i] = hf_value_number(column, integers[i]);
        else
            memcpy((int64_t *)made->items[c] + at, integers, count * sizeof *integers);
    }
}

PyObject *list_values(const value_arrays *made) {
    PyObject *list = PyList_New((Py_ssize_t)made->chosen->column_count);
    for (size_t c = 0; list && c < made->chosen->column_count; c++) {
        PyObject *pair = PyTuple_Pack(2, made->arrays[c][0], made->arrays[c][1]);
        if (pair)
            PyList_SET_ITEM(list, c, pair);
        else
            Py_CLEAR(list);
    }
    return list;
}
