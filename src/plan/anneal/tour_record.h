/* A tour apart from any cover, to hand it from one thread's to another's. */
#pragma once

#include "geometry/taut/cover.h"

typedef struct tour_record {
    index_list sites;
    index_list edges;       /* the half-edges that it crosses, from the root on */
    index_list edge_counts; /* up to each site */
    double length;
} tour_record;

/* `states` has a lift for each site in order, with no node for an open end. */
void tour_record_write(scope *s, tour_record *r, const cover *c, const int32_t *sites,
                       const lift *states, int32_t count);
void tour_record_read(const tour_record *r, cover *c, const place *sites, lift *states);
