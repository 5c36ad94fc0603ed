#include "arguments.h"

bool take_nodes(call *self, PyObject *array, node_array *nodes) {
    const Py_buffer *view = view_array(self, array, sizeof *nodes->items);
    if (view) *nodes = (node_array){view->buf, (size_t)view->len / sizeof *nodes->items};
    return view;
}

static bool take_text(PyObject *object, hf_text *text) {
    Py_ssize_t length = 0;
    text->bytes = object == Py_None ? "" : PyUnicode_AsUTF8AndSize(object, &length);
    text->length = (size_t)length;
    return text->bytes;
}

bool take_cells(call *self, PyObject *object, cells *taken) {
    if (!PyList_Check(object)) {
        const Py_buffer *view = view_array(self, object, sizeof(uint64_t));
        if (view) *taken = (cells){view->buf, NULL, (size_t)view->len / sizeof(uint64_t)};
        return view;
    }
    size_t count = (size_t)PyList_GET_SIZE(object);
    hf_text *texts = new_block(self, count, sizeof *texts);
    for (size_t i = 0; texts && i < count; i++) {
        if (i + AHEAD < count) __builtin_prefetch(PyList_GET_ITEM(object, i + AHEAD));
        if (!take_text(PyList_GET_ITEM(object, i), &texts[i])) return false;
    }
    *taken = (cells){NULL, texts, count};
    return texts;
}

static bool take_column(call *self, PyObject *name, const hf_column **column) {
    hf_text text;
    *column = NULL;
    return name == Py_None || (take_text(name, &text) &&
                               check(self, hf_column_find(self->graph, text.bytes, text.length,
                                                          column, &self->error)));
}

static bool count_items(PyObject *tuple, size_t most, const char *what, size_t *count) {
    *count = (size_t)PyTuple_GET_SIZE(tuple);
    if (*count > most) PyErr_Format(PyExc_ValueError, "a query takes at most %zu %s", most, what);
    return *count <= most;
}

static bool take_filter(call *self, PyObject *where, selection *chosen) {
    chosen->filter.conditions = chosen->conditions;
    if (!count_items(where, HF_MAX_CONDITIONS, "conditions", &chosen->filter.count)) return false;
    for (size_t i = 0; i < chosen->filter.count; i++) {
        hf_text text;
        if (!take_text(PyTuple_GET_ITEM(where, i), &text) ||
            !check(self, hf_condition_parse(self->graph, text.bytes, text.length,
                                            &chosen->conditions[i], &self->error)))
            return false;
    }
    return true;
}

bool take_selection(call *self, PyObject *tuple, selection *chosen) {
    PyObject *where, *values, *order, *weight;
    int direction, descending;
    hf_budget budget = {.cancelled = interrupted, .context = self};
    if (!PyArg_Parse(tuple, "(iO!O!OpO(KKK))", &direction, &PyTuple_Type, &where, &PyTuple_Type,
                     &values, &order, &descending, &weight, &budget.nodes, &budget.arcs,
                     &budget.nanoseconds) ||
        !count_items(values, HF_MAX_VALUE_COLUMNS, "columns", &chosen->column_count))
        return false;
    hf_query_set_budget(self->query, &budget);
    chosen->direction = (hf_direction)direction;
    chosen->descending = descending;
    for (size_t c = 0; c < chosen->column_count; c++)
        if (!take_column(self, PyTuple_GET_ITEM(values, c), &chosen->columns[c])) return false;
    return take_filter(self, where, chosen) && take_column(self, order, &chosen->order) &&
           take_column(self, weight, &chosen->weight);
}

int optional_text(PyObject *object, void *text) {
    return PyArg_Parse(object, PyBytes_Check(object) ? "y" : "z", text);
}
