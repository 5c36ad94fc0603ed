/* The daemon's life: start, signals and a graceful stop. */
#ifndef SERVER_DAEMON_H
#define SERVER_DAEMON_H

#include "base/settings.h"

/* Serves until SIGTERM or SIGINT. It fails only if it cannot start. */
bool daemon_run(const settings *config, failure *error);

/* Checks the paths, tokens, address and certificate, and starts nothing. */
bool daemon_check(const settings *config, failure *error);

#endif
