/* Writing a file, from other files or from arrays. */
#include "arguments.h"
#include "build.h"
#include "methods.h"

typedef struct writing {
    call *call;
    const char *path;
    PyObject *tell; /* takes each notice */
    hf_supervisor supervisor;
    hf_compress_options options;
} writing;

static void pass_notice(void *context, const char *sentence) {
    const writing *job = context;
    if (job->call->raised) return;
    PyEval_RestoreThread(job->call->thread);
    PyObject *result = PyObject_CallFunction(job->tell, "y", sentence);
    job->call->raised = !result;
    Py_XDECREF(result);
    release_gil(job->call);
}

static bool cancelled(void *context) {
    return interrupted(((const writing *)context)->call);
}

static bool take_writing(call *self, PyObject *tuple, writing *job) {
    int model, archive, relabel, predecessors;
    *job = (writing){self, .supervisor = {{.notice = pass_notice, .context = job}, cancelled}};
    hf_compress_options *options = &job->options;
    if (!PyArg_Parse(tuple, "(yOipppO&O&KIKO&)", &job->path, &job->tell, &model, &archive, &relabel,
                     &predecessors, optional_text, &options->embedder, optional_text, &options->map,
                     &options->seed, &options->threads, &options->workspace.memory, optional_text,
                     &options->workspace.temp))
        return false;
    options->model = (hf_model)model;
    options->archive = archive;
    options->relabel = relabel;
    options->predecessors = predecessors;
    options->observer = hf_supervise(&job->supervisor);
    return check(self, hf_compress_options_check(options, &self->error)) &&
           check(self, hf_workspace_check(&options->workspace, &self->error));
}

/* Frees the input. */
static PyObject *write_input(const writing *job, hf_input *input) {
    release_gil(job->call);
    hf_status status = hf_compress(input, job->path, &job->options, &job->call->error);
    hf_input_free(input);
    return finish(job->call, status) ? Py_NewRef(Py_None) : NULL;
}

static bool take_reading(PyObject *tuple, const writing *job, hf_read_options *options) {
    int header, undirected, ids, bipartite, labels, skip_missing;
    *options = (hf_read_options){.threads = job->options.threads,
                                 .observer = job->options.observer,
                                 .workspace = job->options.workspace};
    if (!PyArg_Parse(tuple, "(zzzziiipppO&zzz)", &options->format, &options->columns,
                     &options->separator, &options->encoding, &header, &undirected, &ids,
                     &bipartite, &labels, &skip_missing, optional_text, &options->nodes,
                     &options->values, &options->repeats, &options->count))
        return false;
    options->header = (hf_choice)header;
    options->undirected = (hf_choice)undirected;
    options->integer_ids = (hf_choice)ids;
    options->bipartite = bipartite;
    options->labels = labels;
    options->skip_missing = skip_missing;
    return true;
}

PyObject *compress_files(call *self, PyObject *arguments) {
    PyObject *names, *reading, *tuple;
    writing job;
    hf_read_options options;
    if (!PyArg_ParseTuple(arguments, "O!OO", &PyTuple_Type, &names, &reading, &tuple) ||
        !take_writing(self, tuple, &job) || !take_reading(reading, &job, &options))
        return NULL;
    size_t count = (size_t)PyTuple_GET_SIZE(names);
    const char **paths = new_block(self, count, sizeof *paths);
    if (!paths) return NULL;
    for (size_t i = 0; i < count; i++)
        if (!PyArg_Parse(PyTuple_GET_ITEM(names, i), "y", &paths[i])) return NULL;
    hf_input *input = NULL;
    release_gil(self);
    if (finish(self, hf_read(paths, count, &options, &input, &self->error)))
        return write_input(&job, input);
    hf_input_free(input);
    return NULL;
}

PyObject *compress_batches(call *self, PyObject *arguments) {
    PyObject *tuple;
    building request;
    writing job;
    hf_input *input = NULL;
    if (!PyArg_ParseTuple(arguments, "O!O!zpO", &PyGen_Type, &request.batches, &PyTuple_Type,
                          &request.columns, &request.count, &request.undirected, &tuple) ||
        !take_writing(self, tuple, &job) ||
        !build_input(self, &request, &job.options.workspace, &input))
        return NULL;
    return write_input(&job, input);
}
