#include "support.h"

#include "json/map/build.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const input_limits fuzz_limits = {
    .json_depth = 16,
    .json_values = 2000,
    .cells = 10000,
    .vertices = 2000,
    .goals = 20,
    .trail_points = 100,
    .obstacles = 20,
    .obstacle_points = 100,
    .covered_points = 100,
    .swaths = 100,
    .poses = 1000,
    .configurations = 100,
    .time_limit_ms = 5000,
    .tolerance_ratio = 0.001,
};

void fuzz_fail(const char *condition, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

void require_json(json_text text) {
    REQUIRE(text.bytes && strlen(text.bytes) == text.length);
    cJSON *tree = cJSON_ParseWithOpts(text.bytes, NULL, true);
    REQUIRE(cJSON_IsObject(tree));
    cJSON_Delete(tree);
    free(text.bytes);
}

void require_refusal(const problem *failure) {
    if (failure->code == PROBLEM_INTERNAL) {
        fuzz_fail(failure->detail, __FILE__, __LINE__);
    }
    REQUIRE(failure->code != PROBLEM_OK && failure->code != PROBLEM_OUT_OF_MEMORY);
    REQUIRE(failure->detail[0] != '\0');
    require_json(problem_write(failure));
}

void require_map_or_refusal(map_spec *spec, problem *failure) {
    site *map = NULL;
    if (spec) {
        map_spec *stored = map_spec_decode(spec->bytes, spec->length, failure);
        REQUIRE(stored && map_id_is_valid(spec->id) && strcmp(stored->id, spec->id) == 0);
        map = site_build(stored, &fuzz_limits, "", failure);
        free(stored);
    }
    if (map) {
        require_json(answer_write_map(spec->id, map, NULL));
    } else {
        require_refusal(failure);
    }
    site_free(map);
    free(spec);
}
