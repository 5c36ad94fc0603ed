#include "graph/graph.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/error.h"
#include "common/random.h"
#include "model/kernel.h"

static hf_sizes measure(const hf_section *sections, size_t size) {
    const hf_section *out = sections + hf_listing_sections(HF_OUT);
    hf_sizes sizes = {
        .model = out[HF_LISTING_MODEL].size,
        .rings = out[HF_LISTING_TARGET_RINGS].size + out[HF_LISTING_SOURCE_RINGS].size,
        .lists = out[HF_LISTING_LISTS].size,
        .index = out[HF_LISTING_INDEX].size,
        .ids = sections[HF_SECTION_ORDER].size + sections[HF_SECTION_DICTIONARY].size,
        .values = sections[HF_SECTION_VALUES].size,
    };
    for (unsigned part = 0; part < HF_LISTING_SECTIONS; part++)
        sizes.transpose += sections[hf_listing_sections(HF_IN) + part].size;
    sizes.header = size - sizes.model - sizes.rings - sizes.lists - sizes.index - sizes.ids -
                   sizes.transpose - sizes.values;
    return sizes;
}

static void describe(hf_graph *graph, size_t size) {
    const hf_header *header = &graph->container.header;
    graph->info = (hf_info){
        .nodes = header->nodes,
        .arcs = header->arcs,
        .bytes = size,
        .checksum = graph->container.checksum,
        .max_degree = header->max_degree,
        .format_version = graph->container.version,
        .stride = header->stride,
        .rings = graph->listings[HF_OUT].target_rings.count,
        .model = header->model == HF_MODEL_LINEAR ? HF_MODEL_TUNED : (hf_model)header->model,
        .index = (hf_index)header->index,
        .id_kind = graph->dictionary.kind,
        .symmetric = header->flags & HF_FLAG_SYMMETRIC,
        .predecessors = header->flags & (HF_FLAG_SYMMETRIC | HF_FLAG_TRANSPOSE),
        .relabelled = header->flags & HF_FLAG_RELABELLED,
        .archive = header->flags & HF_FLAG_ARCHIVE,
        .sizes = measure(graph->container.sections, size),
        .columns = graph->columns.count,
    };
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    graph->serial = hf_mix(hf_mix((uintptr_t)graph ^ graph->info.checksum) +
                           (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec) |
                    1;
}

static hf_status open_parts(hf_graph *graph, const uint8_t *bytes, size_t size, unsigned flags,
                            hf_error *error) {
    HF_TRY(hf_container_open(&graph->container, bytes, size, flags, error));
    const hf_header *header = &graph->container.header;
    hf_section order = graph->container.sections[HF_SECTION_ORDER];
    hf_section ids = graph->container.sections[HF_SECTION_DICTIONARY];
    HF_TRY(hf_order_open(&graph->order, order.bytes, order.size, header->nodes, error));
    HF_TRY(hf_dictionary_open(&graph->dictionary, ids.bytes, ids.size, header->nodes, error));
    HF_TRY(hf_listing_open(&graph->listings[HF_OUT], &graph->container, HF_OUT, error));
    if (header->flags & HF_FLAG_TRANSPOSE)
        HF_TRY(hf_listing_open(&graph->listings[HF_IN], &graph->container, HF_IN, error));
    HF_TRY(hf_columns_open(&graph->columns, &graph->container, error));
    HF_TRY(hf_summaries_open(graph->summaries.stored, &graph->container, error));
    graph->value_kernel = &hf_values_portable;
#ifdef __x86_64__
    if (hf_choose_instruction_set() >= HF_SET_AVX2) graph->value_kernel = &hf_values_avx2;
#endif
    describe(graph, size);
    return HF_OK;
}

static hf_status open_bytes(const void *bytes, size_t size, const char *name, unsigned flags,
                            hf_graph **graph, hf_error *error) {
    *graph = NULL;
    if (!name) name = "the graph";
    if (flags & ~(unsigned)(HF_OPEN_SKIP_CHECKSUMS | HF_OPEN_RELEASE_PAGES))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "unknown flags 0x%x for opening %s", flags, name);
    if ((uintptr_t)bytes % 8)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "the bytes of %s are not 8-byte aligned", name);
    size_t name_size = strlen(name) + 1;
    hf_graph *opened = hf_zeros(1, sizeof *opened + name_size);
    if (!opened) return HF_FAIL_MEMORY(error);
    opened->name = memcpy(opened + 1, name, name_size);
    atomic_init(&opened->references, 1);
    hf_status status = open_parts(opened, bytes, size, flags, error);
    if (status == HF_OK)
        *graph = opened;
    else
        hf_close(opened);
    hf_explain(name, status, error);
    return status;
}

