/* The passes along walls and the region's border. They sweep the edge that the ends of swaths would
 * leave ragged, and give those room to turn. */
#pragma once

#include "plan/swaths/job.h"
#include "plan/tool/scanlines.h"

typedef struct headlands {
    pass_list passes;  /* in pieces, those that the request asks for first */
    pass_list narrows; /* for a tool wider than its robot: along the walls as near as that gets */
    double price;      /* at which they lose their part of what may be left */
} headlands;

headlands headlands_find(scope *s, const coverage_job *job);

/* Sweeps and appends those that the request asks for, and the others that pay, unless they go
 * around an island of at most so many spacings. With INFINITY, no others. */
void headlands_lay(const headlands *h, const coverage_job *job, double least_island,
                   scanlines *tally, pass_list *passes);

/* Sweeps and appends narrows, at a rising price, until little enough is bare. Returns the price. */
double narrows_lay(const headlands *h, const coverage_job *job, scanlines *tally,
                   pass_list *passes);
