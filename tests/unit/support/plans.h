/* Asking the library, in a test. What is returned lasts until the scope closes. */
#ifndef SUPPORT_PLANS_H
#define SUPPORT_PLANS_H

#include "base/scope.h"
#include "support/scenes.h"
#include "support/suite.h"

/* Defines a test whose body gets a scope `s`, and random numbers seeded by the loop's index. */
#define SCOPED_TEST(name)                                                                          \
    static void name##_body(scope *s, uint64_t *random);                                           \
    START_TEST(name) {                                                                             \
        run_scoped(name##_body, _i);                                                               \
    }                                                                                              \
    END_TEST                                                                                       \
    static void name##_body(scope *s __attribute__((unused)),                                      \
                            uint64_t *random __attribute__((unused)))

void run_scoped(void (*body)(scope *, uint64_t *), int seed);

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define LINE(...)                                                                                  \
    ((tether_line){(const tether_point[]){__VA_ARGS__},                                            \
                   COUNT(((const tether_point[]){__VA_ARGS__}))})

const scene *keep_scene(scope *s, scene made);
const tether_map *keep_map(scope *s, tether_map *map);
tether_cache *keep_cache(scope *s, size_t budget_bytes);
/* A 30 x 30 room with these obstacles. */
const tether_map *room_with(scope *s, const tether_line *obstacles, size_t count);

/* With a time limit that no test reaches. */
tether_request request_for(tether_task task, tether_point anchor, double tether_length);
tether_pose pose_on(tether_line tether);

/* The result is NULL or, for unreachable goals, has no plan unless error->status is TETHER_OK. */
const tether_result *try_solve(scope *s, const tether_map *map, const tether_request *request,
                               tether_error *error);
const tether_result *must_solve(scope *s, const tether_map *map, const tether_request *request);
/* As if no goal's states could be listed. The time limit sets the amounts of work, but the clock
 * stands still unless the test has set it. */
const tether_result *solve_unlisted(scope *s, const tether_map *map, const tether_request *request);

bool has_warning(const tether_result *result, const char *code);
void assert_same_line(tether_line a, tether_line b);
/* Every leg is unbroken, keeps its clearance, and the totals agree. */
void assert_sound_plan(const scene *where, const tether_request *request,
                       const tether_result *plan);

#endif