hf_status hf_open_memory(const void *bytes, size_t size, const char *name, unsigned flags,
                         hf_graph **graph, hf_error *error) {
    /* To release the caller's pages could lose them. */
    return open_bytes(bytes, size, name, flags & ~(unsigned)HF_OPEN_RELEASE_PAGES, graph, error);
}

hf_status hf_open_descriptor(int fd, const char *name, unsigned flags, hf_graph **graph,
                             hf_error *error) {
    struct stat file;
    if (fstat(fd, &file) != 0)
        return HF_FAIL(error, HF_IO, "cannot read %s: %s", name, strerror(errno));
    if (!S_ISREG(file.st_mode))
        return HF_FAIL(error, HF_IO, "cannot map %s: it is %s; name a .hfg file", name,
                       S_ISDIR(file.st_mode) ? "a folder" : "a pipe or a device");
    size_t size = (size_t)file.st_size;
    void *mapping = size ? mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0) : NULL;
    if (mapping == MAP_FAILED)
        return HF_FAIL(error, HF_IO, "cannot map %s: %s", name, strerror(errno));
    /* Only where all of the file is about to be read, and is to stay. */
    if (!flags) hf_prefer_huge_pages(mapping, size);
    hf_status status = open_bytes(mapping, size, name, flags, graph, error);
    if (status == HF_OK)
        (*graph)->mapping = mapping;
    else if (mapping)
        munmap(mapping, size);
    return status;
}

hf_status hf_open(const char *path, unsigned flags, hf_graph **graph, hf_error *error) {
    *graph = NULL;
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0) return HF_FAIL(error, HF_IO, "cannot open %s: %s", path, strerror(errno));
    hf_status status = hf_open_descriptor(fd, path, flags, graph, error);
    close(fd);
    return status;
}

static void release_section(const hf_graph *graph, unsigned type) {
    hf_section section = graph->container.sections[type];
    if (graph->mapping) hf_release_pages(section.bytes, section.size);
}

void hf_graph_release(const hf_graph *graph) {
    if (graph->mapping) hf_release_pages(graph->mapping, graph->info.bytes);
}

void hf_graph_release_lists(const hf_graph *graph, hf_direction direction) {
    unsigned first = hf_listing_sections(graph->info.symmetric ? HF_OUT : direction);
    release_section(graph, first + HF_LISTING_LISTS);
    release_section(graph, first + HF_LISTING_INDEX);
}

void hf_graph_release_values(const hf_graph *graph) {
    release_section(graph, HF_SECTION_VALUES);
}

hf_graph *hf_retain(hf_graph *graph) {
    atomic_fetch_add(&graph->references, 1);
    return graph;
}

void hf_close(hf_graph *graph) {
    if (!graph || atomic_fetch_sub(&graph->references, 1) != 1) return;
    for (size_t i = 0; i < HF_COUNT(graph->listings); i++) hf_listing_close(&graph->listings[i]);
    hf_columns_close(&graph->columns);
    hf_summaries_free(&graph->summaries);
    hf_order_close(&graph->order);
    hf_dictionary_close(&graph->dictionary);
    if (graph->mapping) munmap(graph->mapping, graph->info.bytes);
    free(graph);
}

const hf_info *hf_graph_info(const hf_graph *graph) {
    return &graph->info;
}

const char *hf_kernel(const hf_graph *graph) {
    return graph->listings[HF_OUT].reader->kernel(graph->listings[HF_OUT].model);
}
