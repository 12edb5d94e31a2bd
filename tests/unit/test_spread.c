/* The spread's shortest cables against those that GCP proves on the tangent graph. */
#include "plan/gcp/config_cache.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/points/snap.h"
#include "plan/tasks/states.h"
#include "support/plans.h"

static scene any_scene(uint64_t *random) {
    switch (random_below(random, 4)) {
    case 0:
        return scene_random(random, 30);
    case 1:
        return scene_lattice(random, 20);
    case 2:
        return scene_cells(random, 40);
    default:
        return scene_pillars(random, 8, 2, 4 * random_below(random, 2));
    }
}

SCOPED_TEST(the_spread_finds_the_shortest_cable_to_one_place_after_another) {
    const scene *where = keep_scene(s, any_scene(random));
    double radius = 0.2 * random_below(random, 3);
    tether_request r =
        request_for(TETHER_TASK_TR, scene_point(where, random, 0.01 + 1.1 * radius), 1);
    r.robot_radius = radius;
    planner *p = report_open(planner_open(s, keep_map(s, scene_map(where)), &r));
    planner_prepare(p);
    states_read(p);
    for (int i = 0; i < 30; i++) {
        snapped_point end = snap_robot(p, scene_point(where, random, 1.1 * radius), "/goal");
        if (end.problem == TETHER_REASON_NONE) {
            const config_set *found = spread_config(p, end.robot);
            double cable = config_paid_out(&p->configs, config_set_lift(p, found, 0));
            double least = shortest_config(p, end.robot)->states[0].cable;
            ck_assert_double_eq_tol(cable, least, ROUNDING + p->space->radius / 1000);
            ck_assert_double_le(found->unlisted_from, least + ROUNDING);
        }
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_spread_finds_the_shortest_cable_to_one_place_after_another, 0,
                        seeds(200));
}
