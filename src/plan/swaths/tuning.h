/* What trades time for a better layout. Any value of any of these gives a valid plan, and true
 * areas. Lengths are in swath spacings. A price is the length that a square spacing is worth, so at
 * 1 a swath over bare floor just pays for itself. */
#pragma once

/* ---- Prices ---- */

/* The least is this over the share that may be left, within the two that follow. Lower: shorter
 * plans, which leave patches that one sees. */
#define PRICE_FOR_SHARE 0.05
#define LEAST_PRICE 1.5
#define MOST_LEAST_PRICE 5
#define MOST_FOR_TURNS 40 /* a factor on that */
#define MOST_HEADLAND_PRICE 40
#define HEADLAND_PRICE_FOR_ALL 1000 /* where nothing may be left */
#define MOST_SWATH_PRICE 7

/* What a bend costs besides its angle, in radians. It keeps swaths straight. */
#define BEND_COST 0.03

/* The layout stops with this margin on what may be left. The legs between passes sweep more. */
#define LAYOUT_MARGIN 0.1
#define MOST_IN_SMALL_GAPS 0.04 /* of the area */

/* ---- Directions. More of them: each room gets its own, in more time. ---- */

enum { MOST_DIRECTIONS = 8, DIRECTION_BINS = 180, PEAK_HALF_WIDTH = 2, PEAKS_APART = 8 };
#define OUTLINE_ERROR 0.35
#define LEAST_PEAK 0.02 /* of the highest */

/* ---- Headlands ---- */

enum { MOST_CHORDS = 12, MOST_SKIPPED = 160, PRICE_BISECTIONS = 4 };
#define MOST_LOST_BY_CHORD 1.5
#define HEADLAND_LOSS 0.6  /* of what may be left */
#define EDGE_PASS_PRICE 20 /* for whether one that is asked for is done already */
/* A piece ends at this length, or at a corner of this angle. Less: a freer order, found later. */
#define HEADLAND_PIECE 10
#define LEAST_PIECES 3.5 /* of a lap */
#define HEADLAND_CORNER 1.6
/* The diagonals of islands that never get a lap, and of those that get parts of one last. */
#define TINY_ISLAND 2.5
#define SMALL_ISLAND 4

/* Narrows are in pieces of this share of a headland's, and stop at this price, or at this share
 * over what may be left. */
#define NARROW_PIECE 0.4
#define MOST_NARROW_PRICE 10
#define NARROWS_LEAVE 0.5

/* ---- Swaths ---- */

enum { BINS_PER_SPACING = 4, FIRST_SEED_LINES = 60, SHEETS_TRIED = 6 };
/* The border along which a first swath is placed, and the share of it that may be left beside. */
#define SEED_LENGTH 3
#define SEED_QUANTILE 0.15
#define JOIN_LENGTH 1.5 /* from one swath to the next, besides the turn */
#define LONGEST_IDLE 1  /* over what is swept already */
/* Factors on the gain of a swath with bare floor on both sides, and of one beside another. They
 * keep swaths together, so that no thin strips remain. */
#define FLOATING_RANK 0.7
#define NEIGHBOUR_RANK 1.08
