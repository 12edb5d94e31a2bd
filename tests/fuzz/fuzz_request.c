/* The body of every planning route, with its inline map. */
#include "support.h"

#include "json/answers/answer.h"
#include "json/map/build.h"
#include "json/requests/request.h"

#include <string.h>

/* The second reading, in the map's coordinates. */
static void put_on_site(plan_request **parsed, const uint8_t *data, size_t size) {
    problem failure = {0};
    site *place = site_build((*parsed)->map, &fuzz_limits, "/map", &failure);
    if (!place ||
        !plan_request_on_site(parsed, place, (const char *)data, size, &fuzz_limits, &failure)) {
        require_refusal(&failure);
    }
    if (place && problem_http_status(failure.code) == 422) {
        require_json(answer_write_refusal(*parsed, place->map, &failure, NULL));
    }
    site_free(place);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    for (tether_task task = TETHER_TASK_TP; task <= TETHER_TASK_COVERAGE; task++) {
        if (task == TETHER_TASK_OUTLINE) {
            continue;
        }
        problem failure = {0};
        plan_request *parsed =
            plan_request_parse(NULL, task, (const char *)data, size, &fuzz_limits, &failure);
        if (!parsed) {
            require_refusal(&failure);
            continue;
        }
        REQUIRE(parsed->map ? map_id_is_valid(parsed->map_id) : !strchr(parsed->map_id, '/'));
        REQUIRE(parsed->request.obstacle_count <= fuzz_limits.obstacles);
        REQUIRE(parsed->request.goal_count <= fuzz_limits.goals);
        REQUIRE(parsed->request.time_limit_ms <= fuzz_limits.time_limit_ms);
        if (parsed->map) {
            put_on_site(&parsed, data, size);
        }
        plan_request_free(parsed);
    }
    return 0;
}
