/* From paths to one graph: folders, archives, and the files that make up a BVGraph. */
#include "import/read.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "common/bits.h"
#include "import/foreign.h"
#include "import/formats.h"
#include "import/graph_size.h"
#include "import/header.h"
#include "import/readers.h"
#include "import/separator.h"
#include "import/unpack.h"

enum { MAX_FOLDER_DEPTH = 16 };

static const char *const bvgraph_endings[HF_BV_FILES] = {"graph", "properties", "ids"};

typedef struct job {
    hf_read_options options;
    hf_collection collection;
    const hf_observer *observer;
    bool in_memory;  /* so no file lies beside another */
    bool nodes_read; /* what the `nodes` option names */
    uint64_t files;
    hf_buffer last_said; /* about the file before, so that like parts are told of once */
    uint64_t alike;
    /* A BVGraph's files are gathered first, since an archive has them in any order. */
    hf_whole_file bvgraph[HF_BV_FILES];
    char bvgraph_stem[PATH_MAX];
} job;

/* ---- Notices ---- */

static void tell_of_alike(job *work) {
    if (work->alike)
        hf_notice(work->observer, "%" PRIu64 " more %s read in the same way", work->alike,
                  work->alike == 1 ? "file was" : "files were");
    work->alike = 0;
}

static hf_status tell(job *work, hf_reading *reading) {
    hf_buffer *said = &reading->remarks;
    size_t remarks = said->size;
    hf_buffer_append(said, reading->description, strlen(reading->description) + 1);
    if (said->failed) return HF_FAIL_MEMORY(reading->error);
    work->files++;
    if (said->size == work->last_said.size &&
        !memcmp(said->bytes, work->last_said.bytes, said->size)) {
        work->alike++;
        return HF_OK;
    }
    tell_of_alike(work);
    hf_notice(work->observer, "%s: %s", reading->name, reading->description);
    const char *text = (const char *)said->bytes;
    for (const char *remark = text; remark < text + remarks; remark += strlen(remark) + 1)
        hf_notice(work->observer, "%s: %s", reading->name, remark);
    hf_buffer earlier = work->last_said;
    work->last_said = *said;
    *said = earlier;
    return HF_OK;
}

/* ---- Streams ---- */

/* Reads `stream`, or else the gathered BVGraph. */
static hf_status read_one(job *work, hf_byte_stream *stream, bool bvgraph, hf_error *error) {
    hf_intake *intake = work->collection.intake;
    if (intake) HF_TRY(hf_intake_at_file(intake, stream->name, error));
    hf_reading *reading = hf_array(1, sizeof *reading);
    if (!reading) return HF_FAIL_MEMORY(error);
    hf_reading_init(reading, &work->collection, stream, error);
    hf_status status =
        bvgraph ? hf_read_bvgraph(reading, work->bvgraph) : hf_read_text(reading, stream);
    if (status == HF_OK && bvgraph) status = hf_reading_finish(reading);
    if (status == HF_OK) status = tell(work, reading);
    hf_reading_free(reading);
    free(reading);
    return status;
}

static hf_status read_gathered(job *work, hf_error *error) {
    char name[PATH_MAX + 8];
    snprintf(name, sizeof name, "%s.graph", work->bvgraph_stem);
    hf_status status = HF_OK;
    if (work->bvgraph[HF_BV_GRAPH].bytes)
        status =
            read_one(work, &(hf_byte_stream){.name = name, .path = hf_word_of(name)}, true, error);
    for (int i = 0; i < HF_BV_FILES; i++) hf_whole_file_free(&work->bvgraph[i]);
    return status;
}

static hf_word stem_of(hf_word path) {
    size_t ending = hf_path_ending(path).length;
    return (hf_word){path.text, path.length - (ending ? ending + 1 : 0)};
}

