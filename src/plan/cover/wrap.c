#include "plan/cover/wrap.h"

#include "geometry/turning.h"

static vec heading_into(const cover_node *nodes, int32_t vertex) {
    return vertex == COVER_ROOT
               ? (vec){0, 0}
               : vec_of(point_minus(nodes[vertex].at, nodes[nodes[vertex].held_by].at));
}

/* The most by which a direction changes if a point this far away moves by `slack`. */
static double parallax(double slack, double distance) {
    return slack == 0 ? 0 : slack < distance ? asin(slack / distance) : M_PI;
}

static wrapping add_bend(const config_cover *c, wrapping before, int32_t vertex, point to,
                         double slack) {
    const cover_node *nodes = c->cables->nodes.items, *at = &nodes[vertex];
    double turn = angle_between(heading_into(nodes, vertex), vec_of(point_minus(to, at->at))) -
                  parallax(slack, point_distance(at->at, to));
    bool is_protected =
        turn > WRAP_NOISE && c->protected_corners && c->protected_corners[at->corner];
    return (wrapping){before.angle + greater(turn, 0), before.on_protected || is_protected};
}

/* Stacks the vertices of a taut line for which `known` has no value yet, the last one first. */
static void stack_unknown(config_cover *c, wrapping_list *known, const cover *of, int32_t vertex) {
    while (known->count <= vertex) {
        PUSH(c->scope, *known, (wrapping){.angle = NAN});
    }
    for (; vertex != NONE && isnan(known->items[vertex].angle);
         vertex = of->nodes.items[vertex].held_by) {
        PUSH(c->scope, c->unwrapped, vertex);
    }
}

/* Of the cable that ends at a vertex of `c->cables`. */
static wrapping wrapping_at_vertex(config_cover *c, int32_t vertex) {
    const cover_node *nodes = c->cables->nodes.items;
    int32_t floor = c->unwrapped.count;
    stack_unknown(c, &c->cable_wraps, c->cables, vertex);
    wrapping *known = c->cable_wraps.items;
    while (c->unwrapped.count > floor) {
        int32_t v = c->unwrapped.items[--c->unwrapped.count], holder = nodes[v].held_by;
        known[v] =
            v == COVER_ROOT ? (wrapping){0} : add_bend(c, known[holder], holder, nodes[v].at, 0);
    }
    return known[vertex];
}

static int32_t holder_beyond(const cover *cables, lift cable, double distance) {
    const cover_node *nodes = cables->nodes.items;
    int32_t holder = cover_holder(cables, cable);
    while (holder != COVER_ROOT && point_distance(nodes[holder].at, cable.at) <= distance) {
        holder = nodes[holder].held_by;
    }
    return holder;
}

wrapping cable_wrapping(config_cover *c, lift cable, double slack) {
    int32_t holder = holder_beyond(c->cables, cable, slack);
    return holder == COVER_ROOT
               ? (wrapping){0}
               : add_bend(c, wrapping_at_vertex(c, holder), holder, cable.at, slack);
}

wrapping config_wrapping_to_vertex(config_cover *c, int32_t vertex) {
    if (!config_cover_is_disc(c)) {
        return wrapping_at_vertex(c, vertex);
    }
    stack_unknown(c, &c->path_wraps, &c->paths, vertex);
    wrapping *known = c->path_wraps.items;
    while (c->unwrapped.count > 0) {
        int32_t v = c->unwrapped.items[--c->unwrapped.count];
        wrapping here = cable_wrapping(c, config_vertex_cable(c, v), 0);
        known[v] =
            v == COVER_ROOT ? here : wrapping_worst(known[c->paths.nodes.items[v].held_by], here);
    }
    return known[vertex];
}

wrapping config_wrapping(config_cover *c, lift state, double slack) {
    wrapping there = cable_wrapping(c, config_cable(c, state), slack);
    return config_cover_is_disc(c)
               ? wrapping_worst(there, config_wrapping_to_vertex(c, cover_holder(&c->paths, state)))
               : there;
}

/* A cable lets go of a bend only where its end crosses the ray that goes straight on from there. */
static bool may_let_go(const cover_node *nodes, int32_t vertex, point end, double reach) {
    vec from = vec_of(nodes[vertex].at);
    vec far = vec_step(from, vec_heading(vec_of(nodes[nodes[vertex].held_by].at), from),
                       4.0 * LATTICE_LIMIT);
    return distance_to_segment(vec_of(end), from, far) < reach;
}

/* Every such cable passes near the vertex, as in config_must_cross(), and so keeps the bends that
 * nothing near the vertex lets go of. A line turns no less than a polygon inscribed in it. */
double config_least_wrap(config_cover *c, int32_t vertex, point end) {
    lift cable = config_vertex_cable(c, vertex);
    const cover_node *nodes = c->cables->nodes.items;
    bool is_disc = config_cover_is_disc(c);
    double near = is_disc ? c->space->thickness + c->root_reach : 0;
    int32_t kept = is_disc ? cover_holder(c->cables, cable) : vertex;
    while (is_disc && kept != COVER_ROOT && may_let_go(nodes, kept, cable.at, 2 * near)) {
        kept = nodes[kept].held_by;
    }
    point pivot = nodes[kept].at;
    vec before = heading_into(nodes, kept), out = vec_of(point_minus(cable.at, pivot));
    double rest = angle_between(before, vec_of(point_minus(end, pivot)));
    if (is_disc) {
        double aside = parallax(near, point_distance(pivot, cable.at));
        rest = greater(rest, greater(angle_between(before, out) - aside, 0) +
                                 angle_between(out, vec_of(point_minus(end, cable.at))) - aside -
                                 parallax(near, point_distance(cable.at, end)));
    }
    return wrapping_at_vertex(c, kept).angle + rest;
}

vec cable_direction(const config_cover *c, lift cable, vec exactly) {
    point pivot = c->cables->nodes.items[holder_beyond(c->cables, cable, 1)].at;
    return point_distance(pivot, cable.at) > 1 ? vec_minus(exactly, vec_of(pivot)) : (vec){0, 0};
}

static bool is_inside(const wrap_region *r, vec p) {
    return wrapping_is_within(ANY_WRAP, r->most) ||
           wrapping_is_within(r->at(r->context, point_nearest(p)), r->most);
}

vec wrap_region_exit(const wrap_region *r, vec inside, vec towards) {
    if (is_inside(r, towards)) {
        return towards;
    }
    while (vec_distance(inside, towards) > r->precision) {
        vec middle = vec_between(inside, towards, 0.5);
        *(is_inside(r, middle) ? &inside : &towards) = middle;
    }
    return inside;
}

/* If any point is inside, the one with the least wrap is, since its cable has only bends that all
 * the others have. A ternary search finds it. */
bool wrap_region_clip(const wrap_region *r, vec stretch[2]) {
    vec ends[2] = {stretch[0], stretch[1]}, inside = ends[!is_inside(r, ends[0])];
    while (!is_inside(r, inside)) {
        if (vec_distance(ends[0], ends[1]) < r->precision) {
            return false;
        }
        vec at[2] = {vec_between(ends[0], ends[1], 0.4), vec_between(ends[0], ends[1], 0.6)};
        int best = r->at(r->context, point_nearest(at[1])).angle <
                   r->at(r->context, point_nearest(at[0])).angle;
        inside = at[best];
        ends[!best] = at[!best];
    }
    stretch[0] = wrap_region_exit(r, inside, stretch[0]);
    stretch[1] = wrap_region_exit(r, inside, stretch[1]);
    return true;
}
