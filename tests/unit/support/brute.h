/* A planner that shares no method with the library, and does not rely on the paper's theorem.
 *
 * A cable is the word of upward rays, one from inside each obstacle, that it crosses. The robot
 * moves on a visibility graph, and Dijkstra's algorithm goes through every admissible pair of
 * vertex and word. Obstacles are grown by a hair, which joins those that touch. */
#ifndef SUPPORT_BRUTE_H
#define SUPPORT_BRUTE_H

#include "base/heap.h"
#include "base/table.h"
#include "support/scenes.h"

/* How far the hair can put a length off. */
#define BRUTE_NOISE 2e-3

typedef struct brute brute;

/* These hold at every vertex that the robot passes. */
typedef struct brute_rules {
    double wrap_limit;
    scene protected_part; /* of the obstacles */
} brute_rules;

typedef struct brute_setting {
    const tether_point *points; /* the anchor first */
    int point_count;
    double tether_length;
    double radius; /* the robot's obstacles get corners on their true arcs */
    /* Optional: a cable from the anchor to the second point. The robot moves from there, and not
     * from the anchor, so the cable may lie where it cannot go. */
    const tether_line *start;
} brute_setting;

/* NULL if a point is blocked. */
brute *brute_open(scope *s, const scene *source, brute_setting setting);
/* The same with keep-out zones, which `stops_robot` has besides the obstacles, and
 * with rules unless they are NULL. */
brute *brute_open_zoned(scope *s, const scene *source, const scene *stops_robot,
                        const brute_rules *rules, brute_setting setting);

/* The word of a polyline that continues `word`; 0 is the empty word. */
int brute_follow(brute *b, int word, tether_line line);
/* The taut cable to p with this word; INFINITY if that is well over the limit. */
double brute_cable(brute *b, tether_point p, int word);

/* How far it turns in all; INFINITY if it bends at a protected obstacle. */
double brute_wrap(brute *b, tether_point p, int word);

/* The states that the robot can take at a point, as cable and word; returns their number. */
int brute_states(const brute *b, int point, heap *cables);

static inline uint64_t brute_key(int index, int word) {
    return (uint64_t)(index + 1) << 32 | (uint32_t)word;
}

typedef struct brute_task {
    int start_point, start_word;
    int end_point, end_word; /* point -1: anywhere; word -1: any that is not barred */
    int first_goal, goal_count;
    bool ordered;
    const table *barred; /* optional: states that do not count as a visit, by brute_key() */
} brute_task;

/* INFINITY if there is no way. */
double brute_solve(const brute *b, brute_task task);

#endif
