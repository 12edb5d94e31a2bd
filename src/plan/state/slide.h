/* Follows a polyline that someone else made, and so has rounded in their own way. */
#pragma once

#include "geometry/taut/cover.h"

/* Like cover_move(), but slides around what the line enters by no more than `graze`. When it is
 * blocked, *stop is where. */
lift slide_move(cover *c, lift from, point to, double graze, vec *stop);
