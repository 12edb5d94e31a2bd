/* The body of every planning route, with its inline map. */
#include "support.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    for (tether_task task = TETHER_TASK_TP; task <= TETHER_TASK_COVERAGE; task++) {
        if (task == TETHER_TASK_OUTLINE) {
            continue;
        }
        problem failure = {0};
        plan_request *parsed =
            plan_request_parse(task, (const char *)data, size, &fuzz_limits, &failure);
        if (!parsed) {
            require_refusal(&failure);
            continue;
        }
        REQUIRE(parsed->map ? map_id_is_valid(parsed->map_id) : !strchr(parsed->map_id, '/'));
        REQUIRE(parsed->request.obstacle_count <= fuzz_limits.obstacles);
        REQUIRE(parsed->request.goal_count <= fuzz_limits.goals);
        REQUIRE(parsed->request.time_limit_ms <= fuzz_limits.time_limit_ms);
        plan_request_free(parsed);
    }
    return 0;
}
