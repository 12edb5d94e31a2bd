#include "plan/tour/triangles/outline.h"

#include "base/heap.h"
#include "geometry/mesh/locate.h"

enum { MOST_WALLS_PASSED = 256 };

/* A kept corner, and the wall that leaves it. */
typedef struct joint {
    int32_t previous, next;
    int32_t last_cut; /* the corner that the wall replaced, or NONE */
    double depth;     /* how far the real walls are from it, at most */
} joint;

typedef struct simplifier {
    outline outline;
    joint *joints;
    int32_t ear[3];
    bool is_occupied;
} simplifier;

static point at(const outline *o, int32_t index) {
    return o->real->corners[index].at;
}

/* The depth of the wall that would replace a corner; INFINITY unless it is convex. */
static double depth_without(const simplifier *s, int32_t index) {
    const joint *j = &s->joints[index];
    point a = at(&s->outline, j->previous), b = at(&s->outline, index),
          c = at(&s->outline, j->next);
    int64_t turn = orient(a, b, c);
    if (turn > 0 || (turn == 0 && point_dot(point_minus(b, a), point_minus(c, b)) <= 0) ||
        s->joints[j->next].next == j->previous) {
        return INFINITY;
    }
    return distance_to_segment(vec_of(b), vec_of(a), vec_of(c)) +
           greater(j->depth, s->joints[j->previous].depth);
}

static void note_intruder(void *context, int32_t index) {
    simplifier *s = context;
    const outline *o = &s->outline;
    if (o->is_kept[index] && index != s->ear[0] && index != s->ear[1] && index != s->ear[2]) {
        point a = at(o, s->ear[0]), b = at(o, s->ear[1]), c = at(o, s->ear[2]), p = at(o, index);
        s->is_occupied |=
            orient(a, b, p) <= 0 && orient(b, c, p) <= 0 && orient(c, a, p) <= 0 &&
            (orient(a, b, c) != 0 || point_dot(point_minus(a, p), point_minus(c, p)) <= 0);
    }
}

/* Corners on the triangle's border count too, so obstacles that touch go on touching. */
static bool ear_is_empty(simplifier *s, int32_t index) {
    const outline *o = &s->outline;
    s->ear[0] = s->joints[index].previous;
    s->ear[1] = index;
    s->ear[2] = s->joints[index].next;
    s->is_occupied = false;
    vec from = vec_of(at(o, s->ear[0])), to = vec_of(at(o, s->ear[2]));
    probe around = {from, to, distance_to_segment(vec_of(at(o, index)), from, to) + 1};
    box_tree_visit(&o->real->walls, &around, note_intruder, s);
    return !s->is_occupied;
}

static void cut(simplifier *s, int32_t index, double depth) {
    joint *j = &s->joints[index], *before = &s->joints[j->previous];
    const int32_t earlier[2] = {before->last_cut, j->last_cut};
    for (int i = 0; i < 2; i++) {
        if (earlier[i] != NONE) {
            s->outline.cut_with[earlier[i]] = index;
        }
    }
    *before = (joint){before->previous, j->next, index, depth};
    s->joints[j->next].previous = j->previous;
    s->outline.is_kept[index] = false;
}

static void queue(scope *scratch, const simplifier *s, heap *open, int32_t index, double most) {
    double depth = depth_without(s, index);
    if (depth <= most) {
        heap_push(scratch, open, depth, index);
    }
}

static int32_t count_convex(const simplifier *s) {
    const outline *o = &s->outline;
    int32_t count = 0;
    for (int32_t i = 0; i < o->real->corner_count; i++) {
        count += o->is_kept[i] &&
                 orient(at(o, s->joints[i].previous), at(o, i), at(o, s->joints[i].next)) <= 0;
    }
    return count;
}

outline outline_simplify(scope *s, budget *b, const mesh *real, int32_t component, double depth) {
    scope *scratch = scope_open(s);
    int32_t count = real->corner_count;
    simplifier all = {.outline = {real, NEW(s, bool, count), NEW(s, int32_t, count), 1},
                      .joints = NEW(scratch, joint, count)};
    for (int32_t i = 0; i < count; i++) {
        const corner *c = &real->corners[i];
        all.outline.is_kept[i] = real->components[c->wall / 3] == component;
        all.outline.cut_with[i] = NONE;
        all.joints[i] = (joint){c->previous, c->next, NONE, 0};
    }
    heap open = {0};
    int32_t convex = 0;
    for (int32_t i = 0; i < real->convex_count; i++) {
        if (all.outline.is_kept[i]) {
            queue(scratch, &all, &open, i, depth);
            convex++;
        }
    }
    while (open.count > 0 && !budget_tick(b)) {
        heap_entry top = heap_pop(&open);
        if (all.outline.is_kept[top.item] && top.key == depth_without(&all, top.item) &&
            ear_is_empty(&all, top.item)) {
            cut(&all, top.item, top.key);
            queue(scratch, &all, &open, all.joints[top.item].previous, depth);
            queue(scratch, &all, &open, all.joints[top.item].next, depth);
        }
    }
    all.outline.share_kept = (count_convex(&all) + 1.0) / (convex + 1.0);
    scope_close(scratch);
    return all.outline;
}

