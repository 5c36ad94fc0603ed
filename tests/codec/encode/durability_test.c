/* A crash, a cancellation or a full disk leaves no partial file, and does not harm an old one. */
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "checks.h"
#include "squeeze.h"

static const char OLD[] = "the old file";
static hf_input *input;
static hf_compress_options options;

static void set_up(void) {
    input = test_graph(SHAPE_COMMUNITIES, 600, IDS_NAMES, 1);
    options = kind_options(0);
    options.relabel = true;
    test_write_file("graph.hfg", OLD, sizeof OLD);
    test_write_file("map", OLD, sizeof OLD);
}

static void tear_down(void) {
    hf_input_free(input);
    test_remove_folder();
}

TestSuite(durability, .init = set_up, .fini = tear_down);

static bool is_old(const char *name) {
    size_t size;
    uint8_t *bytes = test_read_file(test_path(name), &size);
    bool same = size == sizeof OLD && !memcmp(bytes, OLD, size);
    free(bytes);
    return same;
}

/* Returns the wait status of a child that compresses and exits with the library's status. */
static int compress_in_child(rlim_t most_bytes, void (*on_full)(int)) {
    pid_t child = fork();
    if (!child) {
        signal(SIGXFSZ, on_full);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        if (most_bytes != RLIM_INFINITY)
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){most_bytes, most_bytes});
        _exit(hf_compress(input, test_path("graph.hfg"), &options, NULL));
    }
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    return status;
}

/* Without nameless files a killed process cannot help leaving its hidden temporary one. */
static void check_nothing_changed(bool killed) {
    cr_assert(is_old("graph.hfg") && is_old("map"));
    int nameless = open(test_folder(), O_TMPFILE | O_RDWR, 0600);
    if (nameless >= 0 || !killed) cr_assert_eq(test_count_files(), 2);
    if (nameless >= 0) close(nameless);
}

static void die_at_report(void *reports_left, const char *stage, uint64_t done, uint64_t total) {
    (void)stage, (void)done, (void)total;
    if (!--*(int *)reports_left) raise(SIGKILL);
}

Test(durability, a_kill_at_any_stage_changes_nothing) {
    int report = 1, status;
    options.map = test_path("map");
    options.observer = (hf_observer){die_at_report, NULL, &report};
    while (WIFSIGNALED(status = compress_in_child(RLIM_INFINITY, SIG_DFL))) {
        check_nothing_changed(true);
        options.map = test_path("map");
        report++;
    }
    cr_assert(report > 3 && WEXITSTATUS(status) == HF_OK);
    cr_assert(!is_old("graph.hfg") && !is_old("map"));
}

static bool cancel_at_question(void *questions_left) {
    return --*(int *)questions_left < 0;
}

static hf_status read_and_compress(int questions, hf_error *error) {
    hf_supervisor supervisor = {{.context = &questions}, cancel_at_question};
    hf_read_options reading = {.observer = hf_supervise(&supervisor)};
    const char *path = test_path("arcs.csv");
    hf_input *read = NULL;
    options.observer = reading.observer;
    hf_status status = hf_read(&path, 1, &reading, &read, error);
    if (status == HF_OK) status = hf_compress(read, test_path("graph.hfg"), &options, error);
    hf_input_free(read);
    return status;
}

Test(durability, a_cancellation_at_any_stage_changes_nothing) {
    hf_graph *graph = compress_and_open(input, "source.hfg", &options);
    CHECK_OK(hf_export(graph, test_path("arcs.csv"), &(hf_export_options){0}, &error));
    hf_close(graph);
    for (int spills = 0; spills < 2; spills++) {
        hf_error error;
        int questions = 0;
        test_squeeze(spills ? 60000 : 0);
        test_write_file("graph.hfg", OLD, sizeof OLD);
        for (; read_and_compress(questions, &error) != HF_OK; questions += 1 + questions / 8) {
            CHECK(error.status == HF_LIMIT && strstr(error.message, "cancelled"), "%s",
                  error.message);
            CHECK(is_old("graph.hfg") && test_count_files() == 4, "at question %d", questions);
        }
        cr_assert(questions > 10 && !is_old("graph.hfg"));
    }
}

Test(durability, a_kill_in_the_middle_of_a_write_changes_nothing) {
    int status = compress_in_child(500, SIG_DFL);
    cr_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ);
    check_nothing_changed(true);
}

Test(durability, a_full_disk_is_an_error_and_changes_nothing) {
    for (rlim_t room = 0; room < 1000; room += 250) {
        options.map = room % 500 ? test_path("map") : NULL;
        int status = compress_in_child(room, SIG_IGN);
        cr_assert(WIFEXITED(status) && WEXITSTATUS(status) == HF_IO);
        check_nothing_changed(false);
    }
}

Test(durability, a_map_that_cannot_be_written_keeps_the_old_graph) {
    hf_error error;
    options.map = test_path("missing/map");
    cr_assert_eq(hf_compress(input, test_path("graph.hfg"), &options, &error), HF_IO);
    cr_assert(strstr(error.message, "missing/map"));
    check_nothing_changed(false);
}

Test(durability, an_open_graph_outlives_its_replacement) {
    options.relabel = false;
    hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
    hf_input *other = test_graph(SHAPE_LOOPS, 5, IDS_DENSE, 0);
    hf_close(compress_and_open(other, "graph.hfg", &options));
    check_same_graph(input, graph, NULL);
    hf_input_free(other);
    hf_close(graph);
}
