/* Finds the nearest free line along a stretch of a trail that enters obstacles. It searches the
 * free-space diagram of the Frechet distance between the trail and the mesh, as map matching does
 * on a graph (Alt, Efrat, Rote and Wenk, 2003).
 *
 * The search always takes the cheapest move of all, as Prim's algorithm does. The line then
 * deviates no further than it must, at each obstacle and not only at the worst. Each cell is
 * visited once. */
#pragma once

#include "plan/state/trail/other_side.h"

/* Start with all but the results set. */
typedef struct free_line_search {
    planner *planner;
    point_span line;                           /* of two points at least */
    double reach;                              /* finite */
    bool (*may_end)(void *context, place end); /* in the map's mesh */
    void *context;
    double avoided_width; /* a narrower gap is passed only if no other way is within reach */
    bool is_cut;          /* the line has had its `cuts` added */

    /* Results, over all stretches so far. */
    double deviation;
    vec worst_at;
    doubt rival; /* sought only where no cuts are due */
    /* A cell does not tell when along its segment the line deviates. So on a long one, it may leave
     * the trail early for a deep obstacle, and pass a post on the wrong side. A search of the trail
     * with points added here, just before and after each deviation, cannot. The key is a segment's
     * index plus a share of it. */
    heap cuts;
    vec stuck_at;         /* where the trail leaves all that a failed search could reach */
    int32_t stuck_before; /* the index of the point that it was on its way to */
} free_line_search;

/* Whether no wall is within reach of a point. Every line that follows the trail passes such a point
 * in the same way, so the stretches between them are independent. */
bool free_line_is_clear(const free_line_search *c, int32_t index);

/* Goes from `from`, which stands for point *index, to the first clear point after `blocked` or to
 * the trail's end, and sets *index to it. The result's node is NONE if no line is within reach. */
lift free_line_follow(free_line_search *c, lift from, int32_t *index, int32_t blocked);

/* The place on a wall within `reach` of `near` from which the same search from the first point
 * succeeds. It has no triangle if there is none. */
place free_line_find_start(free_line_search *c, point near, double reach, int32_t blocked);
