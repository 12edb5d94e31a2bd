/* The fields that only the request for a coverage has. */
#pragma once

#include "json/syntax/reader.h"

#define COVERAGE_FIELDS                                                                            \
    "width", "overlap", "region", "covered", "min_share", "angle", "turn_cost", "edge_passes"

void read_coverage(const reader *r, const field *body, tether_request *request);
