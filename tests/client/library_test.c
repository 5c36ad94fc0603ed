/* What the library promises beyond what hyperfastctl shows. with_daemon.py sets the scene. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "allocations.h"
#include "hyperfast-client.h"

static hf_client *client;
static hf_client_error error;

#define EXPECT(code, call) cr_assert_eq((call), (code), "%s: %s", #call, error.message)
#define REQUIRE(call) EXPECT(HF_CLIENT_OK, call)

static void connect_to(const char *variable) {
    const char *url = getenv(variable);
    cr_assert_not_null(url, "run this through with_daemon.py");
    hf_client_free(client);
    REQUIRE(hf_client_new(url, &client, &error));
    REQUIRE(hf_client_set_token(client, "secret", &error));
}

static void set_up(void) {
    connect_to("DAEMON_URL");
}

static void tear_down(void) {
    hf_client_free(client);
}

TestSuite(client, .init = set_up, .fini = tear_down);

Test(client, pages_survive_other_calls_and_need_no_arguments_again) {
    char graph[] = "star", node[] = "0";
    hf_client_page *page;
    hf_client_paging paging = {.page_size = 30, .limit = 95};
    REQUIRE(hf_client_successors(client, graph, node, &paging, &page, &error));
    graph[0] = node[0] = 'x';
    uint64_t seen = 0, pages = 0;
    for (; page; pages++) {
        cr_assert_eq(page->total, 100);
        uint32_t degree;
        REQUIRE(
            hf_client_degree(client, "star", page->nodes.texts[0], HF_CLIENT_IN, &degree, &error));
        cr_assert_eq(degree, 1);
        for (size_t i = 0; i < page->nodes.count; i++) {
            cr_assert_eq(page->nodes.integers[i], ++seen);
            cr_assert_eq(strtoull(page->nodes.texts[i], NULL, 10), seen);
        }
        REQUIRE(hf_client_next_page(client, &page, &error));
    }
    cr_assert(seen == 95 && pages == 4);
}

Test(client, pages_keep_their_selection_and_tell_missing_from_zero) {
    char value[] = "rating", order[] = "-rating", condition[] = "kind!=";
    hf_client_selection selection = {.values = (const char *[]){value},
                                     .value_count = 1,
                                     .where = (const char *[]){condition},
                                     .where_count = 1,
                                     .order = order};
    hf_client_page *page;
    REQUIRE(hf_client_select(client, "rated", "0", HF_CLIENT_OUT, &selection,
                             &(hf_client_paging){.page_size = 2}, &page, &error));
    value[0] = order[0] = condition[0] = 'x';
    const uint64_t expected[] = {7, 2, 6, 1, 5, 9, 4, 8, 3};
    size_t seen = 0;
    while (page) {
        const hf_client_column *column = hf_client_page_columns(page)->items[0];
        cr_assert(column->count == page->nodes.count && !column->numbers && !column->labels);
        for (size_t i = 0; i < column->count; i++) {
            uint64_t node = page->nodes.integers[i];
            cr_assert_eq(node, expected[seen++]);
            cr_assert_eq(column->missing[i], node == 3);
            cr_assert_eq(column->integers[i], node == 3 ? 0 : (int64_t)node % 4);
        }
        REQUIRE(hf_client_next_page(client, &page, &error));
    }
    cr_assert_eq(seen, 9);
}

Test(client, what_a_query_cannot_select_is_refused) {
    hf_client_page *page;
    uint32_t degree;
    const hf_client_selection selections[] = {
        {.weight = "rating"}, {.skip_unknown = true}, {.reserved[5] = 1}};
    for (size_t i = 0; i < sizeof selections / sizeof *selections; i++) {
        EXPECT(HF_CLIENT_INVALID_ARGUMENT, hf_client_select(client, "rated", "0", HF_CLIENT_OUT,
                                                            &selections[i], NULL, &page, &error));
        cr_assert_null(page);
        EXPECT(HF_CLIENT_INVALID_ARGUMENT,
               hf_client_select_degree(client, "rated", "0", HF_CLIENT_OUT, &selections[i], &degree,
                                       &error));
    }
    EXPECT(HF_CLIENT_INVALID_ARGUMENT,
           hf_client_select(client, "rated", "0", HF_CLIENT_BOTH, NULL, NULL, &page, &error));
}

Test(client, a_path_costs_its_weights_or_else_its_arcs) {
    hf_client_path_options either_way = {.direction = HF_CLIENT_BOTH};
    hf_client_path *path;
    REQUIRE(hf_client_shortest_path(client, "rated", "2", "7", &either_way, &path, &error));
    cr_assert_eq(hf_client_path_cost(path), 2);
    hf_client_reply_free(path);
    REQUIRE(hf_client_select_path(client, "rated", "2", "7",
                                  &(hf_client_selection){.weight = "rating"}, &either_way, &path,
                                  &error));
    cr_assert_eq(hf_client_path_cost(path), 5);
    hf_client_reply_free(path);
}

Test(client, a_reply_outlives_its_client_and_names_have_no_integers) {
    hf_client_page *page;
    REQUIRE(hf_client_successors(client, "names", "a", NULL, &page, &error));
    connect_to("DAEMON_URL");
    cr_assert_str_eq(page->nodes.texts[0], "b");
    cr_assert_null(page->nodes.integers);
    hf_client_reply_free(page);
}

Test(client, a_swap_between_pages_fails_and_keeps_the_page) {
    hf_client_page *page;
    REQUIRE(hf_client_load(client, "swapped", "star.hfg", NULL, &error));
    REQUIRE(hf_client_successors(client, "swapped", "0", &(hf_client_paging){.page_size = 10},
                                 &page, &error));
    REQUIRE(hf_client_load(client, "swapped", "other.hfg", NULL, &error));
    EXPECT(HF_CLIENT_FAILED_PRECONDITION, hf_client_next_page(client, &page, &error));
    cr_assert_str_eq(page->nodes.texts[9], "10");
    hf_client_reply_free(page);
}

Test(client, a_failure_clears_the_reply_and_leaves_the_client_usable) {
    hf_client_graph *graph = (hf_client_graph *)&error;
    EXPECT(HF_CLIENT_NOT_FOUND, hf_client_get_graph(client, "none", &graph, NULL));
    cr_assert_null(graph);
    EXPECT(HF_CLIENT_IO, hf_client_load_fd(client, "none", -1, NULL, &error));
    REQUIRE(hf_client_health(client, &error));
}

Test(client, options_of_a_later_release_are_refused) {
    hf_client_page *page;
    hf_client_path *path;
    hf_client_neighborhood *near;
    const char *seed = "0";
    hf_client_paging paging = {.reserved[3] = 1};
    hf_client_path_options route = {.reserved[0] = 1};
    hf_client_neighborhood_options walk = {.reserved[5] = 1};
    cr_assert(hf_client_search(client, "star", "", &paging, &page, &error) && !page);
    cr_assert(hf_client_shortest_path(client, "star", "0", "1", &route, &path, &error) && !path);
    cr_assert(hf_client_explore(client, "star", &seed, 1, 1, &walk, &near, &error) && !near);
    cr_assert_eq(error.code, HF_CLIENT_INVALID_ARGUMENT);
}

Test(client, a_token_cannot_add_headers_and_can_be_dropped) {
    EXPECT(HF_CLIENT_INVALID_ARGUMENT, hf_client_set_token(client, "a\r\nX: y", &error));
    EXPECT(HF_CLIENT_NOT_FOUND, hf_client_unload(client, "none", &error));
    REQUIRE(hf_client_set_token(client, NULL, &error));
    EXPECT(HF_CLIENT_UNAUTHENTICATED, hf_client_unload(client, "none", &error));
}

Test(client, the_reply_limit_spares_snapshots) {
    hf_client_page *page;
    hf_client_set_max_reply(client, 50);
    EXPECT(HF_CLIENT_RESOURCE_EXHAUSTED, hf_client_search(client, "star", "", NULL, &page, &error));
    REQUIRE(hf_client_pull(client, "star", "unlimited.hfg", &error));
}

Test(client, a_load_starts_at_the_descriptors_position) {
    int fd = open("after-a-preamble", O_RDWR | O_CREAT, 0600);
    cr_assert_eq(write(fd, "preamble", 8), 8);
    REQUIRE(hf_client_pull_fd(client, "names", fd, &error));
    cr_assert_eq(lseek(fd, 8, SEEK_SET), 8);
    hf_client_graph *graph;
    REQUIRE(hf_client_load_fd(client, "copied", fd, &graph, &error));
    cr_assert(graph->nodes == 2 && graph->arcs == 1);
    hf_client_reply_free(graph);
    close(fd);
}

Test(client, a_transfer_that_stands_still_fails_with_no_deadline_set) {
    connect_to("SILENT_URL");
    hf_client_set_timeout(client, 100);
    EXPECT(HF_CLIENT_DEADLINE_EXCEEDED, hf_client_pull(client, "star", "stalled.hfg", &error));
    cr_assert_not_null(strstr(error.message, "stood still"));
    cr_assert_neq(access("stalled.hfg", F_OK), 0);
    EXPECT(HF_CLIENT_DEADLINE_EXCEEDED, hf_client_load(client, "star", "star.hfg", NULL, &error));
}

Test(client, waiting_for_a_verification_is_no_standstill) {
    connect_to("SLOW_URL");
    hf_client_set_timeout(client, 3000);
    REQUIRE(hf_client_load(client, "star", "star.hfg", NULL, &error));
}

static bool allow_a_few_calls(void *left, uint64_t done, uint64_t total) {
    cr_assert(done == 0 && total == 0);
    return --*(int *)left > 0;
}

Test(client, the_callback_ends_a_wait_and_endless_retries) {
    const char *servers[] = {"SILENT_URL", "CLOSED_URL"};
    for (int i = 0; i < 2; i++) {
        int left = 3;
        connect_to(servers[i]);
        hf_client_set_timeout(client, 0);
        hf_client_set_retries(client, 1000000);
        hf_client_set_progress(client, allow_a_few_calls, &left);
        EXPECT(HF_CLIENT_CANCELED, hf_client_health(client, &error));
    }
}

static hf_client_code make_every_call(hf_client *own) {
    const char *nodes[] = {"0", "1"};
    hf_client_neighborhood_options walk = {.arcs = HF_CLIENT_ARCS_FOLLOWED, .details = true};
    hf_client_catalog *catalog = NULL;
    hf_client_page *page = NULL;
    hf_client_batch *batch = NULL;
    hf_client_neighborhood *near = NULL;
    hf_client_path *path = NULL;
    char *metrics = NULL;
    bool exists;
    bool failed = hf_client_set_token(own, "secret", &error) ||
                  hf_client_set_ca_file(own, "star.hfg", &error) ||
                  hf_client_list_graphs(own, &catalog, &error) ||
                  hf_client_successors(own, "star", "0", &(hf_client_paging){.page_size = 60},
                                       &page, &error) ||
                  hf_client_next_page(own, &page, &error) ||
                  hf_client_lists(own, "star", nodes, 2, HF_CLIENT_OUT, 0, &batch, &error) ||
                  hf_client_has_arc(own, "star", "0", "1", &exists, &error) ||
                  hf_client_explore(own, "star", nodes, 2, 1, &walk, &near, &error) ||
                  hf_client_shortest_path(own, "star", "0", "1", NULL, &path, &error) ||
                  hf_client_metrics(own, &metrics, &error) ||
                  hf_client_pull(own, "names", "starved.hfg", &error) ||
                  hf_client_load(own, "starved", "starved.hfg", NULL, &error) ||
                  hf_client_unload(own, "starved", &error);
    void *replies[] = {catalog, page, batch, near, path, metrics};
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++) hf_client_reply_free(replies[i]);
    return failed ? error.code : HF_CLIENT_OK;
}

static hf_client_code select_and_rank(hf_client *own) {
    const char *nodes[] = {"1", "none"};
    hf_client_selection values = {.values = (const char *[]){"rating", "kind"}, .value_count = 2};
    hf_client_batch *batch = NULL;
    hf_client_ranking *ranking = NULL;
    hf_client_top_nodes *top = NULL;
    hf_client_distribution *degrees = NULL;
    bool failed =
        hf_client_select_lists(own, "rated", nodes, 2, HF_CLIENT_IN, &values, 0, &batch, &error) ||
        hf_client_related(own, "rated", nodes, 2, &(hf_client_selection){.skip_unknown = true},
                          NULL, &ranking, &error) ||
        hf_client_top(own, "rated", HF_CLIENT_OUT, 0, &top, &error) ||
        hf_client_degrees(own, "rated", HF_CLIENT_OUT, &degrees, &error);
    void *replies[] = {batch, ranking, top, degrees};
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++) hf_client_reply_free(replies[i]);
    return failed ? error.code : HF_CLIENT_OK;
}

static hf_status attempt_every_call(void *url, hf_error *outcome) {
    hf_client *own;
    hf_client_code code = hf_client_new(url, &own, &error);
    if (!code) code = make_every_call(own);
    if (!code) code = select_and_rank(own);
    hf_client_free(own);
    if (!code) return HF_OK;
    snprintf(outcome->message, sizeof outcome->message, "%s", error.message);
    return outcome->status = code == HF_CLIENT_NO_MEMORY ? HF_NO_MEMORY : HF_INTERNAL;
}

Test(client, any_allocation_may_fail) {
    cr_assert_gt(test_fail_each_allocation(attempt_every_call, getenv("DAEMON_URL")), 40);
}
