/* A place where a given cable could lie in two ways. */
#pragma once

#include "geometry/lattice.h"

/* All zero is no doubt. */
typedef struct doubt {
    bool is_open;
    vec at;
} doubt;
