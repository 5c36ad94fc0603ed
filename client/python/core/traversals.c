/* Neighborhoods and paths. */
#include "methods.h"
#include "values.h"

/* Each node's place in an array, by open addressing. It is at most half full. */
typedef struct places {
    const uint32_t *nodes;
    uint32_t *slots; /* a place, or HF_NO_NODE */
    unsigned bits;
} places;

static uint32_t *slot_of(const places *table, uint32_t node) {
    size_t mask = ((size_t)1 << table->bits) - 1;
    size_t at = node * UINT64_C(0x9e3779b97f4a7c15) >> (64 - table->bits);
    while (table->slots[at] != HF_NO_NODE && table->nodes[table->slots[at]] != node)
        at = (at + 1) & mask;
    return &table->slots[at];
}

/* The places in `nodes` of the arcs' sources, and then those of their targets. A node that is there
 * twice has the first place. */
static PyObject *index_arcs(call *self, const hf_neighborhood *found, node_array nodes) {
    PyObject *array;
    size_t count = found->arc_count;
    int64_t *ends = new_array(self, 2 * count, INT64, &array);
    if (!ends || !count) return ends ? array : NULL;
    places table = {nodes.items, .bits = 66 - (unsigned)__builtin_clzll(nodes.count)};
    table.slots = new_block(self, (size_t)1 << table.bits, sizeof *table.slots);
    if (!table.slots) return NULL;
    release_gil(self);
    memset(table.slots, 0xff, sizeof *table.slots << table.bits);
    for (size_t i = nodes.count; i--;) *slot_of(&table, nodes.items[i]) = (uint32_t)i;
    for (size_t i = 0; i < count; i++) {
        ends[i] = *slot_of(&table, found->arcs[i].from);
        ends[count + i] = *slot_of(&table, found->arcs[i].to);
    }
    return finish(self, HF_OK) ? array : NULL;
}

/* `seeds` take the place of the first level, unless there are none. */
static PyObject *give_neighborhood(call *self, const hf_neighborhood *found, node_array seeds,
                                   const selection *chosen) {
    PyObject *node_list, *size_list;
    value_arrays values;
    size_t skipped = seeds.count && found->level_count ? found->levels[0].count : 0;
    size_t count = seeds.count + found->node_count - skipped;
    uint32_t *nodes = new_array(self, count, UINT32, &node_list);
    int64_t *sizes = nodes ? new_array(self, found->level_count, INT64, &size_list) : NULL;
    if (!sizes || !new_value_arrays(self, chosen, found->arc_count, &values)) return NULL;
    memcpy(nodes, seeds.items, seeds.count * sizeof *nodes);
    for (size_t i = skipped; i < found->node_count; i++)
        nodes[seeds.count + i - skipped] = found->nodes[i];
    for (size_t i = 0; i < found->level_count; i++) sizes[i] = (int64_t)found->levels[i].count;
    put_values(&values, 0, hf_neighborhood_values(found), found->arc_count);
    PyObject *ends = index_arcs(self, found, (node_array){nodes, count});
    if (!ends) return NULL;
    return Py_BuildValue("OOONN", node_list, size_list, ends, list_values(&values),
                         PyBool_FromLong(found->cut));
}

PyObject *call_explore(call *self, PyObject *arguments) {
    PyObject *given, *tuple, *fanouts;
    hf_neighborhood_options options = {0};
    int arcs, seeds_as_given;
    node_array seeds, samples;
    selection chosen;
    if (!PyArg_ParseTuple(arguments, "OOIiOKp", &given, &tuple, &options.depth, &arcs, &fanouts,
                          &options.seed, &seeds_as_given) ||
        !take_nodes(self, given, &seeds) || !take_nodes(self, fanouts, &samples) ||
        !take_selection(self, tuple, &chosen))
        return NULL;
    options.direction = chosen.direction;
    options.arcs = (hf_arc_choice)arcs;
    options.samples = samples.items;
    options.sample_count = samples.count;
    options.filter = &chosen.filter;
    options.weight = chosen.weight;
    options.columns = chosen.columns;
    options.column_count = chosen.column_count;
    const hf_neighborhood *found;
    release_gil(self);
    if (!finish(self, hf_explore(self->graph, self->query, seeds.items, seeds.count, &options,
                                 &found, &self->error)))
        return NULL;
    if (!seeds_as_given) seeds.count = 0;
    return give_neighborhood(self, found, seeds, &chosen);
}

PyObject *call_path(call *self, PyObject *arguments) {
    PyObject *tuple;
    unsigned from, to, max_length;
    selection chosen;
    if (!PyArg_ParseTuple(arguments, "IIOI", &from, &to, &tuple, &max_length) ||
        !take_selection(self, tuple, &chosen))
        return NULL;
    hf_path_options options = {chosen.direction, max_length, &chosen.filter,
                               .weight = chosen.weight};
    const hf_path *path;
    release_gil(self);
    if (!finish(self, hf_shortest_path(self->graph, self->query, from, to, &options, &path,
                                       &self->error)))
        return NULL;
    PyObject *nodes = copy_array(self, path->nodes, path->count, UINT32);
    if (!nodes) return NULL;
    return Py_BuildValue("OdN", nodes, path->count ? hf_path_cost(path) : INFINITY,
                         PyBool_FromLong(path->cut));
}
