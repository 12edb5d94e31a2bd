/* The passes along walls and the region's border. They sweep the edge that the ends of swaths would
 * leave ragged, and give those room to turn. */
#pragma once

#include "plan/swaths/job.h"
#include "plan/tool/scanlines.h"

/* All are in pieces. */
typedef struct headlands {
    pass_list passes;  /* those that the request asks for first */
    pass_list islands; /* around small ones, which swaths may sweep well enough in passing */
    pass_list narrows; /* for a tool wider than its robot: along the walls, as near as that gets */
    double price;      /* at which they lose their part of what may be left */
} headlands;

headlands headlands_find(scope *s, const coverage_job *job);

/* Before the swaths: sweeps and appends the passes that the request asks for, and with `all` the
 * others that pay. */
void headlands_lay(const headlands *h, const coverage_job *job, bool all, scanlines *tally,
                   pass_list *passes);

/* After the swaths: the same for islands and narrows, while too much is bare. Returns the price
 * that this came to. */
double headlands_lay_rest(const headlands *h, const coverage_job *job, scanlines *tally,
                          pass_list *passes);
