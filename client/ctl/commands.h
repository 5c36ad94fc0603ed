/* The commands. Each finds its operands in `given->words`, and returns the exit status. */
#ifndef HF_CTL_COMMANDS_H
#define HF_CTL_COMMANDS_H

#include "arguments.h"

typedef int command_function(hf_client *client, const arguments *given);

command_function run_graphs, run_info, run_health, run_ready, run_metrics;
command_function run_successors, run_predecessors, run_common, run_search;
command_function run_lists, run_degree, run_has_arc;
command_function run_neighborhood, run_path;
command_function run_related, run_top, run_degrees;
command_function run_load, run_unload, run_pull, run_versions, run_rollback;

void print_graph_json(const hf_client_graph *graph);

#endif
