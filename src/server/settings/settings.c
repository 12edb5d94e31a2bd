#include "server/settings/settings.h"

#include "server/settings/flag.h"
#include "tether.h"

#include <ctype.h>
#include <fnmatch.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MOST_THREADS = 128, VARIABLE_SIZE = 64 };

#define MIB ((size_t)1 << 20)
#define AT(field) offsetof(settings, field)

static const settings defaults = {
    .host = "127.0.0.1",
    .port = 8080,
    .body_bytes = 256 * MIB,
    .buffered_bytes = 1024 * MIB,
    .cache_bytes = 512 * MIB,
    .search_bytes = 1024 * MIB,
    .store_bytes = 10240 * MIB,
    .stored_maps = 10000,
    .map_names = 10000,
    .queue = 256,
    .connections = 2048,
    .client_timeout_ms = 30000,
    .input = INPUT_LIMITS_DEFAULT,
};

/* Deployments depend on these names: add to them, never rename or remove one. */
static const flag flags[] = {
    {"--host", "ADDRESS", FLAG_TEXT, AT(host), 0, 0, "Listen here; 0.0.0.0 or :: is everywhere"},
    {"--port", "N", FLAG_COUNT, AT(port), 0, 65535, "Listen on this port; 0 picks a free one"},
    {"--threads", "N", FLAG_COUNT, AT(threads), 1, MOST_THREADS,
     "Processors to plan on (default all)"},
    {"--data-dir", "DIR", FLAG_TEXT, AT(data_dir), 0, 0,
     "Keep stored maps here (default $XDG_DATA_HOME/tetherd)"},
    {"--token-file", "FILE", FLAG_TEXT, AT(token_file), 0, 0,
     "Require the bearer token in this file; TETHERD_TOKEN gives it directly"},
    {"--allow-origin", "LIST", FLAG_ORIGINS, AT(origins), 0, 0,
     "Let pages from these origins call the API (CORS)"},
    {"--allow-host", "LIST", FLAG_HOSTS, AT(hosts), 0, 0,
     "Answer to these host names, besides localhost and addresses"},
    {"--log-level", "LEVEL", FLAG_LOG_LEVEL, AT(log_level), 0, 0,
     "info logs every request, warning only trouble"},
    {"--client-timeout-ms", "MS", FLAG_NUMBER, AT(client_timeout_ms), 100, 864e5,
     "Wait this long for an idle or slow client"},
    {"--max-connections", "N", FLAG_COUNT, AT(connections), 1, 1e6, "Open connections"},
    {"--max-queue", "N", FLAG_COUNT, AT(queue), 1, 1e6, "Requests waiting in each of two lanes"},
    {"--max-body-bytes", "SIZE", FLAG_BYTES, AT(body_bytes), 1, 2147483647,
     "One request's body, also once inflated"},
    {"--max-buffered-bytes", "SIZE", FLAG_BYTES, AT(buffered_bytes), 1, 1e14,
     "All large bodies and answers in transit"},
    {"--max-cache-bytes", "SIZE", FLAG_BYTES, AT(cache_bytes), 0, 1e14,
     "Cached maps and cable states"},
    {"--max-search-bytes", "SIZE", FLAG_BYTES, AT(search_bytes), 1 << 20, 1e14,
     "Working memory of each thread on a request"},
    {"--max-store-bytes", "SIZE", FLAG_BYTES, AT(store_bytes), 0, 1e14, "All stored maps"},
    {"--max-stored-maps", "N", FLAG_COUNT, AT(stored_maps), 0, 1e7, "Number of stored maps"},
    {"--max-map-names", "N", FLAG_COUNT, AT(map_names), 0, 1e7, "Names of stored maps"},
    {"--max-json-depth", "N", FLAG_COUNT, AT(input.json_depth), 1, 1000, "Nesting of a JSON body"},
    {"--max-json-values", "N", FLAG_COUNT, AT(input.json_values), 1, 1e9,
     "JSON values outside grids, rings and trails"},
    {"--max-cells", "N", FLAG_COUNT, AT(input.cells), 1, 2e9, "Cells of an image or grid"},
    {"--max-vertices", "N", FLAG_COUNT, AT(input.vertices), 1, 1e8,
     "Vertices of a map's polygons or traced outlines"},
    {"--max-goals", "N", FLAG_COUNT, AT(input.goals), 1, 1e6, "Goals of one request"},
    {"--max-trail-points", "N", FLAG_COUNT, AT(input.trail_points), 1, 1e8,
     "Points of a tether or path"},
    {"--max-obstacles", "N", FLAG_COUNT, AT(input.obstacles), 1, 1e7,
     "Obstacles of one request, besides its map's"},
    {"--max-obstacle-points", "N", FLAG_COUNT, AT(input.obstacle_points), 1, 1e8,
     "Points in all of those obstacles"},
    {"--max-covered-points", "N", FLAG_COUNT, AT(input.covered_points), 1, 1e8,
     "Points in the covered lines of /coverage"},
    {"--max-swaths", "N", FLAG_COUNT, AT(input.swaths), 1, 1e6, "Swaths of one coverage"},
    {"--max-poses", "N", FLAG_COUNT, AT(input.poses), 1, 1e8, "Poses of one answer"},
    {"--max-configurations", "N", FLAG_COUNT, AT(input.configurations), 1, 1e8,
     "The largest limit of /configurations"},
    {"--max-time-limit-ms", "MS", FLAG_NUMBER, AT(input.time_limit_ms), 1, 864e5,
     "The largest time_limit_ms"},
    {"--min-tolerance-ratio", "X", FLAG_NUMBER, AT(input.tolerance_ratio), 1e-6, 0.05,
     "The smallest tolerance, as a share of robot_radius"},
};

