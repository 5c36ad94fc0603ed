#include "fixture.h"

#include <jansson.h>
#include <stdio.h>
#include <unistd.h>

enum { NODES = 200 };

static const struct {
    const char *name;
    hf_type type;
    const char *cells[5];
} columns[] = {
    {"n", HF_TYPE_INTEGER, {"0", "-3", "", "9007199254740993", "7"}},
    {"w", HF_TYPE_DECIMAL, {"0.5", "", "0", "2.25", "1"}},
    {"f", HF_TYPE_FLOAT, {"inf", "1e-300", "0.1", "1e300", ""}},
    {"at",
     HF_TYPE_TIME,
     {"", "2020-01-01", "1969-12-31T23:59:59.5Z", "2020-01-01T09:00:00+02:00", "2038-02-01"}},
    {"kind", HF_TYPE_LABEL, {"uses", "a b", "\"", "", "7"}},
};
enum { COLUMNS = sizeof columns / sizeof *columns };

/* A bare graph has neither predecessors nor values. */
static void write_graph(const char *path, const char *prefix, bool bare) {
    hf_builder *builder;
    hf_input *input;
    REQUIRE(hf_builder_new(&builder, NULL) == HF_OK);
    for (uint32_t c = 0; c < COLUMNS && !bare; c++)
        REQUIRE(hf_builder_add_column(builder, columns[c].name, columns[c].type, HF_REPEATS_FIRST,
                                      NULL) == HF_OK);
    for (int arc = 0; arc < 3 * NODES; arc++) {
        char from[16], to[16];
        snprintf(from, sizeof from, "%s%d", prefix, arc < NODES ? 0 : arc % NODES);
        snprintf(to, sizeof to, "%s%d", prefix, (arc * 7 + arc / NODES) % NODES);
        for (uint32_t c = 0; c < COLUMNS && !bare; c++) {
            const char *cell = columns[c].cells[arc / (c + 1) % 5];
            REQUIRE(hf_builder_set_text(builder, c, cell, strlen(cell), NULL) == HF_OK);
        }
        REQUIRE(hf_builder_add_named_arc(builder, from, strlen(from), to, strlen(to), NULL) ==
                HF_OK);
    }
    REQUIRE(hf_builder_finish(builder, false, &input, NULL) == HF_OK);
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.predecessors = !bare;
    REQUIRE(hf_compress(input, path, &options, NULL) == HF_OK);
    hf_input_free(input);
    hf_builder_free(builder);
}

/* The files are deleted at once, and live on as mappings. */
static void start(api *shared, settings *config) {
    char folder[] = "/tmp/hyperfast-fuzz-XXXXXX", integers[PATH_MAX], names[PATH_MAX];
    failure error;
    REQUIRE(mkdtemp(folder) && path_join(integers, folder, "g", ".hfg", &error) &&
            path_join(names, folder, "n", ".hfg", &error));
    write_graph(integers, "", false);
    write_graph(names, "\"", true);
    settings_init(config);
    config->max_header_bytes = config->max_body_bytes = 2048;
    config->max_batch = 100;
    config->max_streams = config->max_resets = 8;
    REQUIRE(settings_set_list(&config->paths, (char *[]){folder}, 1) &&
            settings_set_list(&config->cors_origins, (char *[]){"http://a"}, 1) &&
            settings_finish(config, &error) && api_init(shared, config, &error) &&
            catalog_load(shared->graphs, &error));
    shared->known.has_admin = true; /* so that tokens are parsed, though none matches */
    REQUIRE(unlink(integers) == 0 && unlink(names) == 0 && rmdir(folder) == 0);
}

api *fixture_api(void) {
    static settings config;
    static api shared;
    if (!shared.config) start(&shared, &config);
    return &shared;
}

workspace *fixture_workspace(void) {
    static workspace space;
    REQUIRE(space.query || workspace_init(&space, fixture_api()->cache));
    return &space;
}

void fixture_require_json(const buffer *text) {
    json_t *value = json_loadb(text->bytes, text->size, JSON_REJECT_DUPLICATES, NULL);
    REQUIRE(json_is_object(value));
    json_decref(value);
}
