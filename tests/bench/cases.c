/* A case is one line of JSON: "name", "route", "request" and, unless the request has its map
 * inline, "map_file": a JSON map or a ROS map's YAML, under ../maps from the file of cases. */
#include "bench.h"

#include "json/map/build.h"
#include "json/requests/request.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

static const input_limits LIMITS = INPUT_LIMITS_DEFAULT;

static void beside(char *path, size_t size, const char *file, const char *folder,
                   const char *name) {
    const char *slash = strrchr(file, '/');
    (void)snprintf(path, size, "%.*s%s%.*s", slash ? (int)(slash + 1 - file) : 0, file, folder,
                   (int)strcspn(name, "\r\n"), name);
}

static map_spec *load_map(const char *path) {
    size_t length = 0, image_length = 0;
    char *text = read_file(path, &length), image_path[2048];
    const char *image_name = strstr(path, ".yaml") ? strstr(text, "image: ") : NULL;
    problem failure = {0};
    map_spec *spec = NULL;
    if (image_name) {
        beside(image_path, sizeof image_path, path, "", image_name + strlen("image: "));
        char *image = read_file(image_path, &image_length);
        spec = map_spec_from_files(text, length, image, image_length, &LIMITS, &failure);
        free(image);
    } else {
        spec = map_spec_from_json(text, length, &LIMITS, &failure);
    }
    free(text);
    if (!spec) {
        give_up(path, failure.detail);
    }
    return spec;
}

static tether_map *build_map(const void *spec) {
    problem failure = {0};
    tether_map *map = map_spec_build(spec, &LIMITS, "", &failure);
    if (!map) {
        give_up("a map", failure.detail);
    }
    return map;
}

static const char *text_of(const cJSON *object, const char *key, const char *otherwise) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
    return text ? text : otherwise;
}

static void time_case(const char *file, const cJSON *entry, tether_task task, case_table table) {
    const char *name = text_of(entry, "name", "unnamed"),
               *map_file = text_of(entry, "map_file", NULL);
    cJSON *request = cJSON_GetObjectItemCaseSensitive(entry, "request");
    map_spec *stored = NULL;
    if (map_file) {
        char path[1024];
        beside(path, sizeof path, file, "../maps/", map_file);
        stored = load_map(path);
        cJSON_AddStringToObject(request, "map_id", stored->id);
    }
    char *body = cJSON_PrintUnformatted(request);
    problem failure = {0};
    plan_request *parsed =
        body ? plan_request_parse(NULL, task, body, strlen(body), &LIMITS, &failure) : NULL;
    if (!parsed) {
        give_up(name, failure.detail);
    }
    map_source source = {build_map, stored ? stored : parsed->map};
    if (table == COVERAGE) {
        print_coverage(name, source, parsed->request);
    } else if (table == TIMING) {
        print_timing(name, time_request(source, parsed->request));
    } else if (table == CLEARANCE) {
        print_clearance(name, source, parsed->request);
    } else if (task == TETHER_TASK_TP) {
        print_replanning(name, source, parsed->request);
    }
    plan_request_free(parsed);
    free(body);
    free(stored);
}

void bench_cases(const char *path, case_table table) {
    static const char *const ROUTES[] = {[TETHER_TASK_TP] = "/tp",
                                         [TETHER_TASK_TMV] = "/tmv",
                                         [TETHER_TASK_TTSP] = "/ttsp",
                                         [TETHER_TASK_TR] = "/tr",
                                         [TETHER_TASK_COVERAGE] = "/coverage"};
    size_t length = 0;
    char *text = read_file(path, &length), *rest = NULL;
    if (table == REPLANNING) {
        print_replanning_header();
    } else if (table == CLEARANCE) {
        print_clearance_header();
    } else if (table == COVERAGE) {
        print_coverage_header();
    } else {
        print_timing_header("case");
    }
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        cJSON *entry = cJSON_Parse(line);
        if (!entry) {
            give_up(path, "has a line that is not JSON");
        }
        bool is_refusal = cJSON_HasObjectItem(cJSON_GetObjectItem(entry, "expect"), "status");
        for (size_t task = 0; task < sizeof ROUTES / sizeof *ROUTES && !is_refusal; task++) {
            if (ROUTES[task] && (task == TETHER_TASK_COVERAGE) == (table == COVERAGE) &&
                strcmp(text_of(entry, "route", ""), ROUTES[task]) == 0) {
                time_case(path, entry, (tether_task)task, table);
            }
        }
        cJSON_Delete(entry);
    }
    free(text);
}
