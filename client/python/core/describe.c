/* What a file says of itself. */
#include "methods.h"

PyObject *call_info(call *self, PyObject *arguments) {
    (void)arguments;
    const hf_info *info = hf_graph_info(self->graph);
    return Py_BuildValue("KKKKKsNNNNN", info->nodes, info->arcs, info->bytes, info->checksum,
                         info->max_degree, hf_model_name(info->model),
                         PyBool_FromLong(info->id_kind == HF_IDS_INTEGER),
                         PyBool_FromLong(info->symmetric), PyBool_FromLong(info->predecessors),
                         PyBool_FromLong(info->relabelled), PyBool_FromLong(info->archive));
}

PyObject *call_columns(call *self, PyObject *arguments) {
    (void)arguments;
    PyObject *list = PyList_New(hf_graph_info(self->graph)->columns);
    const hf_column *column;
    for (uint32_t c = 0; list && (column = hf_column_at(self->graph, c)); c++) {
        PyObject *entry = Py_BuildValue("ssIIK", column->name, hf_type_name(column->type),
                                        column->scale, column->labels, column->missing);
        if (entry)
            PyList_SET_ITEM(list, c, entry);
        else
            Py_CLEAR(list);
    }
    return list;
}

PyObject *call_verify(call *self, PyObject *arguments) {
    unsigned threads;
    if (!PyArg_ParseTuple(arguments, "I", &threads)) return NULL;
    hf_supervisor supervisor = {{.context = self}, interrupted};
    hf_observer observer = hf_supervise(&supervisor);
    release_gil(self);
    if (!finish(self, hf_verify(self->graph, threads, &observer, &self->error))) return NULL;
    Py_RETURN_NONE;
}
