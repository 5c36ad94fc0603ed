#include "call.h"

#include <time.h>

/* Taking the GIL may mean a wait of 5 ms, so signals are not looked for at every chance. */
static const double SECONDS_BETWEEN_LOOKS = 0.1;

static const size_t ITEM_SIZES[DTYPES] = {[BOOL] = 1, [UINT32] = 4, [INT64] = 8, [FLOAT64] = 8};

void drop_held(call *self) {
    while (self->view_count) PyBuffer_Release(&self->views[--self->view_count]);
    while (self->block_count) PyMem_Free(self->blocks[--self->block_count]);
}

/* ---- The GIL ---- */

void release_gil(call *self) {
    self->thread = PyEval_SaveThread();
}

bool finish(call *self, hf_status status) {
    PyEval_RestoreThread(self->thread);
    return !self->raised && check(self, status);
}

bool interrupted(void *context) {
    call *self = context;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (self->raised || now < self->next_look) return self->raised;
    if (self->next_look) {
        PyEval_RestoreThread(self->thread);
        self->raised = PyErr_CheckSignals() != 0;
        release_gil(self);
    }
    self->next_look = now + SECONDS_BETWEEN_LOOKS;
    return self->raised;
}

/* ---- Errors ---- */

/* The library ends the message with the system's own words, and keeps no number. 0 for none. */
static int errno_in(const char *message) {
    const char *colon = strrchr(message, ':');
    for (int number = 1; colon && colon[1] && number <= EHWPOISON; number++)
        if (!strcmp(colon + 2, strerror(number))) return number;
    return 0;
}

static PyObject *exception_for(hf_status status, const char *message) {
    switch (status) {
    case HF_NOT_FOUND:
        return PyExc_KeyError;
    case HF_LIMIT:
        return strstr(message, "--memory") ? PyExc_MemoryError : PyExc_ValueError;
    case HF_NO_MEMORY:
        return PyExc_MemoryError;
    case HF_IO:
        return PyExc_OSError;
    case HF_INTERNAL:
        return PyExc_RuntimeError;
    default:
        return PyExc_ValueError;
    }
}

bool check(call *self, hf_status status) {
    if (status == HF_OK) return true;
    const char *text = self->error.message;
    PyObject *message = PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace");
    int number = status == HF_IO ? errno_in(text) : 0;
    /* Given a number, OSError becomes the subclass for it. */
    PyObject *arguments = number ? Py_BuildValue("iN", number, message) : message;
    if (arguments) PyErr_SetObject(exception_for(status, text), arguments);
    Py_XDECREF(arguments);
    return false;
}

/* ---- Memory ---- */

void *new_block(call *self, size_t count, size_t size) {
    assert(self->block_count < MAX_HELD);
    void *block = count <= PY_SSIZE_T_MAX / size ? PyMem_Malloc(count * size) : NULL;
    if (!block) return PyErr_NoMemory();
    return self->blocks[self->block_count++] = block;
}

static Py_buffer *hold(call *self, PyObject *array, int flags) {
    assert(self->view_count < MAX_HELD);
    if (PyObject_GetBuffer(array, &self->views[self->view_count], flags)) return NULL;
    return &self->views[self->view_count++];
}

void *new_array(call *self, size_t count, dtype type, PyObject **array) {
    *array = PyObject_CallFunction(self->numpy->empty, "nO", (Py_ssize_t)count,
                                   self->numpy->dtypes[type]);
    if (!*array) return NULL;
    Py_buffer *view = hold(self, *array, PyBUF_WRITABLE);
    Py_DECREF(*array);
    return view ? view->buf : NULL;
}

PyObject *copy_array(call *self, const void *items, size_t count, dtype type) {
    PyObject *array;
    void *copy = new_array(self, count, type, &array);
    if (copy && count) memcpy(copy, items, count * ITEM_SIZES[type]);
    return copy ? array : NULL;
}

const Py_buffer *view_array(call *self, PyObject *array, size_t item_size) {
    const Py_buffer *view = hold(self, array, PyBUF_C_CONTIGUOUS);
    if (!view || ((size_t)view->itemsize == item_size && !((uintptr_t)view->buf % item_size)))
        return view;
    PyErr_Format(PyExc_TypeError, "an aligned array of %zu-byte items is needed", item_size);
    return NULL;
}
