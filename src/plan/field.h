/* Distances from every tangent to one target, ignoring how the cable lies. A field grows outwards
 * from its target only as far as it is asked to, and gives lower bounds beyond that. */
#ifndef PLAN_FIELD_H
#define PLAN_FIELD_H

#include "base/heap.h"
#include "geometry/walk.h"
#include "map/space.h"

typedef enum field_measure {
    PATH_LENGTH,
    CABLE_BOUND /* length less link_saving() */
} field_measure;

static inline double link_weight(field_measure measure, const tangent_link *link) {
    return measure == CABLE_BOUND ? link->length - link->saving : link->length;
}

/* By the tangent that leads away from the target. */
typedef struct field_cell {
    double distance;
    int32_t came_from; /* NONE: straight from the target */
    bool reached, waiting, sees_target;
    uint8_t expansions;
} field_cell;

typedef struct field {
    scope *scope;
    budget *budget;
    tangent_graph *graph;
    place target;
    vec target_spoke;
    field_measure measure;
    double dip; /* how far later links can lower a sum, since savings may exceed a length */
    bool focused;
    spot focus;
    field_cell *cells;
    heap open;
    sight eye;
    int64_t expanded;
} field;

typedef struct field_options {
    field_measure measure;
    vec target_spoke;
    const spot *focus; /* grow towards this first; for PATH_LENGTH */
} field_options;

/* Closing field->scope frees it. */
field *field_open(scope *s, budget *b, const space *prepared, place target, field_options options);

/* Grows until everything nearer than `distance` is exact, or time runs out. */
void field_grow(field *f, double distance, int64_t max_expanded);

/* Grows until the tangent's distance is exact or above `enough`, and returns its bound. */
double field_settle(field *f, int32_t tangent, double enough);

/* The ways out of one place. */
typedef struct outlook {
    place from;
    tangent_link *links;
    int32_t count;
} outlook;

/* Allocates in the scope of `eye`. */
outlook outlook_from(sight *eye, const tangent_graph *g, place from, vec spoke);
/* Grows until the distance is exact. If it exceeds `enough`, or time runs out, gives a bound. */
double field_distance(field *f, walker *w, const outlook *source, double enough);

static inline double field_frontier(const field *f) {
    return heap_least(&f->open) - f->dip;
}

static inline bool field_is_exact(const field *f, int32_t tangent) {
    const field_cell *cell = &f->cells[tangent ^ 1];
    return cell->expansions > 0 && (f->dip == 0 || cell->distance <= field_frontier(f));
}

static inline double field_bound(const field *f, int32_t tangent) {
    const field_cell *cell = &f->cells[tangent ^ 1];
    if (field_is_exact(f, tangent)) {
        return cell->distance;
    }
    if (!f->focused) {
        return field_frontier(f);
    }
    spot at = tangent_spot(f->graph->mesh, tangent);
    return greater(field_frontier(f) - spot_distance(at, f->focus),
                   spot_distance(at, f->target.at));
}

static inline bool field_sees_target(const field *f, int32_t tangent) {
    return f->cells[tangent ^ 1].sees_target;
}

/* The tangent after a reached one on the way to the target, or NONE at the last. */
static inline int32_t field_next(const field *f, int32_t tangent) {
    int32_t before = f->cells[tangent ^ 1].came_from;
    return before == NONE ? NONE : before ^ 1;
}

#endif
