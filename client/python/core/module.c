/* hyperfast._core: the library's calls, in nodes and plain arrays. The package makes them pleasant.
 */
#include "methods.h"

static PyObject *run_alone(PyObject *module, method *function, PyObject *arguments) {
    call self = {.numpy = PyModule_GetState(module)};
    PyObject *result = function(&self, arguments);
    drop_held(&self);
    return result;
}

static PyObject *enter_files(PyObject *module, PyObject *arguments) {
    return run_alone(module, compress_files, arguments);
}

static PyObject *enter_batches(PyObject *module, PyObject *arguments) {
    return run_alone(module, compress_batches, arguments);
}

static bool import_numpy(numpy *state) {
    static const char *const names[DTYPES] = {[BOOL] = "bool",
                                              [UINT32] = "uint32",
                                              [INT64] = "int64",
                                              [FLOAT64] = "float64",
                                              [OBJECT] = "object"};
    PyObject *package = PyImport_ImportModule("numpy");
    bool found = package && (state->empty = PyObject_GetAttrString(package, "empty"));
    for (dtype type = 0; found && type < DTYPES; type++)
        found = (state->dtypes[type] = PyObject_CallMethod(package, "dtype", "s", names[type]));
    Py_XDECREF(package);
    return found;
}

static int start_module(PyObject *module) {
    if (!import_numpy(PyModule_GetState(module))) return -1;
    PyObject *type = PyType_FromModuleAndSpec(module, &handle_spec, NULL);
    bool failed = !type || PyModule_AddType(module, (PyTypeObject *)type) ||
                  PyModule_AddStringConstant(module, "VERSION", hf_version()) ||
                  PyModule_AddIntConstant(module, "MAX_TOP", HF_MAX_TOP);
    Py_XDECREF(type);
    return failed ? -1 : 0;
}

static void free_module(void *module) {
    numpy *state = PyModule_GetState(module);
    Py_CLEAR(state->empty);
    for (dtype type = 0; type < DTYPES; type++) Py_CLEAR(state->dtypes[type]);
}

static PyMethodDef functions[] = {
    {"compress_files", enter_files, METH_VARARGS, NULL},
    {"compress_batches", enter_batches, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef_Slot steps[] = {{Py_mod_exec, start_module}, {0}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT,   .m_name = "hyperfast._core",
                                 .m_size = sizeof(numpy), .m_methods = functions,
                                 .m_slots = steps,        .m_free = free_module};

PyMODINIT_FUNC PyInit__core(void) {
    return PyModuleDef_Init(&definition);
}
