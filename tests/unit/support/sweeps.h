/* Judges a coverage by points on a raster, with none of the planner's geometry. */
#pragma once

#include "support/plans.h"

/* With a clock that stands still, and so few attempts that it is quick. */
tether_request coverage_request(tether_point anchor, double tether_length, double radius,
                                double width);
const tether_result *try_coverage(scope *s, const tether_map *map, const tether_request *request,
                                  tether_error *error);
const tether_result *must_cover(scope *s, const tether_map *map, const tether_request *request);

/* Whether a tool of this radius sweeps a point, on a working leg or a line covered before. */
bool is_swept(const scene *where, const tether_request *request, const tether_result *plan,
              tether_point p, double radius);

/* The areas, the missed polygons and the share are what the raster says. A region must be of rings.
 */
void assert_true_coverage(const scene *where, const tether_request *request,
                          const tether_result *plan);

/* Drives the plan with /check. Without crossings, it stops at each bend and between them. */
void assert_drivable(scope *s, const tether_map *map, const tether_request *request,
                     const tether_result *plan);
