/* Candidate lists for local search in the universal cover. A site is the tour's start, a goal or
 * its end. Its neighbours are the nearest lifts of other sites, so one site can appear in several
 * homotopy classes. They come from a best-first search of the cover around each site. In a
 * given order, only the sites just before and after one count. */
#pragma once

#include "plan/anneal/homotopy.h"
#include "plan/core/planner.h"

/* A triangle that a site's search came to. */
typedef struct approach {
    int32_t site;
    int32_t nearer; /* the approach before it; NONE in the site's own triangle */
    int32_t edge;   /* the half-edge that led in from there */
} approach;

typedef struct neighbour {
    int32_t site;
    int32_t approach; /* of the list's owner, in this site's triangle */
    homotopy way;     /* from the owner */
    double distance;
} neighbour;

typedef struct site_neighbours {
    const neighbour *nearest; /* nearest first */
    int32_t count;
    const approach *approaches;
    int32_t approach_count;
} site_neighbours;

typedef struct neighbours {
    const place *sites; /* an open end has no triangle */
    int32_t site_count;
    bool is_ordered;
    site_neighbours *of;
    const approach **by_triangle;
    int32_t *first_in; /* each triangle's first entry there, and then their number */
} neighbours;

/* Sites that the clock cuts off have shorter lists, or none. */
const neighbours *neighbours_find(planner *p, scope *s, const place *sites, int32_t count,
                                  bool is_ordered);
