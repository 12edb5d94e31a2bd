#include "json/syntax/projection.h"

#include <math.h>

#define FLATTENING (1 / 298.257223563)
static const double EQUATORIAL_RADIUS = 6378137;
static const double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
static const double DEGREE = M_PI / 180;

/* Each gains four digits on a site. */
enum { DEPTH_ITERATIONS = 4 };

static double normal_radius(double sine) {
    return EQUATORIAL_RADIUS / sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
}

projection projection_around(tether_point degrees) {
    double sine = sin(degrees.y * DEGREE);
    return (projection){remainder(degrees.x, 360), sine, cos(degrees.y * DEGREE),
                        normal_radius(sine)};
}

/* The chord is measured outward from the earth's axis at the centre's longitude, east, and along
 * the axis. */
tether_point projection_to_metres(const projection *p, tether_point degrees) {
    double turn = remainder(degrees.x - p->longitude, 360) * DEGREE;
    double sine = sin(degrees.y * DEGREE), normal = normal_radius(sine);
    double from_axis = normal * cos(degrees.y * DEGREE);
    double outward = from_axis * cos(turn) - p->normal * p->cosine, east = from_axis * sin(turn);
    double axial = (1 - ECCENTRICITY_SQUARED) * (normal * sine - p->normal * p->sine);
    double north = axial * p->cosine - outward * p->sine;
    double chord = sqrt(outward * outward + east * east + axial * axial);
    double level = hypot(east, north);
    return level > 0 ? (tether_point){east * chord / level, north * chord / level}
                     : (tether_point){chord, 0};
}

/* A chord ends on the ellipsoid if its depth below the tangent plane is
 * (chord² + e'² axial²) / 2N, with e' the second eccentricity. */
tether_point projection_to_degrees(const projection *p, tether_point metres) {
    const double second_squared = ECCENTRICITY_SQUARED / (1 - ECCENTRICITY_SQUARED);
    double squared = metres.x * metres.x + metres.y * metres.y;
    double depth = 0, level_share = 1, axial = metres.y * p->cosine;
    for (int i = 0; i < DEPTH_ITERATIONS && squared > 0; i++) {
        depth = (squared + second_squared * axial * axial) / (2 * p->normal);
        level_share = sqrt(fmax(1 - depth * depth / squared, 0));
        axial = metres.y * level_share * p->cosine - depth * p->sine;
    }
    double east = metres.x * level_share;
    double outward = (p->normal - depth) * p->cosine - metres.y * level_share * p->sine;
    double latitude =
        atan2(p->normal * p->sine + axial / (1 - ECCENTRICITY_SQUARED), hypot(outward, east));
    return (tether_point){p->longitude + atan2(east, outward) / DEGREE, latitude / DEGREE};
}

tether_point projection_to_wrapped_degrees(const projection *p, tether_point metres) {
    tether_point degrees = projection_to_degrees(p, metres);
    return (tether_point){remainder(degrees.x, 360), degrees.y};
}

double projection_east(const projection *p, tether_point metres) {
    double turn = (projection_to_degrees(p, metres).x - p->longitude) * DEGREE;
    return atan2(sin(turn) * p->sine, cos(turn));
}