static hf_status gather(job *work, hf_byte_stream *stream, int file, hf_error *error) {
    hf_word stem = stem_of(stream->path);
    if (!hf_word_equal(stem, hf_word_of(work->bvgraph_stem)) || work->bvgraph[file].bytes)
        HF_TRY(read_gathered(work, error));
    snprintf(work->bvgraph_stem, sizeof work->bvgraph_stem, "%.*s", (int)stem.length, stem.text);
    return hf_byte_stream_read_all(stream, &work->options.workspace, &work->bvgraph[file], error);
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static bool find_beside(hf_word stem, int file, char path[PATH_MAX]) {
    return snprintf(path, PATH_MAX, "%.*s.%s", (int)stem.length, stem.text, bvgraph_endings[file]) <
               PATH_MAX &&
           is_file(path);
}

static hf_status read_bvgraph_path(job *work, hf_byte_stream *graph, hf_error *error) {
    HF_TRY(gather(work, graph, HF_BV_GRAPH, error));
    for (int i = HF_BV_PROPERTIES; i < HF_BV_FILES; i++) {
        char path[PATH_MAX];
        hf_file file;
        if (!find_beside(stem_of(graph->path), i, path)) continue;
        HF_TRY(hf_file_open(&file, path, NULL, error));
        hf_status status = gather(work, &file.stream, i, error);
        hf_file_close(&file);
        HF_TRY(status);
    }
    return read_gathered(work, error);
}

/* METIS files end in .graph too. */
static bool is_bvgraph(const job *work, const hf_byte_stream *stream, bool in_archive) {
    const char *format = work->collection.options->format;
    char path[PATH_MAX];
    if (work->collection.only_nodes) return false;
    if (format) return hf_is_bvgraph_name(format);
    if (!hf_word_in(hf_path_ending(stream->path), "graph")) return false;
    if (!in_archive && find_beside(stem_of(stream->path), HF_BV_PROPERTIES, path)) return true;
    if (in_archive && work->bvgraph[HF_BV_PROPERTIES].bytes &&
        hf_word_equal(stem_of(stream->path), hf_word_of(work->bvgraph_stem)))
        return true;
    return !hf_starts_as_text(stream);
}

/* The `nodes` option may name a member, as in "graph.zip/people.csv". */
static hf_status read_named_member(job *work, hf_byte_stream *stream, hf_error *error) {
    work->collection.only_nodes = work->nodes_read = true;
    hf_status status = read_one(work, stream, false, error);
    work->collection.only_nodes = false;
    return status;
}

static hf_status visit(void *context, hf_byte_stream *stream, bool in_archive, hf_error *error) {
    job *work = context;
    work->collection.parts.several |= in_archive;
    in_archive |= work->in_memory;
    for (int i = HF_BV_PROPERTIES; i < HF_BV_FILES && in_archive; i++)
        if (hf_word_in(hf_path_ending(stream->path), bvgraph_endings[i]))
            return gather(work, stream, i, error);
    if (in_archive && work->options.nodes && !work->collection.only_nodes &&
        !strcmp(stream->name, work->options.nodes))
        return read_named_member(work, stream, error);
    if (!is_bvgraph(work, stream, in_archive)) return read_one(work, stream, false, error);
    return in_archive ? gather(work, stream, HF_BV_GRAPH, error)
                      : read_bvgraph_path(work, stream, error);
}

/* ---- Folders and archives ---- */

static hf_status wants_member(void *context, const hf_byte_stream *archive, const char *path,
                              bool *wanted, hf_error *error) {
    const hf_foreign *foreign = hf_foreign_member(path);
    if (foreign) return hf_refuse_foreign(archive->name, foreign, error);
    *wanted = hf_is_part(path, ((job *)context)->observer);
    return HF_OK;
}

static hf_status read_file(job *work, const char *path, hf_error *error) {
    hf_file file;
    HF_TRY(hf_file_open(&file, path, work->observer, error));
    file.stream.memory = work->collection.options->workspace.memory;
    hf_status status = hf_unpack(&file.stream, &(hf_unpacking){wants_member, visit, work}, error);
    hf_file_close(&file);
    HF_TRY(status);
    return read_gathered(work, error);
}

static int compare_entries(const void *a, const void *b, void *names) {
    return hf_part_order((char *)names + *(const size_t *)a, (char *)names + *(const size_t *)b);
}

/* `starts` gets a size_t for each of `names`, which have NULs between them, in sorted order. */
static hf_status list_folder(const char *path, hf_buffer *names, hf_buffer *starts,
                             hf_error *error) {
    DIR *folder = opendir(path);
    if (!folder) return hf_fail_to_read(path, error);
    for (const struct dirent *entry; errno = 0, (entry = readdir(folder));) {
        if (entry->d_name[0] == '.') continue;
        hf_buffer_append(starts, &names->size, sizeof names->size);
        hf_buffer_append(names, entry->d_name, strlen(entry->d_name) + 1);
    }
    hf_status status = errno ? hf_fail_to_read(path, error) : HF_OK;
    closedir(folder);
    if (names->failed || starts->failed) return HF_FAIL_MEMORY(error);
    if (starts->size)
        qsort_r(starts->bytes, starts->size / sizeof(size_t), sizeof(size_t), compare_entries,
                names->bytes);
    return status;
}

/* What the `nodes` option names is read last, wherever else it turns up. */
static bool is_saved_for_last(const job *work, const struct stat *file) {
    const char *nodes = work->options.nodes;
    struct stat named;
    return nodes && !work->collection.only_nodes && stat(nodes, &named) == 0 &&
           named.st_dev == file->st_dev && named.st_ino == file->st_ino;
}

static hf_status read_folder(job *work, const char *path, unsigned depth, hf_error *error);

static hf_status read_entry(job *work, const char *folder, const char *name, unsigned depth,
                            hf_error *error) {
    char path[PATH_MAX];
    struct stat status;
    if (!hf_is_part(name, work->observer) ||
        hf_word_in(hf_path_ending(hf_word_of(name)), "properties ids"))
        return HF_OK;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s%s%s", folder, slash, name) >= PATH_MAX ||
        stat(path, &status) != 0)
        return hf_fail_to_read(path, error);
    if (is_saved_for_last(work, &status)) return HF_OK;
    return S_ISDIR(status.st_mode) ? read_folder(work, path, depth + 1, error)
                                   : read_file(work, path, error);
}

