/* Which homotopy classes the robot can take at all around keep-out zones, however long its cable.
 * A zone that joins two obstacles bars every class that passes between them, and a search would
 * find that out only by trying all others.
 *
 * The triangles of the zones' space form a graph, and each of its edges spells a word in the edges
 * of the planner's space. Folded (Stallings, 1983), it is an automaton that reads exactly the
 * reduced words of the paths around the zones. */
#pragma once

#include "plan/core/planner.h"

typedef struct folding folding;

/* Made on first use. Copies of the planner share it from then on, on any thread. */
const folding *folding_of(planner *p);

/* False only if no motion joins the two states, which are in these triangles of the zones' space.
 */
bool folding_joins(const folding *f, cover *paths, const lift states[2],
                   const int32_t triangles[2]);
