/* Local search on the course's points. It pulls in what is swept twice, straightens what bends for
 * nothing, and bulges out where the area gained is worth its price. */
#pragma once

#include "plan/course/course.h"

/* Goes over the course once, or until the planner's budget ends. */
void course_relax(course *c, double price, uint64_t *random);