static hf_status read_folder(job *work, const char *path, unsigned depth, hf_error *error) {
    if (depth == MAX_FOLDER_DEPTH)
        return HF_FAIL(error, HF_LIMIT, "%s: folders nest more than %d deep", path,
                       MAX_FOLDER_DEPTH);
    hf_buffer names = {0}, starts = {0};
    work->collection.parts.several = true;
    hf_status status = list_folder(path, &names, &starts, error);
    for (size_t i = 0; i < starts.size && status == HF_OK; i += sizeof(size_t))
        status =
            read_entry(work, path, (char *)names.bytes + hf_load64(starts.bytes + i), depth, error);
    hf_buffer_free(&names);
    hf_buffer_free(&starts);
    return status;
}

static hf_status read_path(job *work, const char *path, hf_error *error) {
    hf_word word = hf_word_of(path);
    char graph[PATH_MAX];
    struct stat status;
    uint64_t files = work->files;
    bool standard = !strcmp(path, "-"), exists = standard || stat(path, &status) == 0;
    if (exists && !standard && is_saved_for_last(work, &status)) return HF_OK;
    /* WebGraph's own tools take a graph's name without an ending. */
    bool properties = exists && hf_word_in(hf_path_ending(word), "properties");
    if ((!exists || properties) &&
        find_beside(properties ? stem_of(word) : word, HF_BV_GRAPH, graph))
        return read_file(work, graph, error);
    bool folder = exists && !standard && S_ISDIR(status.st_mode);
    HF_TRY(folder ? read_folder(work, path, 0, error) : read_file(work, path, error));
    if (work->files > files) return HF_OK;
    return HF_FAIL(error, HF_BAD_INPUT, "%s holds no graph file",
                   standard ? "standard input" : path);
}

/* ---- The whole graph ---- */

static hf_status check_columns(const char *columns, hf_error *error) {
    hf_word halves[2];
    bool fine = hf_split_columns(columns, halves) && !hf_word_alike(halves[0], halves[1]);
    for (int side = 0; side < 2 && fine; side++) {
        uint64_t number;
        fine = !hf_count_parse(halves[side], &number) || (number && number <= HF_MAX_COLUMNS);
    }
    if (fine) return HF_OK;
    return HF_FAIL(
        error, HF_BAD_ARGUMENT,
        "--columns takes two different columns, by name or from 1 to %d, as in 'from,to' "
        "or '3,5', not '%s'",
        HF_MAX_COLUMNS, columns);
}

static hf_status check_options(const hf_read_options *options, hf_error *error) {
    static const hf_read_options defaults = {0};
    if (memcmp(options->reserved, defaults.reserved, sizeof defaults.reserved) != 0 ||
        memcmp(options->unused, defaults.unused, sizeof defaults.unused) != 0 ||
        (unsigned)options->integer_ids > HF_NO || (unsigned)options->header > HF_NO ||
        (unsigned)options->undirected > HF_NO)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a read option is reserved or out of range");
    if (options->format && !hf_is_format_name(options->format))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "the format '%s' is unknown: --format takes %s",
                       options->format, HF_FORMAT_NAMES);
    if (options->separator && !hf_separator_of(options->separator))
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "--separator takes 'tab', 'space' or one punctuation sign, not '%s'",
                       options->separator);
    if (options->encoding && !hf_encoding_is_known(options->encoding))
        return HF_FAIL(
            error, HF_BAD_ARGUMENT,
            "the encoding '%s' is unknown: --encoding takes the names that 'iconv -l' lists",
            options->encoding);
    HF_TRY(hf_workspace_check(&options->workspace, error));
    return options->columns ? check_columns(options->columns, error) : HF_OK;
}

