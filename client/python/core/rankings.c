/* Related nodes, top nodes and the distribution of degrees. */
#include "arguments.h"
#include "methods.h"

PyObject *call_related(call *self, PyObject *arguments) {
    PyObject *given, *tuple;
    int scoring, side;
    Py_ssize_t limit;
    double tolerance;
    node_array seeds;
    selection chosen;
    if (!PyArg_ParseTuple(arguments, "OOiind", &given, &tuple, &scoring, &side, &limit,
                          &tolerance) ||
        !take_nodes(self, given, &seeds) || !take_selection(self, tuple, &chosen))
        return NULL;
    hf_related_options options = {.method = (hf_method)scoring,
                                  .direction = chosen.direction,
                                  .side = (hf_side)side,
                                  .limit = (size_t)limit,
                                  .filter = &chosen.filter,
                                  .weight = chosen.weight,
                                  .tolerance = tolerance};
    const hf_ranking *ranking;
    release_gil(self);
    if (!finish(self, hf_related(self->graph, self->query, seeds.items, seeds.count, &options,
                                 &ranking, &self->error)))
        return NULL;
    PyObject *nodes = copy_array(self, ranking->nodes, ranking->count, UINT32);
    PyObject *scores = nodes ? copy_array(self, ranking->scores, ranking->count, FLOAT64) : NULL;
    if (!scores) return NULL;
    return Py_BuildValue("OOdN", nodes, scores, ranking->error_bound,
                         PyBool_FromLong(ranking->cut));
}

static PyObject *copy_both(call *self, const uint32_t *left, const uint32_t *right, size_t count) {
    PyObject *first = copy_array(self, left, count, UINT32);
    PyObject *second = first ? copy_array(self, right, count, UINT32) : NULL;
    return second ? PyTuple_Pack(2, first, second) : NULL;
}

PyObject *call_top(call *self, PyObject *arguments) {
    int direction;
    Py_ssize_t limit;
    hf_top_nodes top;
    if (!PyArg_ParseTuple(arguments, "in", &direction, &limit)) return NULL;
    release_gil(self);
    if (!finish(self, hf_top(self->graph, self->query, (hf_direction)direction, (size_t)limit, &top,
                             &self->error)))
        return NULL;
    return copy_both(self, top.nodes, top.degrees, top.count);
}

PyObject *call_degrees(call *self, PyObject *arguments) {
    int direction;
    hf_distribution all;
    if (!PyArg_ParseTuple(arguments, "i", &direction)) return NULL;
    release_gil(self);
    if (!finish(self,
                hf_degrees(self->graph, self->query, (hf_direction)direction, &all, &self->error)))
        return NULL;
    return copy_both(self, all.degrees, all.counts, all.count);
}
