/* Pushes a band away from the walls by retraction towards the medial axis, as in Geraerts's
 * explicit corridors (2010), but only where the band needs it, and without building the axis.
 *
 * Where a segment comes too near a wall, a spoke runs from the wall's nearest point through the
 * segment, and the band is led around its tip. A spoke ends at the preferred clearance, or short of
 * the medial axis, so no two meet and no passage closes. Stops and the cable shorten it further. */
#pragma once

#include "plan/drive/band.h"

/* Returns false if time ran out; the band is valid either way. */
bool push_band(band *b, const driven_leg *leg, double preferred);
