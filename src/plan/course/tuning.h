/* What trades time for a better course. Any value of any of these gives a valid plan, and true
 * areas. Lengths and prices are as in swaths/tuning.h. */
#pragma once

#include "plan/swaths/tuning.h"

/* ---- Scanlines for each spacing. More: smaller gaps are seen, in more time. ---- */

#define LINES_FOR_A_SHARE 6
#define LINES_FOR_ALL 14
#define SMALL_AREA 800 /* under it there are more, up to this many times as many */
#define MOST_MORE_LINES 2
#define LEAST_LINES 3
#define MOST_CROSSINGS 6e6

/* ---- Costs ---- */

/* Where turning is free, it still breaks ties. */
#define LEAST_TURN_COST 0.02
#define STEP_COST 0.003

/* Where the request gives an angle, a step that is further off than this costs so many times its
 * length. */
#define OFF_ANGLE 1e-3
#define OFF_ANGLE_COST 1.5

/* ---- Time ---- */

#define UNTIL_ORDERED 0.55 /* of what is left after the layout */
#define UNTIL_TRANSITS 0.6 /* of the relaxing */
/* What is kept for the exact measure, as a multiple of what measuring the areas took. */
#define MEASURE_RESERVE 1

/* ---- Relaxing ---- */

#define PROPOSALS 24
#define SWEEPS 14
#define SWEEPS_PER_DETOURS 4
#define CHEAPEST_DETOURS 4 /* times below the price */
#define LONGEST_SHIFT 0.6
#define FINEST_SHIFT 0.2  /* over the price */
#define LONGEST_STRETCH 2 /* between its outer steps */
/* The price is steered to this margin on what may be left. The tally errs by a few per cent. */
#define TALLY_MARGIN 0.06
#define PRICE_GAIN 2
/* Where nothing may be left, the price rises from the first to the most. */
#define FIRST_PRICE_FOR_ALL 10
#define MOST_PRICE 1000
/* It begins higher where the mean step is under this length, or the course would leave the notches
 * of a scanned wall and have to find them again. */
#define STEP_IN_NOTCHES 0.6
#define FIRST_PRICE_IN_NOTCHES 300
#define LEAST_DETOUR_GAIN 2 /* of one span's length times the price */

/* ---- Transits ---- */

#define SHORTEST_TRANSIT 3
#define IDLE_SHARE 0.03 /* of its band, that a step may sweep alone and still be idle */

/* ---- Attempts ---- */

enum { MOST_SEARCHERS = 16, COVERAGE_PATIENCE = 24, MOVING_ROUNDS = 3, IDLE_ROUNDS = 2 };
/* A round of closing gaps is idle unless it leaves less than this share of them. */
#define LEAST_PROGRESS 0.8
#define RANK_NOISE 0.1
