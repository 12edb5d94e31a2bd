#include "json/syntax/coordinates.h"

#include <math.h>
#include <string.h>

/* In metres. Where longitude and latitude are alike, a nearer point may be meant as it is. */
enum { CLEARLY_OUTSIDE = 1000 };

typedef struct place_kind {
    const char *key;
    problem_code outside; /* what the planner answers if it is outside the map */
    bool may_be_far;      /* the planner can skip it, or drop it as a stray */
} place_kind;

static place_kind kind_of(const field *at) {
    static const place_kind KINDS[] = {
        {"anchor", PROBLEM_ANCHOR_BLOCKED, false}, {"start", PROBLEM_START_BLOCKED, true},
        {"goal", PROBLEM_UNREACHABLE, true},       {"goals", PROBLEM_UNREACHABLE, true},
        {"target", PROBLEM_UNREACHABLE, true},     {"finish", PROBLEM_UNREACHABLE, true},
        {"path", PROBLEM_INVALID_REQUEST, true}};
    while (at->parent && at->parent->parent) {
        at = at->parent;
    }
    for (size_t i = 0; at->key && i < sizeof KINDS / sizeof *KINDS; i++) {
        if (strcmp(at->key, KINDS[i].key) == 0) {
            return KINDS[i];
        }
    }
    return (place_kind){at->key, PROBLEM_INVALID_REQUEST, false};
}

bool could_be_degrees(tether_point given) {
    return fabs(given.x) <= 360 && fabs(given.y) <= 90;
}

static double distance_from_centre(const coordinates *system, tether_point given) {
    tether_point metres = projection_to_metres(&system->plane, given);
    return could_be_degrees(given) ? hypot(metres.x, metres.y) : INFINITY;
}

static void check_outlier(const reader *r, const field *at, tether_point given, double diagonal) {
    place_kind kind = kind_of(at);
    reader as_outside = *r;
    as_outside.invalid = kind.outside;
    if (distance_from_centre(r->system, (tether_point){given.y, given.x}) <= diagonal) {
        field_fail(&as_outside, at,
                   "is outside the site, but would fit with its two numbers swapped. Give the "
                   "longitude first and the latitude second: [%.12g, %.12g].",
                   given.y, given.x);
    }
    tether_point centre = projection_to_degrees(&r->system->plane, (tether_point){0, 0});
    if (!could_be_degrees(given)) {
        field_fail(r, at,
                   "is [%.12g, %.12g], which cannot be degrees. On this map a point is [longitude, "
                   "latitude], near [%.5f, %.5f].",
                   given.x, given.y, centre.x, centre.y);
    }
    double distance = distance_from_centre(r->system, given);
    if (distance > FARTHEST_SHAPE && !kind.may_be_far) {
        field_fail(&as_outside, at,
                   "is %.0f km from the site, and the limit is %d km. On this map a point is "
                   "[longitude, latitude] in degrees, near [%.5f, %.5f].",
                   distance / 1000, FARTHEST_SHAPE / 1000, centre.x, centre.y);
    }
}

tether_point coordinates_place(const reader *r, const field *at, tether_point given) {
    const coordinates *system = r->system;
    if (!system || !system->in_degrees) {
        return given;
    }
    tether_point metres = projection_to_metres(&system->plane, given);
    double diagonal = hypot(system->max.x - system->min.x, system->max.y - system->min.y);
    if (!could_be_degrees(given) || hypot(metres.x, metres.y) > diagonal + CLEARLY_OUTSIDE) {
        check_outlier(r, at, given, diagonal);
    }
    return metres;
}
