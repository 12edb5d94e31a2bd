/* Ruin and recreate (Schrimpf et al., 2000): takes stretches out of a tour, and puts each set back
 * at its cheapest position. The caller says which node serves a position. */
#pragma once

#include "base/heap.h"
#include "gtsp/gtsp.h"

typedef struct reinserter {
    scope *scope;
    const gtsp *problem;
    /* The best node of a set before a visit, or NONE if none has two legs under `enough` in
     * all. With INFINITY it must give one. */
    int32_t (*choose)(void *context, int32_t set, const visit *after, double enough);
    void *context;
    int32_t positions_tried;
    tour trial;
    index_list removed;
    bool *is_removed; /* by set */
    heap positions;
} reinserter;

/* Start with the first five fields set. */
void reinserter_open(reinserter *r);
/* Marks the sets at these positions of the trial tour, as far as they are between its ends. */
void ruin_mark(reinserter *r, int32_t first, int32_t count);
/* Takes the marked sets out, and shuffles `removed`. */
void ruin_remove(reinserter *r, uint64_t *random);
void ruin_recreate(reinserter *r);
