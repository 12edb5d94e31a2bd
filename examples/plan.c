/* Plans a trip around a block with the installed library:
 *     cc plan.c $(pkg-config --cflags --libs tether) -o plan && ./plan */
#include <stdio.h>
#include <stdlib.h>
#include <tether.h>

static void print_plan(const tether_result *plan) {
    printf("length %g, %s\n", plan->length, plan->optimal ? "optimal" : "not proven optimal");
    for (size_t i = 0; i < plan->path.count; i++) {
        printf("%g %g\n", plan->path.points[i].x, plan->path.points[i].y);
    }
}

int main(void) {
    const tether_point room[] = {{0, 0}, {20, 0}, {20, 20}, {0, 20}};
    const tether_point block[] = {{8, 4}, {12, 4}, {12, 10}, {8, 10}};
    const tether_line obstacles[] = {{block, 4}};
    const tether_point goals[] = {{16, 7}};

    tether_request request = TETHER_REQUEST_INIT;
    request.task = TETHER_TASK_TMV;
    request.anchor = (tether_point){4, 7};
    request.tether_length = 15;
    request.goals = goals;
    request.goal_count = 1;

    tether_error error;
    tether_result *plan = NULL;
    tether_map *map = tether_map_from_polygons((tether_line){room, 4}, obstacles, 1, NULL, &error);
    bool planned = map && tether_solve(map, &request, &plan, &error) == TETHER_OK;
    if (planned) {
        print_plan(plan);
    } else {
        (void)fprintf(stderr, "%s: %s\n", tether_status_name(error.status), error.detail);
    }
    tether_result_free(plan);
    tether_map_free(map);
    return planned ? EXIT_SUCCESS : EXIT_FAILURE;
}
