/* A cable through a gap that the robot does not fit has either been shut in, or is on the wrong
 * side of something small, such as a stray hit of a scan. The smaller error is the likelier: the
 * move to the other side, or the width that the gap lacks. */
#pragma once

#include "plan/state/trail/given_line.h"
#include "plan/state/trail/reading.h"

/* Corrects a disc's reading of `line` if that is likelier. Returns its state, which has no node if
 * the cable stays trapped. */
lift lead_out_of_gap(planner *p, const given_line *given, point_span line, reading *r);
