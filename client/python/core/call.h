/* One call from Python into the library.
 *
 * A call owns all that it borrows or makes until it ends, so a function that fails only returns.
 * Functions that give a bool or a pointer have set an exception when that is false or NULL.
 *
 * Arrays come from numpy.empty and are reached by the buffer protocol, so that one build serves
 * every release of NumPy. */
#ifndef HF_PYTHON_CALL_H
#define HF_PYTHON_CALL_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "hyperfast.h"

enum { MAX_HELD = 2 * HF_MAX_VALUE_COLUMNS + 8 };

typedef enum dtype { BOOL, UINT32, INT64, FLOAT64, OBJECT, DTYPES } dtype;

/* The module's state. */
typedef struct numpy {
    PyObject *empty, *dtypes[DTYPES];
} numpy;

/* Starts zeroed but for `numpy`. */
typedef struct call {
    const numpy *numpy;
    hf_graph *graph; /* both NULL while compressing */
    hf_query *query;
    hf_error error;

    PyThreadState *thread; /* while the GIL is released */
    double next_look;      /* for signals, in seconds */
    bool raised;           /* a signal's handler, or other Python code, has set an exception */

    Py_buffer views[MAX_HELD];
    void *blocks[MAX_HELD];
    size_t view_count, block_count;
} call;

/* Lets go of the arrays and blocks. The call may go on afterwards. */
void drop_held(call *self);

/* Between these two no Python object may be touched. The second raises for a failed `status`. */
void release_gil(call *self);
bool finish(call *self, hf_status status);

/* A hook for the library, with the call as its context. It runs the handlers of signals. */
bool interrupted(void *context);

/* For loops of our own: whether to go on after this many turns. */
static inline bool may_go_on(call *self, size_t turns) {
    return turns % 1024 != 1023 || !interrupted(self);
}

/* Raises the ordinary exception for the call's error. */
bool check(call *self, hf_status status);

void *new_block(call *self, size_t count, size_t size);

/* The items of a new array. `array` gets a reference that is the call's. */
void *new_array(call *self, size_t count, dtype type, PyObject **array);

/* The same, filled with a copy of numbers. */
PyObject *copy_array(call *self, const void *items, size_t count, dtype type);

/* A contiguous array whose items have this size. */
const Py_buffer *view_array(call *self, PyObject *array, size_t item_size);

#endif