enum { FLAG_TOTAL = sizeof flags / sizeof *flags };

static void print_help(void) {
    puts("Usage: tetherd [FLAG]...\n"
         "Plans shortest paths for robots on a cable, over HTTP.\n\n"
         "Each flag has a variable, such as TETHERD_MAX_GOALS for --max-goals; the flag wins.\n"
         "A SIZE is in bytes, or ends in K, M or G. A LIST is separated by commas.\n");
    for (const flag *f = flags; f < flags + FLAG_TOTAL; f++) {
        printf("  %s %s\n      %s", f->name, f->placeholder, f->help);
        flag_print_default(f, &defaults);
        putchar('\n');
    }
    puts("  --help\n      Print this text\n  --version\n      Print the version");
}

static const flag *find_flag(const char *name, size_t length) {
    for (const flag *f = flags; f < flags + FLAG_TOTAL; f++) {
        if (strlen(f->name) == length && strncmp(f->name, name, length) == 0) {
            return f;
        }
    }
    return NULL;
}

static const flag *flag_of_variable(const char *suffix) {
    char name[VARIABLE_SIZE] = "--";
    size_t length = 2;
    for (; *suffix && length < sizeof name; suffix++) {
        name[length++] = (char)(*suffix == '_' ? '-' : tolower((unsigned char)*suffix));
    }
    return find_flag(name, length);
}

/* Kubernetes and Docker's links describe each service to every container, in variables that start
 * with its name. For a service called tetherd, one of them is TETHERD_PORT=tcp://ADDRESS:PORT. */
static bool describes_a_service(const char *entry) {
    static const char *const patterns[] = {
        "*_PORT=tcp://*",  "*_PORT=udp://*",   "*_PORT=sctp://*",
        "*_PORT_[0-9]*=*", "*_SERVICE_HOST=*", "*_SERVICE_PORT*=*",
    };
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        if (fnmatch(patterns[i], entry, 0) == 0) {
            return true;
        }
    }
    return false;
}

static bool read_environment(settings *chosen, const bool *given) {
    static const char prefix[] = "TETHERD_";
    for (char **entry = environ; *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (!equals || !equals[1] || strncmp(*entry, prefix, strlen(prefix)) != 0 ||
            describes_a_service(*entry)) {
            continue;
        }
        char variable[VARIABLE_SIZE];
        (void)snprintf(variable, sizeof variable, "%.*s", (int)(equals - *entry), *entry);
        const flag *f = flag_of_variable(variable + strlen(prefix));
        if (f && !given[f - flags] && !flag_assign(f, chosen, variable, equals + 1)) {
            return false;
        }
        /* Only a warning, because the variable may be meant for a client or another release. */
        if (!f && strcmp(variable, "TETHERD_TOKEN") != 0) {
            (void)fprintf(stderr, "tetherd: ignoring %s, which matches no flag in --help.\n",
                          variable);
        }
    }
    return true;
}

static settings_outcome read_arguments(settings *chosen, bool *given, int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help();
            return SETTINGS_DONE;
        }
        if (strcmp(word, "--version") == 0) {
            puts("tetherd " TETHER_VERSION);
            return SETTINGS_DONE;
        }
        size_t length = strcspn(word, "=");
        const flag *f = find_flag(word, length);
        if (!f) {
            (void)fprintf(stderr, "tetherd: %.*s is not a flag. --help lists them.\n", (int)length,
                          word);
            return SETTINGS_INVALID;
        }
        const char *value = word[length] ? word + length + 1 : argv[++i];
        if (!value || (!word[length] && strncmp(value, "--", 2) == 0)) {
            (void)fprintf(stderr, "tetherd: %s needs a value: %s %s\n", word, word, f->placeholder);
            return SETTINGS_INVALID;
        }
        if (!flag_assign(f, chosen, f->name, value)) {
            return SETTINGS_INVALID;
        }
        given[f - flags] = true;
    }
    return SETTINGS_SERVE;
}

static size_t processor_count(void) {
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > MOST_THREADS ? MOST_THREADS : (size_t)count;
}

settings_outcome settings_read(settings *chosen, int argc, char **argv) {
    *chosen = defaults;
    chosen->threads = processor_count();
    bool given[FLAG_TOTAL] = {0};
    settings_outcome outcome = read_arguments(chosen, given, argc, argv);
    if (outcome == SETTINGS_SERVE && !read_environment(chosen, given)) {
        return SETTINGS_INVALID;
    }
    return outcome;
}

bool name_list_has(const name_list *list, const char *text, size_t length) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].length == length &&
            strncasecmp(list->items[i].text, text, length) == 0) {
            return true;
        }
    }
    return false;
}
