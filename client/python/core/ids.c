/* Between ids, nodes and positions, and from codes to labels. */
#include "arguments.h"
#include "methods.h"

/* For fewer than this, winning the GIL back could take far longer than the work. */
enum { MANY = 256 };

static size_t find_each(call *self, cells ids, uint32_t *nodes) {
    const uint64_t *integers = ids.words;
    size_t first_unknown = ids.count;
    for (size_t i = 0; i < ids.count && (ids.count < MANY || may_go_on(self, i)); i++) {
        if (ids.texts && i + AHEAD < ids.count) __builtin_prefetch(ids.texts[i + AHEAD].bytes);
        hf_status status = ids.texts ? hf_find(self->graph, ids.texts[i].bytes, ids.texts[i].length,
                                               &nodes[i], NULL)
                                     : hf_find_integer(self->graph, integers[i], &nodes[i], NULL);
        if (status != HF_OK && i < first_unknown) first_unknown = i;
    }
    return first_unknown;
}

PyObject *call_find(call *self, PyObject *arguments) {
    PyObject *given, *array;
    cells ids;
    if (!PyArg_ParseTuple(arguments, "O", &given) || !take_cells(self, given, &ids)) return NULL;
    uint32_t *nodes = new_array(self, ids.count, UINT32, &array);
    if (!nodes) return NULL;
    if (ids.count >= MANY) release_gil(self);
    size_t first_unknown = find_each(self, ids, nodes);
    if (ids.count >= MANY && !finish(self, HF_OK)) return NULL;
    return Py_BuildValue("On", array, (Py_ssize_t)first_unknown);
}

PyObject *call_integers(call *self, PyObject *arguments) {
    PyObject *given, *array;
    node_array nodes;
    if (!PyArg_ParseTuple(arguments, "O", &given) || !take_nodes(self, given, &nodes)) return NULL;
    uint64_t *ids = new_array(self, nodes.count, INT64, &array);
    if (!ids) return NULL;
    if (nodes.count >= MANY) release_gil(self);
    hf_id_integers(self->graph, nodes.items, nodes.count, ids);
    return nodes.count < MANY || finish(self, HF_OK) ? Py_NewRef(array) : NULL;
}

/* In place of the None that a new array of objects holds. */
static bool put_text(PyObject **item, const char *bytes, size_t length) {
    PyObject *text = PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)length, NULL);
    if (text) Py_XSETREF(*item, text);
    return text;
}

PyObject *call_names(call *self, PyObject *arguments) {
    PyObject *given;
    node_array nodes;
    const hf_text *texts;
    if (!PyArg_ParseTuple(arguments, "O", &given) || !take_nodes(self, given, &nodes)) return NULL;
    if (nodes.count >= MANY) release_gil(self);
    hf_status status =
        hf_id_texts(self->graph, self->query, nodes.items, nodes.count, &texts, &self->error);
    if (!(nodes.count >= MANY ? finish : check)(self, status)) return NULL;
    PyObject *array, **items = new_array(self, nodes.count, OBJECT, &array);
    for (size_t i = 0; items && i < nodes.count; i++)
        if (!put_text(&items[i], texts[i].bytes, texts[i].length)) return NULL;
    return items ? Py_NewRef(array) : NULL;
}

PyObject *call_labels(call *self, PyObject *arguments) {
    PyObject *given;
    const char *name;
    const hf_column *column;
    node_array codes;
    if (!PyArg_ParseTuple(arguments, "sO", &name, &given) || !take_nodes(self, given, &codes) ||
        !check(self, hf_column_find(self->graph, name, strlen(name), &column, &self->error)))
        return NULL;
    char text[HF_MAX_NAME + 1];
    PyObject *array, **items = new_array(self, codes.count, OBJECT, &array);
    for (size_t i = 0; items && i < codes.count; i++)
        if (!put_text(&items[i], text, hf_value_text(column, codes.items[i], text))) return NULL;
    return items ? Py_NewRef(array) : NULL;
}

PyObject *call_search(call *self, PyObject *arguments) {
    const char *prefix;
    Py_ssize_t length, offset, limit;
    hf_page page;
    if (!PyArg_ParseTuple(arguments, "s#nn", &prefix, &length, &offset, &limit)) return NULL;
    release_gil(self);
    if (!finish(self, hf_search(self->graph, self->query, prefix, (size_t)length, (size_t)offset,
                                (size_t)limit, &page, &self->error)))
        return NULL;
    return Py_XNewRef(copy_array(self, page.nodes, page.count, UINT32));
}

PyObject *call_nodes_at(call *self, PyObject *arguments) {
    PyObject *array;
    unsigned first, count;
    if (!PyArg_ParseTuple(arguments, "II", &first, &count)) return NULL;
    uint32_t *nodes = new_array(self, count, UINT32, &array);
    if (!nodes) return NULL;
    release_gil(self);
    for (uint32_t i = 0; i < count; i++) nodes[i] = first + i;
    hf_nodes_at(self->graph, nodes, count, nodes);
    return finish(self, HF_OK) ? Py_NewRef(array) : NULL;
}
