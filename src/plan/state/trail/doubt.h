/* A place where a given cable could lie in two ways. */
#pragma once

#include "plan/core/planner.h"

/* All zero is no doubt. */
typedef struct doubt {
    bool is_open;
    vec at;
} doubt;

/* `choice` finishes a sentence about the line that `pointer` names: "It ...". */
void warn_of_doubt(planner *p, const char *pointer, vec at, const char *choice);
