/* A clock that a test controls, so that a search is cut off at the same step in every run. */
#pragma once

#include <stdbool.h>

/* Stops the clock. After that many readings it jumps ahead once, and stands still again. */
void clock_jump_after(long readings, double ms);
/* Stops the clock, but for this much at each reading, so that time counts work. */
void clock_step_by(double ms);
void clock_restore(void);
bool clock_is_stopped(void);
