/* What the operator chose, by flag or by TETHERD_* variable. */
#pragma once

#include "server/settings/flag.h"
#include "json/syntax/limits.h"

typedef struct settings {
    const char *host, *data_dir, *token_file;
    size_t port, threads;
    name_list origins, hosts;
    log_level log_level;

    size_t body_bytes, buffered_bytes, cache_bytes, search_bytes, store_bytes;
    size_t stored_maps, map_names, queue, connections;
    double client_timeout_ms;
    input_limits input;
} settings;

typedef enum settings_outcome { SETTINGS_SERVE, SETTINGS_DONE, SETTINGS_INVALID } settings_outcome;

/* Answers --help and --version itself, and explains on stderr what is invalid. */
settings_outcome settings_read(settings *chosen, int argc, char **argv);

/* Ignores case. */
bool name_list_has(const name_list *list, const char *text, size_t length);
