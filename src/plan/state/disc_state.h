/* From a cable to the state of the disc that laid it. A disc's taut path stays within the grown
 * thickness of its taut cable, so a search over taut paths that never strays from the cable finds
 * it. */
#pragma once

#include "plan/core/planner.h"

/* Its node is NONE if the disc cannot have come that way. */
lift state_of_cable(planner *p, lift cable, place robot);
