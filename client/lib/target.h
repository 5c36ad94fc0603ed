/* The file that a pull writes, which appears under its name whole or not at all. */
#ifndef HF_CLIENT_TARGET_H
#define HF_CLIENT_TARGET_H

#include <limits.h>

#include "hyperfast-client.h"

typedef struct hf_target {
    int fd;
    int folder;          /* -1 for a device or a pipe, which is written in place */
    char path[PATH_MAX]; /* with links followed */
    char temporary[48];  /* in the folder; empty while the file has no name */
} hf_target;

/* Whatever it returns, hf_target_close must follow. */
hf_client_code hf_target_open(hf_target *target, const char *path, hf_client_error *error);
hf_client_code hf_target_publish(hf_target *target, hf_client_error *error);

/* Removes the file unless it was published. */
void hf_target_close(hf_target *target);

#endif
