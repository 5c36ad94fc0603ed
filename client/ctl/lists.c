/* successors, predecessors, common, search, lists, degree and has-arc. */
#include <inttypes.h>

#include "commands.h"
#include "print.h"
#include "values.h"

/* Prints one list a page at a time, so that a hub takes no more memory than a leaf, but for its
 * values in JSON. */
typedef struct list_printer {
    hf_client *client;
    const arguments *given;
    const char *node; /* whose list it is; NULL for common and search */
    bool in_batch;
    bool started;
    gathered_columns columns; /* for JSON */
} list_printer;

static void begin_list(const list_printer *printer, uint32_t total) {
    if (!printer->given->json) return;
    if (printer->node) {
        printf("{\"node\":");
        print_json_text(printer->node);
        printf(",\"degree\":%" PRIu32 ",\"nodes\":[", total);
    } else {
        printf("{\"total\":%" PRIu32 ",\"nodes\":[", total);
    }
}

static bool print_nodes(list_printer *printer, const hf_client_ids *nodes,
                        const hf_client_columns *columns) {
    if (printer->given->json) {
        print_json_ids(nodes, printer->started);
        printer->started |= nodes->count > 0;
        return gather_columns(&printer->columns, columns);
    }
    for (size_t i = 0; i < nodes->count; i++) {
        if (printer->in_batch) print_cell(printer->node);
        print_cell(nodes->texts[i]);
        end_row_with_values(columns, i);
    }
    return true;
}

static void end_list(const list_printer *printer, const char *token, const hf_client_ids *unknown) {
    if (printer->given->json) {
        printf("],\"nextPageToken\":");
        print_json_text(token);
        print_columns_json(&printer->columns);
    }
    print_unknown(printer->given, unknown);
    if (printer->given->json) {
        fputs(printer->in_batch ? "}" : "}\n", stdout);
    } else if (*token && !printer->in_batch) {
        table_flush();
        fputs("hyperfastctl: there is more; continue with --page-token ", stderr);
        print_field(stderr, token, '\n');
    }
}

static bool is_last(const hf_client_ids *nodes, const char *token, uint32_t *left) {
    if (!*token || (*left && nodes->count >= *left)) return true;
    if (*left) *left -= (uint32_t)nodes->count;
    return false;
}

/* Prints `page` and those after it, up to `left` nodes unless that is 0, and frees them. */
static int print_pages(list_printer *printer, hf_client_page *page, uint32_t left) {
    int status = EXIT_DONE;
    while (status == EXIT_DONE && !ferror(stdout)) {
        hf_client_error error;
        if (!print_nodes(printer, &page->nodes, hf_client_page_columns(page))) {
            status = EXIT_FAILED;
        } else if (is_last(&page->nodes, page->next_page_token, &left)) {
            end_list(printer, page->next_page_token, hf_client_page_unknown(page));
            break;
        } else if (hf_client_next_page(printer->client, &page, &error)) {
            status = report(&error);
        }
    }
    hf_client_reply_free(page);
    return status;
}

static int print_list(hf_client *client, const arguments *given, const char *node,
                      hf_client_page *page) {
    list_printer printer = {client, given, node, .in_batch = false};
    table_begin("node", &given->values);
    begin_list(&printer, page->total);
    int status = print_pages(&printer, page, given->paging.limit);
    free_columns(&printer.columns);
    return status;
}

static int run_list(hf_client *client, const arguments *given, hf_client_direction direction) {
    hf_client_selection selection = selection_of(given);
    hf_client_page *page;
    hf_client_error error;
    const char *node = given->words[1];
    if (hf_client_select(client, given->words[0], node, direction, &selection, &given->paging,
                         &page, &error))
        return report(&error);
    return print_list(client, given, node, page);
}

int run_successors(hf_client *client, const arguments *given) {
    return run_list(client, given, HF_CLIENT_OUT);
}

int run_predecessors(hf_client *client, const arguments *given) {
    return run_list(client, given, HF_CLIENT_IN);
}

