/* Lists, degrees, single arcs and intersections. */
#include "methods.h"
#include "values.h"

typedef struct batch {
    selection chosen;
    node_array nodes;
    hf_page *pages;
    hf_values *values;
    bool too_long; /* for the budget's nodes */
} batch;

static bool read_batch(call *self, PyObject *arguments, batch *lists) {
    PyObject *nodes, *tuple;
    Py_ssize_t offset = 0, limit = 0;
    selection *chosen = &lists->chosen;
    if (!PyArg_ParseTuple(arguments, "OO|nn", &nodes, &tuple, &offset, &limit) ||
        !take_nodes(self, nodes, &lists->nodes) || !take_selection(self, tuple, chosen))
        return false;
    size_t count = lists->nodes.count;
    lists->pages = new_block(self, count, sizeof *lists->pages);
    lists->values = new_block(self, count * chosen->column_count, sizeof *lists->values);
    if (!lists->pages || !lists->values) return false;
    hf_list_options options = {.direction = chosen->direction,
                               .descending = chosen->descending,
                               .offset = (size_t)offset,
                               .limit = (size_t)limit,
                               .filter = &chosen->filter,
                               .order = chosen->order,
                               .columns = chosen->columns,
                               .column_count = chosen->column_count};
    release_gil(self);
    hf_status status = hf_select(self->graph, self->query, lists->nodes.items, count, &options,
                                 lists->pages, lists->values, &self->error);
    lists->too_long = status == HF_LIMIT && hf_query_spent(self->query)->cut == HF_CUT_NODES;
    return finish(self, lists->too_long ? HF_OK : status);
}

PyObject *call_select(call *self, PyObject *arguments) {
    PyObject *offset_array, *target_array;
    batch lists;
    value_arrays values;
    if (!read_batch(self, arguments, &lists)) return NULL;
    if (lists.too_long) Py_RETURN_NONE;
    size_t count = lists.nodes.count;
    int64_t *offsets = new_array(self, count + 1, INT64, &offset_array);
    if (!offsets) return NULL;
    offsets[0] = 0;
    for (size_t i = 0; i < count; i++) offsets[i + 1] = offsets[i] + (int64_t)lists.pages[i].count;
    uint32_t *nodes = new_array(self, (size_t)offsets[count], UINT32, &target_array);
    if (!nodes || !new_value_arrays(self, &lists.chosen, (size_t)offsets[count], &values))
        return NULL;
    if (count > 1) release_gil(self);
    for (size_t i = 0; i < count; i++) {
        hf_page page = lists.pages[i];
        memcpy(nodes + offsets[i], page.nodes, page.count * sizeof *nodes);
        put_values(&values, (size_t)offsets[i], lists.values + i * lists.chosen.column_count,
                   page.count);
    }
    if (count > 1 && !finish(self, HF_OK)) return NULL;
    return Py_BuildValue("OON", offset_array, target_array, list_values(&values));
}

PyObject *call_degree(call *self, PyObject *arguments) {
    PyObject *array;
    batch lists;
    if (!read_batch(self, arguments, &lists)) return NULL;
    int64_t *degrees = new_array(self, lists.nodes.count, INT64, &array);
    if (!degrees) return NULL;
    for (size_t i = 0; i < lists.nodes.count; i++) degrees[i] = (int64_t)lists.pages[i].total;
    return Py_NewRef(array);
}

PyObject *call_has_arcs(call *self, PyObject *arguments) {
    PyObject *sources, *targets, *array;
    node_array from, to;
    if (!PyArg_ParseTuple(arguments, "OO", &sources, &targets) ||
        !take_nodes(self, sources, &from) || !take_nodes(self, targets, &to))
        return NULL;
    if (from.count != to.count)
        return PyErr_Format(PyExc_ValueError, "there are %zu sources but %zu targets", from.count,
                            to.count);
    bool *exist = new_array(self, from.count, BOOL, &array);
    if (!exist) return NULL;
    hf_status status = HF_OK;
    release_gil(self);
    for (size_t i = 0; i < from.count && status == HF_OK; i++)
        status = hf_has_arc(self->graph, self->query, from.items[i], to.items[i], &exist[i],
                            &self->error);
    return finish(self, status) ? Py_NewRef(array) : NULL;
}

_Static_assert(sizeof(hf_direction) == sizeof(uint32_t), "directions travel as nodes do");

PyObject *call_intersect(call *self, PyObject *arguments) {
    PyObject *given, *ways, *tuple;
    Py_ssize_t offset, limit;
    node_array nodes, directions;
    selection chosen;
    hf_page page;
    if (!PyArg_ParseTuple(arguments, "OOOnn", &given, &ways, &tuple, &offset, &limit) ||
        !take_nodes(self, given, &nodes) || !take_nodes(self, ways, &directions) ||
        !take_selection(self, tuple, &chosen))
        return NULL;
    if (nodes.count != directions.count)
        return PyErr_Format(PyExc_ValueError, "there are %zu ids but %zu directions", nodes.count,
                            directions.count);
    release_gil(self);
    if (!finish(self,
                hf_intersect(self->graph, self->query, nodes.items,
                             (const hf_direction *)directions.items, nodes.count, &chosen.filter,
                             (size_t)offset, (size_t)limit, &page, &self->error)))
        return NULL;
    return Py_XNewRef(copy_array(self, page.nodes, page.count, UINT32));
}
