/* What the commands of the hyperfast tool share. A command is one file that defines a `command`,
 * which main.c lists. */
#ifndef HF_TOOL_TOOL_H
#define HF_TOOL_TOOL_H

#include <hyperfast.h>

#include "cli/guess.h"
#include "options.h"

extern const command update_command, diff_command, bench_command, compare_command, embed_command,
    generate_command, compress_command, convert_command, decompress_command, info_command,
    query_command, path_command, common_command, related_command, top_command, degrees_command,
    verify_command;

/* ---- report.c: standard error ---- */

/* Keeps a closed pipe, a size limit or a file that shrinks from killing the process. */
void catch_signals(void);

/* Set by --quiet: no progress, notices or summary. */
extern bool quiet;

/* Prints notices, and progress if standard error is a terminal. */
hf_observer make_observer(void);

/* Erases the progress line. Call it before printing results. */
void clear_progress(void);

void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A notice that --quiet does not silence. */
void warning(const char *sentence);

/* Prints the error, unless the status is HF_OK, and returns the exit status that stands for it. */
int finish(hf_status status, const hf_error *error);

/* The exit status after `status`, once standard output has been written out. */
int flush_results(int status);

/* Fills `error` and returns HF_NO_MEMORY. */
hf_status out_of_memory(hf_error *error);

double seconds_now(void);

/* ---- names.c: formats, embedders and models, whose names the library judges ---- */

/* A text for the help, followed by the embedders. It lasts until the next call. */
const char *with_embedders(const char *text);

/* The name that was probably meant, if the error refuses one. */
guess guess_name(const hf_error *error);

/* Ends with a usage error if the library has refused the options. */
void check_usage(const invocation *call, hf_status status, const hf_error *error);

/* ---- paths.c ---- */

/* Exits with a usage error if writing `output` would replace `input`, or a file of that folder.
 * Either may be NULL. */
void protect_input(const invocation *call, const char *input, const char *output);

/* The same for a .hfg file that would go to a terminal. */
void protect_terminal(const invocation *call, const char *output);

/* As protect_input, for every operand. */
void protect_operands(const invocation *call, const char *output);

/* ---- sizes.c ---- */

typedef struct part {
    const char *name;
    uint64_t bytes;
} part;

enum { MAX_PARTS = 8 };

/* Returns how many there are. */
size_t list_parts(const hf_info *info, part parts[MAX_PARTS]);

/* 0 for a graph without arcs. */
double bits_per_arc(const hf_info *info, uint64_t bytes);

/* The closing lines about a file that was just written. */
void summarise(const char *path, double seconds);

#endif
