/* The fields that only a coverage has, in its request and in its answer. */
#pragma once

#include "json/syntax/reader.h"
#include "json/syntax/writer.h"

#define COVERAGE_FIELDS                                                                            \
    "width", "overlap", "region", "covered", "min_share", "angle", "turn_cost", "edge_passes"

void read_coverage(const reader *r, const field *body, tether_request *request);
void write_coverage(json_writer *w, const tether_coverage *coverage);
