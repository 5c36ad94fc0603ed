/* Progress, notices and errors, all on standard error. */
#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "tool.h"

/* Short work shows no progress at all. */
static const double FIRST_PROGRESS_SECONDS = 0.2, PROGRESS_SECONDS = 0.1;
static const double PACE_SECONDS = 0.1, LEAST_PACE_SHARE = 0.002;

bool quiet;

static volatile sig_atomic_t reader_left;

static struct {
    double start, next;
    char stage[64];
    double stage_start, first_share, last_share; /* of the stage's present pass */
    bool shown;
} progress;

static void on_closed_pipe(int number) {
    (void)number;
    reader_left = true;
}

static void on_lost_page(int number) {
    (void)number;
    static const char message[] = "hyperfast: a file was cut short while it was being read; "
                                  "replace files by renaming\n";
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_FAILED);
}

void catch_signals(void) {
    signal(SIGPIPE, on_closed_pipe);
    signal(SIGBUS, on_lost_page);
    signal(SIGXFSZ, SIG_IGN);
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void clear_progress(void) {
    if (progress.shown) fputs("\r\033[K", stderr);
    progress.shown = false;
}

/* A stage's pace so far gives the time left in it, once it has run long enough to tell. */
static void describe_pace(double share, double now, char *text, size_t size) {
    double gained = share - progress.first_share, elapsed = now - progress.stage_start;
    int length = snprintf(text, size, " %d%%", (int)(100 * share));
    if (elapsed < PACE_SECONDS || gained < LEAST_PACE_SHARE) return;
    long left = (long)(elapsed * (1 - share) / gained + 0.5);
    snprintf(text + length, size - (size_t)length, ", %ld:%02ld left", left / 60, left % 60);
}

static void show_progress(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)context;
    double now = seconds_now(), share = total && done <= total ? (double)done / (double)total : -1;
    bool is_new = strncmp(stage, progress.stage, sizeof progress.stage - 1) != 0;
    if (is_new || share < progress.last_share) {
        snprintf(progress.stage, sizeof progress.stage, "%s", stage);
        progress.stage_start = now;
        progress.first_share = share;
    }
    progress.last_share = share;
    /* A stage may report only once, so its first report is never skipped for being too soon. */
    if (now < progress.start + FIRST_PROGRESS_SECONDS || (now < progress.next && !is_new)) return;
    progress.next = now + PROGRESS_SECONDS;
    char pace[64] = "...";
    if (share >= 0) describe_pace(share, now, pace, sizeof pace);
    fprintf(stderr, "\r%s%s (%.0f s)\033[K", progress.stage, pace, now - progress.start);
    progress.shown = true;
}

/* Messages quote the input, which must not be able to send commands to a terminal. */
static void print_line(const char *sentence, const char *ending) {
    clear_progress();
    char line[2048];
    snprintf(line, sizeof line, "%s%s", sentence, ending);
    for (char *at = line; *at; at++)
        if (((unsigned char)*at < ' ' && *at != '\t') || *at == 0x7f) *at = '?';
    fprintf(stderr, "hyperfast: %s\n", line);
}

static void show_notice(void *context, const char *sentence) {
    (void)context;
    if (!quiet) print_line(sentence, "");
}

hf_observer make_observer(void) {
    if (progress.start == 0) progress.start = seconds_now();
    return (hf_observer){!quiet && isatty(STDERR_FILENO) ? show_progress : NULL, show_notice, NULL};
}

void notice(const char *format, ...) {
    char sentence[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    show_notice(NULL, sentence);
}

void warning(const char *sentence) {
    print_line(sentence, "");
}

/* Whoever closed the pipe, such as `head`, needs no message about it. */
int finish(hf_status status, const hf_error *error) {
    clear_progress();
    if (status == HF_OK) return EXIT_DONE;
    if (!reader_left) print_line(error->message, guess_name(error).question);
    return status == HF_BAD_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

int flush_results(int status) {
    if ((fflush(stdout) == 0 && !ferror(stdout)) || status != EXIT_DONE) return status;
    if (!reader_left)
        fprintf(stderr, "hyperfast: cannot write standard output: %s\n", strerror(errno));
    return EXIT_FAILED;
}

hf_status out_of_memory(hf_error *error) {
    *error = (hf_error){HF_NO_MEMORY, "out of memory"};
    return HF_NO_MEMORY;
}
