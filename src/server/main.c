/* Starts the daemon: reads the settings, opens the socket, store, cache and log, and serves. */
#include "server/handlers/routes.h"
#include "server/http/listener.h"
#include "server/http/server.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <time.h>

enum { EXIT_USAGE = 2, OTHER_DESCRIPTORS = 32 };

static int name_folder(char *folder, size_t room, const char *chosen) {
    const char *data_home = getenv("XDG_DATA_HOME");
    if (chosen) {
        return snprintf(folder, room, "%s", chosen);
    }
    if (data_home && *data_home == '/') {
        return snprintf(folder, room, "%s/tetherd", data_home);
    }
    char home[PATH_MAX];
    size_t length = sizeof home;
    bool has_home = uv_os_homedir(home, &length) == 0 && length > 0;
    return snprintf(folder, room, "%s/.local/share/tetherd", has_home ? home : ".");
}

static bool locate_store(store *maps, const settings *chosen) {
    *maps = (store){.byte_quota = chosen->store_bytes,
                    .map_quota = chosen->stored_maps,
                    .name_quota = chosen->map_names};
    int length = name_folder(maps->folder, sizeof maps->folder, chosen->data_dir);
    problem failure = {.detail = "The name is too long."};
    bool fits = (size_t)length < sizeof maps->folder;
    if (fits && store_prepare(maps, &failure)) {
        return true;
    }
    /* Inline maps need no store, so only a folder that was asked for is worth refusing to start. */
    (void)fprintf(stderr, "tetherd: cannot store maps in %s. %s\n", maps->folder, failure.detail);
    return fits && !chosen->data_dir;
}

static void fit_connections_to_descriptors(settings *chosen) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
        return;
    }
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
    size_t reserved = SURPLUS_CONNECTIONS + OTHER_DESCRIPTORS + 8 * chosen->threads;
    if (limit.rlim_cur < chosen->connections + reserved) {
        chosen->connections = limit.rlim_cur > reserved ? limit.rlim_cur - reserved : 1;
        (void)fprintf(stderr, "tetherd: `ulimit -n` lowers --max-connections to %zu.\n",
                      chosen->connections);
    }
}

static void announce(const transport *t, const listener *listening) {
    if (!listening->on_loopback && !t->access.needs_token) {
        log_message(t->service->log, LOG_WARNING, "no_token",
                    "Listening beyond loopback without a token: anyone who reaches this port can "
                    "plan, and store and delete maps. Set --token-file or TETHERD_TOKEN.");
    }
    printf("tetherd " TETHER_VERSION " is listening on %s\n"
           "Open that address for the dashboard, or ask for a plan:\n\n"
           "curl %s/tp%s -d '{\"map\": {\"boundary\": [[0,0],[20,0],[20,20],[0,20]], "
           "\"obstacles\": [[[8,4],[12,4],[12,10],[8,10]]]}, \"anchor\": [4,7], "
           "\"tether_length\": 15, \"goal\": [16,7]}'\n\n",
           listening->url, listening->url,
           t->access.needs_token ? " -H \"Authorization: Bearer $TETHERD_TOKEN\"" : "");
    (void)fflush(stdout);
}

/* Random, so that the ids of replicas and restarts differ. */
static uint64_t first_request_id(void) {
    uint64_t id = 0;
    bool is_random = getrandom(&id, sizeof id, GRND_NONBLOCK) == sizeof id;
    return is_random ? id : (uint64_t)time(NULL) << 32;
}

static int serve(const settings *chosen) {
    service shared = {.settings = chosen};
    server s = {.transport = {.service = &shared, .next_request_id = first_request_id()}};
    listener listening;
    if (!listener_open(&listening, chosen) ||
        !access_init(&s.transport.access, chosen, listening.on_loopback) ||
        !locate_store(&shared.store, chosen)) {
        return EXIT_FAILURE;
    }
    shared.cache = tether_cache_new(chosen->cache_bytes);
    shared.metrics = metrics_new(ROUTE_COUNT + 1); /* the last is for requests that match none */
    shared.log = log_open(chosen->log_level);
    bool started = shared.cache && shared.metrics && shared.log && server_open(&s, listening.fd);
    if (started) {
        announce(&s.transport, &listening);
        server_run(&s);
    } else {
        (void)fputs("tetherd: cannot start, for lack of memory, threads or descriptors.\n", stderr);
    }
    log_close(shared.log);
    free(shared.metrics);
    tether_cache_free(shared.cache);
    return started ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    settings chosen;
    settings_outcome outcome = settings_read(&chosen, argc, argv);
    if (outcome != SETTINGS_SERVE) {
        return outcome == SETTINGS_DONE ? EXIT_SUCCESS : EXIT_USAGE;
    }
    /* A closed log or a limit on file size must fail one write, and not end the daemon. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    fit_connections_to_descriptors(&chosen);
    return serve(&chosen);
}
