/* Between longitude and latitude on WGS 84, and metres east and north of a site's centre.
 *
 * A point keeps its direction from the centre, and its distance is the chord through the earth. On
 * a sphere that is Lambert's azimuthal equal-area projection, whose scale at a distance d is off by
 * d² / 8R²: one part in a million at 18 km. */
#pragma once

#include "tether.h"

typedef struct projection {
    double longitude;    /* of the centre, in degrees */
    double sine, cosine; /* of its latitude */
    double normal;       /* its radius of curvature in the prime vertical */
} projection;

projection projection_around(tether_point degrees);

tether_point projection_to_metres(const projection *p, tether_point degrees);
/* The longitude is within 180 of the centre's, so it runs on across the date line. */
tether_point projection_to_degrees(const projection *p, tether_point metres);
/* The same, with a longitude from -180 to 180. */
tether_point projection_to_wrapped_degrees(const projection *p, tether_point metres);

/* The yaw on the plane that points east from there. It is 0 at the centre. */
double projection_east(const projection *p, tether_point metres);
