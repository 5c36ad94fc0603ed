/* What the module offers. _core.pyi gives the arguments and results. */
#ifndef HF_PYTHON_METHODS_H
#define HF_PYTHON_METHODS_H

#include "call.h"

typedef PyObject *method(call *self, PyObject *arguments);

/* Of a Handle. Each NAME is the function call_NAME. */
/* clang-format off */
#define EACH_METHOD(X) \
    X(info) X(columns) X(verify)                                 /* describe.c */ \
    X(find) X(integers) X(names) X(labels) X(search) X(nodes_at) /* ids.c */ \
    X(select) X(degree) X(has_arcs) X(intersect)                 /* lists.c */ \
    X(explore) X(path)                                           /* traversals.c */ \
    X(related) X(top) X(degrees)                                 /* rankings.c */
/* clang-format on */

#define DECLARE_METHOD(name) method call_##name;
EACH_METHOD(DECLARE_METHOD)

method compress_files, compress_batches;

extern PyType_Spec handle_spec;

#endif
