#include "build.h"

#include <inttypes.h>

#include "arguments.h"

enum { MAX_DIGITS = 20 };

typedef struct intake {
    hf_builder *builder;
    hf_type types[HF_MAX_VALUE_COLUMNS];
    uint32_t column_count;

    /* Of one batch. With one end it declares nodes, and has no values. */
    cells ends[2], values[HF_MAX_VALUE_COLUMNS];
    size_t end_count;
} intake;

static hf_text id_text(cells ids, size_t row, char room[MAX_DIGITS + 1]) {
    if (ids.texts) return ids.texts[row];
    int length = snprintf(room, MAX_DIGITS + 1, "%" PRIu64, ((const uint64_t *)ids.words)[row]);
    return (hf_text){room, (size_t)length};
}

static hf_status set_value(const intake *job, uint32_t c, size_t row, hf_error *error) {
    cells column = job->values[c];
    if (column.texts)
        return hf_builder_set_text(job->builder, c, column.texts[row].bytes,
                                   column.texts[row].length, error);
    if (job->types[c] == HF_TYPE_FLOAT)
        return hf_builder_set_number(job->builder, c, ((const double *)column.words)[row], error);
    return hf_builder_set_integer(job->builder, c, ((const int64_t *)column.words)[row], error);
}

static hf_status add_arc(const intake *job, size_t row, hf_error *error) {
    for (uint32_t c = 0; c < job->column_count; c++) {
        hf_status status = set_value(job, c, row, error);
        if (status != HF_OK) return status;
    }
    const uint64_t *sources = job->ends[0].words, *targets = job->ends[1].words;
    if (sources && targets)
        return hf_builder_add_arc(job->builder, sources[row], targets[row], error);
    char rooms[2][MAX_DIGITS + 1];
    hf_text from = id_text(job->ends[0], row, rooms[0]), to = id_text(job->ends[1], row, rooms[1]);
    return hf_builder_add_named_arc(job->builder, from.bytes, from.length, to.bytes, to.length,
                                    error);
}

static hf_status add_node(const intake *job, size_t row, hf_error *error) {
    cells ids = job->ends[0];
    if (!ids.texts)
        return hf_builder_add_node(job->builder, ((const uint64_t *)ids.words)[row], error);
    return hf_builder_add_named_node(job->builder, ids.texts[row].bytes, ids.texts[row].length,
                                     error);
}

static bool take_batch(call *self, intake *job, PyObject *batch) {
    size_t width = PyTuple_Check(batch) ? (size_t)PyTuple_GET_SIZE(batch) : 0;
    bool fits = width == 1 || width == 2 + job->column_count;
    job->end_count = width == 1 ? 1 : 2;
    for (size_t i = 0; fits && i < width; i++) {
        cells *taken = i < 2 ? &job->ends[i] : &job->values[i - 2];
        if (!take_cells(self, PyTuple_GET_ITEM(batch, i), taken)) return false;
        fits = taken->count == job->ends[0].count;
    }
    if (!fits) PyErr_SetString(PyExc_ValueError, "a batch does not have the shape of its table");
    return fits;
}

static bool add_batch(call *self, intake *job, PyObject *batch) {
    if (!take_batch(self, job, batch)) return false;
    hf_status status = HF_OK;
    release_gil(self);
    for (size_t row = 0; row < job->ends[0].count && status == HF_OK; row++)
        status = (job->end_count == 1 ? add_node : add_arc)(job, row, &self->error);
    return finish(self, status);
}

static bool add_columns(call *self, intake *job, const building *request) {
    for (Py_ssize_t c = 0; c < PyTuple_GET_SIZE(request->columns); c++) {
        const char *name;
        int type, repeats;
        if (!PyArg_Parse(PyTuple_GET_ITEM(request->columns, c), "(sii)", &name, &type, &repeats) ||
            !check(self, hf_builder_add_column(job->builder, name, (hf_type)type,
                                               (hf_repeats)repeats, &self->error)))
            return false;
        job->types[job->column_count++] = (hf_type)type;
    }
    return !request->count ||
           check(self, hf_builder_add_count(job->builder, request->count, &self->error));
}

static bool fill(call *self, intake *job, const building *request, hf_input **input) {
    if (!add_columns(self, job, request)) return false;
    for (PyObject *batch; (batch = PyIter_Next(request->batches));) {
        bool added = add_batch(self, job, batch);
        drop_held(self);
        Py_DECREF(batch);
        if (!added) return false;
    }
    if (PyErr_Occurred()) return false;
    release_gil(self);
    return finish(self, hf_builder_finish(job->builder, request->undirected, input, &self->error));
}

bool build_input(call *self, const building *request, const hf_workspace *workspace,
                 hf_input **input) {
    intake job = {0};
    bool built = check(self, hf_builder_new(&job.builder, &self->error)) &&
                 check(self, hf_builder_set_workspace(job.builder, workspace, &self->error)) &&
                 fill(self, &job, request, input);
    hf_builder_free(job.builder);
    return built;
}