bool outline_restore(outline *o, int32_t index) {
    bool was_missing = !o->is_kept[index];
    for (; index != NONE && !o->is_kept[index]; index = o->cut_with[index]) {
        o->is_kept[index] = true;
    }
    return was_missing;
}

static int32_t next_kept(const outline *o, int32_t index) {
    do {
        index = o->real->corners[index].next;
    } while (!o->is_kept[index]);
    return index;
}

static int32_t corner_under(const mesh *m, place p) {
    int32_t leaving = mesh_edge_leaving(m, p);
    return leaving == NONE ? NONE : mesh_origin_corner(m, leaving);
}

/* Where obstacles touch, the wall that leaves the corner tells the sides apart. */
static place coarse_place(scope *s, const outline *o, const mesh *coarse, place real) {
    place found = mesh_locate(coarse, real.at, NONE);
    int32_t under = corner_under(o->real, real);
    index_list corners = mesh_corners_at(s, coarse, found);
    for (int32_t i = 0; i < corners.count && corners.count > 1 && under != NONE; i++) {
        if (point_equal(mesh_wall_end(coarse, corners.items[i]), at(o, next_kept(o, under)))) {
            found = mesh_corner_place(coarse, corners.items[i]);
        }
    }
    return found;
}

/* Building a mesh seals slivers, which could take free space away. It would change the area, which
 * may wrap around here, or the number of walls. */
static bool has_walls(const mesh *m, const segment_list *walls) {
    uint64_t difference = 0;
    for (int32_t i = 0; i < walls->count && i < m->corner_count; i++) {
        difference += (uint64_t)point_cross(walls->items[i].from, walls->items[i].to) -
                      (uint64_t)point_cross(m->corners[i].at, mesh_wall_end(m, i));
    }
    return m->corner_count == walls->count && m->component_count == 1 && difference == 0;
}

const mesh *outline_mesh(scope *s, outline *o, place *stops, int32_t count) {
    segment_list walls = {0};
    for (int32_t i = 0; i < o->real->corner_count; i++) {
        if (o->is_kept[i]) {
            PUSH(s, walls, (segment){at(o, i), at(o, next_kept(o, i)), 1});
        }
    }
    const mesh *coarse = walls.count < o->real->corner_count ? mesh_build(s, &walls) : NULL;
    if (!coarse || !has_walls(coarse, &walls)) {
        return o->real;
    }
    for (int32_t i = 0; i < count; i++) {
        stops[i] = coarse_place(s, o, coarse, stops[i]);
    }
    return coarse;
}

/* The end of a wall that lies further in a direction, going by the coarse wall that replaced it. */
static int32_t way_round(const outline *o, int32_t wall, point direction) {
    const corner *corners = o->real->corners;
    int32_t first = wall;
    while (!o->is_kept[first]) {
        first = corners[first].previous;
    }
    point along = point_minus(at(o, next_kept(o, wall)), at(o, first));
    return point_dot(along, direction) > 0 ? corners[wall].next : wall;
}

lift outline_move(scope *s, const outline *o, cover *c, lift from, point to, index_list *met) {
    const corner *corners = o->real->corners;
    point direction = point_minus(to, from.at);
    for (int32_t tries = 0; tries < MOST_WALLS_PASSED && from.node != NONE; tries++) {
        lift moved = cover_move(c, from, to);
        if (moved.node != NONE) {
            return moved;
        }
        int32_t wall = c->walker.stopped_by, end = way_round(o, wall, direction);
        PUSH(s, *met, wall);
        for (int32_t i = 0; i < c->walker.entered.count; i++) {
            from.node = cover_enter(c, from.node, c->walker.entered.items[i]);
        }
        /* The walker's last triangle has the corner. From that itself, back is the wall before. */
        bool is_there = end == wall && point_equal(from.at, corners[wall].at);
        from.at = corners[wall].at;
        from = cover_move(c, from, corners[is_there ? corners[wall].previous : end].at);
    }
    return (lift){to, NONE};
}
