#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "base/settings.h"
#include "catalog/paths.h"
#include "files.h"

static settings config;
static failure error;

static void start(void) {
    settings_init(&config);
}

static void finish(void) {
    settings_free(&config);
    test_remove_folder();
}

TestSuite(settings, .init = start, .fini = finish);

static bool read_text(const char *json) {
    return settings_read(&config, test_write_file("s.json", json, strlen(json)), &error) &&
           settings_finish(&config, &error);
}

Test(settings, paths_start_at_the_file) {
    cr_assert(
        read_text("{\"paths\": [\"a\", \"/b\"], \"read_token_file\": \"t\", \"listen\": null}"));
    cr_assert_eq(config.paths.count, 2);
    cr_assert_str_eq(config.paths.items[0], test_path("a"));
    cr_assert_str_eq(config.paths.items[1], "/b");
    cr_assert_str_eq(config.read_token_file, test_path("t"));
    cr_assert_str_eq(config.listen, "127.0.0.1:7470");
    cr_assert(config.threads > 0 && config.workers > 0);
}

Test(settings, errors_name_the_key_or_the_line) {
    const char *cases[][2] = {
        {"{\"thread\": 1}", "\"thread\""},
        {"{\"threads\": -1}", "\"threads\""},
        {"{\"max_arcs\": 1.5}", "\"max_arcs\""},
        {"{\"max_header_bytes\": 99999999}", "\"max_header_bytes\""},
        {"{\"access_log\": 1}", "\"access_log\""},
        {"{\"paths\": \"a\"}", "\"paths\""},
        {"{\"paths\": [\"a\", 1]}", "\"paths\""},
        {"{\"listen\": \"\"}", "\"listen\""},
        {"{\"max_buffered_bytes\": 2000000}", "\"max_buffered_bytes\""},
        {"{\"threads\": 1, \"threads\": 2}", "\"threads\""},
        {"{\n\n,}", "s.json:3"},
        {"[]", "object"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        settings_free(&config);
        settings_init(&config);
        cr_assert_not(read_text(cases[i][0]), "%s", cases[i][0]);
        cr_assert_not_null(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}

Test(settings, the_example_shows_the_defaults_but_for_history) {
    char path[PATH_MAX];
    settings defaults;
    settings_init(&defaults);
    cr_assert(path_join(path, getenv("HF_SOURCE"), "config/hyperfastd", ".json", &error));
    cr_assert(settings_read(&config, path, &error), "%s", error.message);
    cr_assert_arr_eq(&config.cache_bytes, &defaults.cache_bytes,
                     offsetof(settings, keep_versions) - offsetof(settings, cache_bytes));
    cr_assert_arr_eq(&config.follow, &defaults.follow,
                     sizeof defaults - offsetof(settings, follow));
    cr_assert(config.keep_versions && config.guard_swaps);
    cr_assert_not(defaults.keep_versions || defaults.guard_swaps);
}