static void suit_graph(job *work, const hf_graph *graph) {
    /* Among names, 2.0 and NA are names too. */
    if (hf_graph_info(graph)->id_kind == HF_IDS_NAME && !work->options.integer_ids)
        work->options.integer_ids = HF_NO;
    if (work->options.workspace.memory)
        work->collection.builder.other_bytes = hf_graph_node_bytes(graph);
}

static hf_status start(job *work, const hf_read_options *options, const hf_graph *like,
                       size_t count, hf_error *error) {
    *work = (job){.collection = {.options = &work->options,
                                 .free_nodes = HF_FREE_NODES,
                                 .parts.several = count > 1},
                  .observer = &work->options.observer};
    if (options) work->options = *options;
    options = &work->options;
    hf_collection *all = &work->collection;
    /* The labels of a table of nodes that was named outrank a format's own. */
    all->labels_wanted = options->labels;
    work->options.labels &= !options->nodes;
    if (!count) return HF_FAIL(error, HF_BAD_ARGUMENT, "no file to read was named");
    HF_TRY(check_options(options, error));
    HF_TRY(hf_parse_wanted(options, like, &all->wanted, error));
    HF_TRY(hf_start_intake(options, &all->wanted, &all->intake, error));
    all->builder = hf_collection_builder(all, false);
    all->keyed = hf_collection_builder(all, true);
    if (like) suit_graph(work, like);
    return HF_OK;
}

static hf_status assemble(job *work, hf_input **input, hf_error *error) {
    hf_collection *all = &work->collection;
    uint64_t merged;
    tell_of_alike(work);
    if (all->owed_rows) return hf_fail_promise(all, error);
    HF_TRY(hf_check_parts(&all->parts, error));
    HF_TRY(hf_apply_labels(all, error));
    HF_TRY(hf_builder_assemble(&all->builder, false, all->options->threads, input, &merged, error));
    merged += all->merged;
    if (merged)
        hf_notice(work->observer, "merged %" PRIu64 " repeated %s", merged,
                  merged == 1 ? "arc" : "arcs");
    if (all->promised_nodes > hf_input_nodes(*input))
        hf_notice(work->observer,
                  "a comment declares %" PRIu64 " nodes, but only %" PRIu64
                  " have an arc, and nothing gives the ids of the others",
                  all->promised_nodes, hf_input_nodes(*input));
    return HF_OK;
}

static hf_status finish(job *work, hf_status status, hf_input **input, hf_error *error) {
    *input = NULL;
    if (status == HF_OK) status = assemble(work, input, error);
    hf_builder_clear(&work->collection.builder);
    hf_builder_clear(&work->collection.keyed);
    hf_intake_free(work->collection.intake);
    hf_ledger_free(&work->collection.labels);
    hf_buffer_free(&work->last_said);
    for (int i = 0; i < HF_BV_FILES; i++) hf_whole_file_free(&work->bvgraph[i]);
    return status;
}

hf_status hf_read_changes(const hf_graph *graph, const char *const *paths, size_t count,
                          const hf_read_options *options, hf_input **input, hf_error *error) {
    job work;
    hf_status status = start(&work, options, graph, count, error);
    for (size_t i = 0; i < count && status == HF_OK; i++)
        status = read_path(&work, paths[i], error);
    work.collection.only_nodes = true;
    if (status == HF_OK && work.options.nodes && !work.nodes_read)
        status = read_path(&work, work.options.nodes, error);
    return finish(&work, status, input, error);
}

hf_status hf_read(const char *const *paths, size_t count, const hf_read_options *options,
                  hf_input **input, hf_error *error) {
    return hf_read_changes(NULL, paths, count, options, input, error);
}

hf_status hf_read_bytes(const hf_named_bytes *files, size_t count, const hf_read_options *options,
                        uint64_t free_nodes, hf_input **input, hf_error *error) {
    job work;
    hf_status status = start(&work, options, NULL, count, error);
    work.collection.free_nodes = free_nodes;
    work.in_memory = true;
    for (size_t i = 0; i < count && status == HF_OK; i++) {
        hf_word bytes = files[i].bytes;
        hf_byte_stream stream = hf_memory_stream(files[i].name, &bytes);
        stream.memory = work.collection.options->workspace.memory;
        status = hf_unpack(&stream, &(hf_unpacking){wants_member, visit, &work}, error);
    }
    if (status == HF_OK) status = read_gathered(&work, error);
    return finish(&work, status, input, error);
}
