/* Between the user's coordinates and the lattice. */
#pragma once

#include "geometry/lattice.h"

typedef struct frame {
    tether_point origin;
    vec x_axis;
    double scale; /* lattice units in one of the map's */
    vec centre;   /* whole lattice units from the origin */
} frame;

/* The finest scale at which `extent` fits the lattice, short decimals stay exact, and doubles that
 * are `distance` from zero still tell its points apart. */
double frame_scale_for(double extent, double distance);

/* Not rounded, and perhaps far outside the lattice. */
vec frame_project(const frame *f, tether_point p);
/* A point far outside the map comes closer, but stays outside. */
point frame_to_lattice(const frame *f, tether_point p);
tether_point frame_to_world(const frame *f, vec p);
