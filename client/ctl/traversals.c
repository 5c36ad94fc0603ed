/* neighborhood and path. */
#include <inttypes.h>
#include <math.h>

#include "commands.h"
#include "print.h"
#include "values.h"

static void print_reals_json(const char *key, const double *reals, size_t count) {
    printf(",\"%s\":[", key);
    for (size_t i = 0; i < count; i++)
        printf("%s%.17g", i ? "," : "", isfinite(reals[i]) ? reals[i] : 0);
    putchar(']');
}

static void print_level_json(const hf_client_level *level) {
    printf("{\"nodes\":[");
    print_json_ids(&level->nodes, false);
    printf("],\"count\":%" PRIu32, level->count);
    if (level->degrees) {
        size_t count = level->nodes.count;
        print_json_counts(",\"degrees\":", level->degrees, count);
        print_reals_json("radii", level->radii, count);
        print_reals_json("angles", level->angles, count);
    }
    putchar('}');
}

static int print_neighborhood_json(const arguments *given, const hf_client_neighborhood *found,
                                   bool with_arcs) {
    printf("{\"levels\":[");
    for (size_t i = 0; i < found->level_count; i++) {
        if (i) putchar(',');
        print_level_json(found->levels[i]);
    }
    putchar(']');
    print_truncation_json(found->truncated, found->truncated_by);
    printf(",\"sampled\":%s,\"nodeCount\":%" PRIu32 ",\"arcCount\":%" PRIu64,
           json_bool(found->sampled), found->node_count, found->arc_count);
    if (with_arcs) {
        printf(",\"arcs\":{\"sources\":[");
        print_json_ids(&found->sources, false);
        printf("],\"targets\":[");
        print_json_ids(&found->targets, false);
        printf("]}");
    }
    gathered_columns columns = {0};
    bool whole = gather_columns(&columns, hf_client_neighborhood_columns(found));
    if (whole) print_columns_json(&columns);
    free_columns(&columns);
    print_unknown(given, hf_client_neighborhood_unknown(found));
    if (whole) puts("}");
    return whole ? EXIT_DONE : EXIT_FAILED;
}

static void print_level_rows(size_t distance, const hf_client_level *level) {
    for (size_t i = 0; i < level->nodes.count; i++) {
        print_cell(level->nodes.texts[i]);
        print_count_cell(distance);
        if (level->degrees) {
            print_count_cell(level->degrees[i]);
            fprintf(table_cell(), "%.9g", level->radii[i]);
            fprintf(table_cell(), "%.12g", level->angles[i]);
        }
        table_end_row();
    }
}

static void print_count_rows(const hf_client_neighborhood *found, bool with_arcs) {
    table_begin("distance\tcount", NULL);
    for (size_t i = 0; i < found->level_count; i++) {
        print_count_cell(i);
        print_count_cell(found->levels[i]->count);
        table_end_row();
    }
    if (!with_arcs) return;
    print_cell("arcs");
    print_count_cell(found->arc_count);
    table_end_row();
}

static void print_neighborhood_rows(const arguments *given, const hf_client_neighborhood *found,
                                    bool with_arcs) {
    if (given->counts_only) {
        print_count_rows(found, with_arcs);
    } else if (with_arcs) {
        table_begin("source\ttarget", &given->values);
        for (size_t i = 0; i < found->sources.count; i++) {
            print_cell(found->sources.texts[i]);
            print_cell(found->targets.texts[i]);
            end_row_with_values(hf_client_neighborhood_columns(found), i);
        }
    } else {
        table_begin(given->details ? "node\tdistance\tdegree\tradius\tangle" : "node\tdistance",
                    NULL);
        for (size_t i = 0; i < found->level_count; i++) print_level_rows(i, found->levels[i]);
    }
}

static hf_client_arcs arcs_of(const arguments *given) {
    if (given->induced) return HF_CLIENT_ARCS_INDUCED;
    return given->arcs || given->values.count ? HF_CLIENT_ARCS_FOLLOWED : HF_CLIENT_ARCS_NONE;
}

int run_neighborhood(hf_client *client, const arguments *given) {
    hf_client_neighborhood_options options = {.direction = given->direction,
                                              .arcs = arcs_of(given),
                                              .budget = given->budget,
                                              .counts_only = given->counts_only,
                                              .details = given->details,
                                              .samples = given->samples.sizes,
                                              .sample_count = given->samples.count,
                                              .seed = given->seed};
    if (options.details && options.arcs && !given->json)
        usage_error(&given->call, "lines hold either arcs or --details; add --json to get both");
    uint32_t depth = given->depth;
    if (options.sample_count > (depth ? depth : 1))
        say("--sample gives %zu hops, but the depth is %" PRIu32
            "; use --depth %zu to sample them all",
            options.sample_count, depth, options.sample_count);
    hf_client_selection selection = selection_of(given);
    hf_client_neighborhood *found;
    hf_client_error error;
    if (hf_client_select_neighborhood(client, given->words[0], given->words + 1,
                                      given->word_count - 1, depth, &selection, &options, &found,
                                      &error))
        return report(&error);
    int status = EXIT_DONE;
    if (given->json) {
        status = print_neighborhood_json(given, found, options.arcs && !options.counts_only);
    } else {
        print_unknown(given, hf_client_neighborhood_unknown(found));
        print_neighborhood_rows(given, found, options.arcs);
    }
    if (found->truncated) say_truncated("neighborhood", found->truncated_by);
    hf_client_reply_free(found);
    return status;
}

static void print_path_json(const hf_client_path *path, bool with_cost) {
    printf("{\"nodes\":[");
    print_json_ids(&path->nodes, false);
    putchar(']');
    print_truncation_json(path->truncated, path->truncated_by);
    if (with_cost) {
        printf(",\"cost\":");
        write_json_real(stdout, hf_client_path_cost(path));
    }
    puts("}");
}

static void print_path_lines(const hf_client_path *path, bool with_cost) {
    for (size_t i = 0; i < path->nodes.count; i++) print_field(stdout, path->nodes.texts[i], '\n');
    if (!with_cost) return;
    printf("cost\t");
    print_real(stdout, hf_client_path_cost(path));
    putchar('\n');
}

int run_path(hf_client *client, const arguments *given) {
    hf_client_path_options options = {
        .direction = given->direction, .max_length = given->max_length, .budget = given->budget};
    hf_client_selection selection = selection_of(given);
    hf_client_path *path;
    hf_client_error error;
    if (hf_client_select_path(client, given->words[0], given->words[1], given->words[2], &selection,
                              &options, &path, &error))
        return report(&error);
    bool weighted = given->weight && *given->weight;
    (given->json ? print_path_json : print_path_lines)(path, weighted && path->nodes.count);
    if (!given->json && !path->nodes.count && !path->truncated)
        say("there is no path%s", given->max_length ? " that short" : "");
    /* A search that was cut has no answer, which a script must not take for "no path". */
    int status = path->truncated ? EXIT_FAILED : EXIT_DONE;
    if (path->truncated) say_truncated("search", path->truncated_by);
    hf_client_reply_free(path);
    return status;
}