int run_common(hf_client *client, const arguments *given) {
    const direction_list *each = &given->directions;
    if (given->direction_count > 1)
        say("only the last --direction counts; --directions gives one for each node");
    hf_client_selection selection = selection_of(given);
    hf_client_page *page;
    hf_client_error error;
    if (hf_client_select_common(client, given->words[0], given->words + 1, given->word_count - 1,
                                each->count ? each->ways : &given->direction,
                                each->count ? each->count : 1, &selection, &given->paging, &page,
                                &error))
        return report(&error);
    return print_list(client, given, NULL, page);
}

int run_search(hf_client *client, const arguments *given) {
    hf_client_page *page;
    hf_client_error error;
    const char *prefix = given->word_count > 1 ? given->words[1] : "";
    if (hf_client_search(client, given->words[0], prefix, &given->paging, &page, &error))
        return report(&error);
    return print_list(client, given, NULL, page);
}

/* ---- Batches ---- */

static void print_failed_entry(const list_printer *printer, const hf_client_list *list) {
    const char *code = hf_client_code_name(list->code);
    if (printer->given->json) {
        printf("],\"nextPageToken\":\"\",\"error\":{\"code\":\"%s\",\"message\":", code);
        print_json_text(list->message);
        putchar('}');
        print_columns_json(&printer->columns);
        putchar('}');
    }
    table_flush();
    fprintf(stderr, "hyperfastctl: %s: ", code);
    print_field(stderr, list->message, '\n');
}

/* A batch holds only first pages, so the rest of a long list is fetched here. */
static int print_entry(list_printer *printer, const hf_client_list *list) {
    const arguments *given = printer->given;
    begin_list(printer, list->degree);
    if (!print_nodes(printer, &list->nodes, hf_client_list_columns(list))) return EXIT_FAILED;
    if (list->code) {
        print_failed_entry(printer, list);
        return EXIT_DONE;
    }
    hf_client_paging rest = given->paging;
    rest.page_token = list->next_page_token;
    if (is_last(&list->nodes, rest.page_token, &rest.limit)) {
        end_list(printer, rest.page_token, &(hf_client_ids){0});
        return EXIT_DONE;
    }
    hf_client_selection selection = selection_of(given);
    hf_client_page *page;
    hf_client_error error;
    if (hf_client_select(printer->client, given->words[0], list->node, given->direction, &selection,
                         &rest, &page, &error))
        return report(&error);
    return print_pages(printer, page, rest.limit);
}

int run_lists(hf_client *client, const arguments *given) {
    uint32_t limit = given->paging.limit, page_size = given->paging.page_size;
    if (limit && (!page_size || limit < page_size)) page_size = limit;
    hf_client_selection selection = selection_of(given);
    hf_client_batch *batch;
    hf_client_error error;
    if (hf_client_select_lists(client, given->words[0], given->words + 1, given->word_count - 1,
                               given->direction, &selection, page_size, &batch, &error))
        return report(&error);
    int status = EXIT_DONE;
    bool all_found = true;
    table_begin("node\tneighbor", &given->values);
    for (size_t i = 0; i < batch->count && status == EXIT_DONE; i++) {
        if (given->json) fputs(i ? "," : "{\"lists\":[", stdout);
        all_found &= !batch->lists[i]->code;
        list_printer printer = {client, given, batch->lists[i]->node, .in_batch = true};
        status = print_entry(&printer, batch->lists[i]);
        free_columns(&printer.columns);
    }
    if (given->json && status == EXIT_DONE) puts("]}");
    hf_client_reply_free(batch);
    return all_found ? status : EXIT_FAILED;
}

/* ---- Single facts ---- */

int run_degree(hf_client *client, const arguments *given) {
    hf_client_selection selection = selection_of(given);
    uint32_t degree;
    hf_client_error error;
    if (hf_client_select_degree(client, given->words[0], given->words[1], given->direction,
                                &selection, &degree, &error))
        return report(&error);
    printf(given->json ? "{\"degree\":%" PRIu32 "}\n" : "%" PRIu32 "\n", degree);
    return EXIT_DONE;
}

int run_has_arc(hf_client *client, const arguments *given) {
    bool exists;
    hf_client_error error;
    if (hf_client_has_arc(client, given->words[0], given->words[1], given->words[2], &exists,
                          &error))
        return report(&error);
    printf(given->json ? "{\"exists\":%s}\n" : "%s\n", json_bool(exists));
    return EXIT_DONE;
}
