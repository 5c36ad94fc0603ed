/* related, top and degrees. */
#include "commands.h"
#include "print.h"
#include "values.h"

static void print_nodes_json(const hf_client_ids *nodes) {
    printf("{\"nodes\":[");
    print_json_ids(nodes, false);
    putchar(']');
}

static void print_ranking_json(const arguments *given, const hf_client_ranking *ranking) {
    static const char *const ways[] = {
        [HF_CLIENT_OUT] = "OUT", [HF_CLIENT_IN] = "IN", [HF_CLIENT_BOTH] = "BOTH"};
    print_nodes_json(&ranking->nodes);
    printf(",\"scores\":[");
    for (size_t i = 0; i < ranking->nodes.count; i++) {
        if (i) putchar(',');
        write_json_real(stdout, ranking->scores[i]);
    }
    printf("],\"errorBound\":");
    write_json_real(stdout, ranking->error_bound);
    printf(",\"direction\":\"DIRECTION_%s\"", ways[ranking->direction]);
    print_truncation_json(ranking->truncated, ranking->truncated_by);
    print_unknown(given, &ranking->unknown);
    puts("}");
}

static void print_ranking_lines(const arguments *given, const hf_client_ranking *ranking) {
    print_unknown(given, &ranking->unknown);
    table_begin("node\tscore", NULL);
    for (size_t i = 0; i < ranking->nodes.count; i++) {
        print_cell(ranking->nodes.texts[i]);
        print_real(table_cell(), ranking->scores[i]);
        table_end_row();
    }
    if (given->method == HF_CLIENT_PAGERANK)
        say("all scores together fall short by at most %.3g", ranking->error_bound);
}

int run_related(hf_client *client, const arguments *given) {
    hf_client_related_options options = {.method = given->method,
                                         .direction = given->direction,
                                         .side = given->side,
                                         .limit = given->paging.limit,
                                         .tolerance = given->tolerance,
                                         .budget = given->budget};
    hf_client_selection selection = selection_of(given);
    hf_client_ranking *ranking;
    hf_client_error error;
    if (hf_client_related(client, given->words[0], given->words + 1, given->word_count - 1,
                          &selection, &options, &ranking, &error))
        return report(&error);
    (given->json ? print_ranking_json : print_ranking_lines)(given, ranking);
    if (ranking->truncated) say_truncated("ranking", ranking->truncated_by);
    hf_client_reply_free(ranking);
    return EXIT_DONE;
}

int run_top(hf_client *client, const arguments *given) {
    hf_client_top_nodes *top;
    hf_client_error error;
    if (hf_client_top(client, given->words[0], given->direction, given->paging.limit, &top, &error))
        return report(&error);
    if (given->json) {
        print_nodes_json(&top->nodes);
        print_json_counts(",\"degrees\":", top->degrees, top->nodes.count);
        puts("}");
    } else {
        table_begin("node\tdegree", NULL);
        for (size_t i = 0; i < top->nodes.count; i++) {
            print_cell(top->nodes.texts[i]);
            print_count_cell(top->degrees[i]);
            table_end_row();
        }
    }
    hf_client_reply_free(top);
    return EXIT_DONE;
}

int run_degrees(hf_client *client, const arguments *given) {
    hf_client_distribution *found;
    hf_client_error error;
    if (hf_client_degrees(client, given->words[0], given->direction, &found, &error))
        return report(&error);
    if (given->json) {
        print_json_counts("{\"degrees\":", found->degrees, found->count);
        print_json_counts(",\"counts\":", found->counts, found->count);
        puts("}");
    } else {
        table_begin("degree\tnodes", NULL);
        for (size_t i = 0; i < found->count; i++) {
            print_count_cell(found->degrees[i]);
            print_count_cell(found->counts[i]);
            table_end_row();
        }
    }
    hf_client_reply_free(found);
    return EXIT_DONE;
}
