#include "map/frame.h"

double frame_scale_for(double extent, double distance) {
    double finest = lesser(2.0 * (LATTICE_LIMIT - 16) / extent, 0x1p50 / (distance + extent));
    double scale = pow(10, floor(log10(finest)));
    while (scale * 2 <= finest) {
        scale *= 2;
    }
    return scale;
}

vec frame_project(const frame *f, tether_point p) {
    vec offset = {p.x - f->origin.x, p.y - f->origin.y};
    return (vec){vec_dot(f->x_axis, offset) * f->scale - f->centre.x,
                 vec_cross(f->x_axis, offset) * f->scale - f->centre.y};
}

point frame_to_lattice(const frame *f, tether_point p) {
    const double limit = 2.0 * LATTICE_LIMIT;
    vec v = frame_project(f, p);
    if (!isfinite(v.x) || !isfinite(v.y)) {
        v = (vec){limit, limit};
    }
    double excess = greater(greater(fabs(v.x), fabs(v.y)) / limit, 1);
    return point_nearest((vec){v.x / excess, v.y / excess});
}

tether_point frame_to_world(const frame *f, vec p) {
    vec local = {(p.x + f->centre.x) / f->scale, (p.y + f->centre.y) / f->scale};
    return (tether_point){f->origin.x + (f->x_axis.x * local.x - f->x_axis.y * local.y),
                          f->origin.y + (f->x_axis.y * local.x + f->x_axis.x * local.y)};
}
