/* A graph from batches of arrays. */
#ifndef HF_PYTHON_BUILD_H
#define HF_PYTHON_BUILD_H

#include "call.h"

typedef struct building {
    PyObject *batches; /* an iterator */
    PyObject *columns; /* a tuple */
    const char *count;
    int undirected;
} building;

bool build_input(call *self, const building *request, const hf_workspace *workspace,
                 hf_input **input);

#endif
