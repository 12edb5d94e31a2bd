/* What the rules on wrap have against a goal, and what would cure it. */
#pragma once

#include "plan/gcp/config_cache.h"

/* For a connected goal. Gives it a set if it has an admissible state, and otherwise says why not.
 * It also gets its shortest state within the rules if only the length is against that.
 * `is_ruled_out` says that a search has ruled out every state. */
tether_skipped settle_within_wrap(planner *p, goal *g, bool is_ruled_out);

/* The way round a zone may wrap more than any state does. So for a goal that was refused for
 * either, this seeks a wrap limit with which the robot gets there. */
void blame_wrap_among_zones(planner *p, const goal *g, tether_skipped *entry);

/* The rest of a sentence about a goal that was refused so. */
const char *describe_wrap_refusal(const planner *p, const tether_skipped *entry);
