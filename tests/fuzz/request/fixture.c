#include "fixture.h"

#include <jansson.h>
#include <stdio.h>
#include <unistd.h>

enum { NODES = 200 };

static void write_graph(const char *path, const char *prefix, bool predecessors) {
    hf_builder *builder;
    hf_input *input;
    REQUIRE(hf_builder_new(&builder, NULL) == HF_OK);
    for (int arc = 0; arc < 3 * NODES; arc++) {
        char from[16], to[16];
        snprintf(from, sizeof from, "%s%d", prefix, arc < NODES ? 0 : arc % NODES);
        snprintf(to, sizeof to, "%s%d", prefix, (arc * 7 + arc / NODES) % NODES);
        REQUIRE(hf_builder_add_named_arc(builder, from, strlen(from), to, strlen(to), NULL) ==
                HF_OK);
    }
    REQUIRE(hf_builder_finish(builder, false, &input, NULL) == HF_OK);
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.predecessors = predecessors;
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
    write_graph(integers, "", true);
    write_graph(names, "\"", false);
    settings_init(config);
    config->max_header_bytes = config->max_body_bytes = 2048;
    config->max_batch = 100;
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
