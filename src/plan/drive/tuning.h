/* The constants that shape a path with a preferred clearance. */
#pragma once

/* A spoke is this much longer than the clearance that it secures, so that a chord between two tips
 * keeps that too. An arc then turns by at most 16 degrees at a point. Smaller: more points. */
#define SPOKE_EXCESS 1.01

/* How far a spoke goes towards the medial axis. The rest is play, in which a path runs straight
 * between ragged walls. Larger: nearer the middle, with more bends. */
#define SHARE_OF_ROOM 0.95

/* The clearance that a path gains for each unit of distance from a stop: the sine of the angle at
 * which it leaves a wall. */
#define STOP_SLOPE 0.5

/* A segment whose clearance changes faster than this leads all but straight away from the wall, and
 * a spoke along it would hardly move it. */
#define STEEP_ENOUGH 0.95

/* Where a path has all the room that there is, the next look is this share of its clearance further
 * on, but a segment gets no more looks than the second. */
#define LOOK_STEP 0.4
enum { LOOKS_PER_SEGMENT = 256 };

/* Halvings of a spoke whose tip the robot or its cable does not reach. */
enum { SPOKE_BISECTIONS = 7 };

/* A bend of more radians than the first becomes a curve with bends of about the second. That begins
 * and ends FILLET_REACH of the bend's clearance away. */
#define SHARP_BEND 0.35
#define FILLET_BEND 0.2
#define FILLET_REACH 0.7
/* A curve that replaces several bends may leave a lesser one at each end, for the next pass. */
enum { FILLET_PASSES = 3 };

/* In multiples of its least clearance, a zigzag that gives way to its chord is no longer than the
 * first, no clearer at its ends than the second, and no further from the chord than the third,
 * which must stay under 1. Larger: straighter, and less often in the middle. */
#define CHORD_LENGTH 8
#define CHORD_ENDS 1.2
#define CHORD_DEVIATION 0.25

/* What a curve or a chord keeps of the least clearance around it. */
#define CLEARANCE_KEPT 0.99
