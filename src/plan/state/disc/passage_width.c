#include "plan/state/disc/passage_width.h"

/* Looks through a half-edge of the triangle on the pivot's side. Of the two edges behind it, only
 * one can have the pivot's foot in it, unless the vertex between them is nearer still. */
static double distance_beyond(const mesh *m, point pivot, int32_t edge, double at_most) {
    for (;;) {
        point a = mesh_origin(m, edge), b = mesh_destination(m, edge), along = point_minus(b, a);
        double distance = distance_to_segment(vec_of(pivot), vec_of(a), vec_of(b));
        int32_t twin = mesh_twin(m, edge);
        if (distance >= at_most || twin == NONE || point_dot(point_minus(pivot, a), along) <= 0 ||
            point_dot(point_minus(pivot, b), along) >= 0) {
            return lesser(distance, at_most);
        }
        vec apex = vec_of(m->edges[twin].apex);
        bool is_by_a = distance_to_segment(vec_of(pivot), vec_of(a), apex) <
                       distance_to_segment(vec_of(pivot), apex, vec_of(b));
        edge = is_by_a ? edge_next(twin) : edge_previous(twin);
    }
}

double passage_width(const mesh *m, int32_t entry, int32_t exit, double at_most) {
    int32_t opposite = exit == edge_next(entry) ? edge_previous(entry) : edge_next(entry);
    point pivot = m->edges[opposite].apex;
    at_most = lesser(at_most, lesser(point_distance(pivot, mesh_origin(m, opposite)),
                                     point_distance(pivot, mesh_destination(m, opposite))));
    return distance_beyond(m, pivot, opposite, at_most);
}

double passage_narrowest(const cover *c, int32_t from, int32_t to, double at_most) {
    const mesh *m = c->walker.mesh;
    int32_t nodes[2] = {from, to}, came_by[2] = {NONE, NONE};
    while (nodes[0] != nodes[1]) {
        int later = nodes[1] > nodes[0]; /* parents come before their children */
        const cover_node *node = &c->nodes.items[nodes[later]];
        if (came_by[later] != NONE) {
            at_most = passage_width(m, came_by[later], node->entry, at_most);
        }
        came_by[later] = node->back;
        nodes[later] = node->parent;
    }
    bool turns_there = came_by[0] != NONE && came_by[1] != NONE;
    return turns_there ? passage_width(m, came_by[0], came_by[1], at_most) : at_most;
}
