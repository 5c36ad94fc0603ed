/* An open file, and the scratch space of the threads that query it.
 *
 * Only a thread with the GIL touches a handle. A call takes a reference to the graph and a session
 * of its own before it releases the GIL, so close() may come at any time. Sessions share no lock,
 * not even a cache's, so a child that is forked in the middle of a call only loses that session. */
#include "methods.h"

enum { KEPT_SCRATCH_BYTES = 64 << 20 };

typedef struct session {
    hf_cache *cache;
    hf_query *query;
    struct session *next;
} session;

typedef struct handle {
    PyObject base;
    hf_graph *graph; /* NULL once closed */
    size_t cache_bytes;
    session *idle;
} handle;

static void free_session(session *own) {
    hf_query_free(own->query);
    hf_cache_free(own->cache);
    PyMem_Free(own);
}

static session *take_session(handle *file, call *self) {
    session *own = file->idle;
    if (own) {
        file->idle = own->next;
        return own;
    }
    own = PyMem_Calloc(1, sizeof *own);
    if (!own) return (session *)PyErr_NoMemory();
    hf_status status = HF_OK;
    if (file->cache_bytes) status = hf_cache_new(file->cache_bytes, &own->cache, &self->error);
    if (status == HF_OK) status = hf_query_new(own->cache, &own->query, &self->error);
    if (check(self, status)) return own;
    free_session(own);
    return NULL;
}

static void return_session(handle *file, session *own) {
    if (!file->graph) {
        free_session(own);
        return;
    }
    hf_query_reset(own->query, KEPT_SCRATCH_BYTES);
    own->next = file->idle;
    file->idle = own;
}

static PyObject *run(PyObject *object, method *function, PyObject *arguments) {
    handle *file = (handle *)object;
    if (!file->graph) return PyErr_Format(PyExc_ValueError, "the graph is closed");
    call self = {.numpy = PyType_GetModuleState(Py_TYPE(object))};
    session *own = take_session(file, &self);
    if (!own) return NULL;
    self.graph = hf_retain(file->graph);
    self.query = own->query;
    hf_query_set_budget(own->query, &(hf_budget){.cancelled = interrupted, .context = &self});
    PyObject *result = function(&self, arguments);
    drop_held(&self);
    return_session(file, own);
    hf_close(self.graph);
    return result;
}

static PyObject *open_handle(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"path", "check", "cache", NULL};
    const char *path;
    int checked;
    Py_ssize_t cache_bytes;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "ypn", names, &path, &checked,
                                     &cache_bytes))
        return NULL;
    handle *file = (handle *)type->tp_alloc(type, 0);
    if (!file) return NULL;
    file->cache_bytes = (size_t)cache_bytes;
    call self = {0};
    release_gil(&self);
    if (!finish(&self,
                hf_open(path, checked ? 0 : HF_OPEN_SKIP_CHECKSUMS, &file->graph, &self.error)))
        Py_CLEAR(file);
    return (PyObject *)file;
}

static void let_go(handle *file) {
    hf_close(file->graph);
    file->graph = NULL;
    for (session *own; (own = file->idle); free_session(own)) file->idle = own->next;
}

static PyObject *close_handle(PyObject *object, PyObject *nothing) {
    (void)nothing;
    let_go((handle *)object);
    Py_RETURN_NONE;
}

static void free_handle(PyObject *object) {
    PyTypeObject *type = Py_TYPE(object);
    let_go((handle *)object);
    type->tp_free(object);
    Py_DECREF(type);
}

#define DEFINE_ENTRY(name)                                                                         \
    static PyObject *enter_##name(PyObject *object, PyObject *arguments) {                         \
        return run(object, call_##name, arguments);                                                \
    }
EACH_METHOD(DEFINE_ENTRY)

#define LIST_ENTRY(name) {#name, enter_##name, METH_VARARGS, NULL},
static PyMethodDef methods[] = {
    {"close", close_handle, METH_NOARGS, NULL},
    EACH_METHOD(LIST_ENTRY){0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, open_handle},
    {Py_tp_dealloc, free_handle},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec handle_spec = {"hyperfast._core.Handle", sizeof(handle), 0, Py_TPFLAGS_DEFAULT, slots};
