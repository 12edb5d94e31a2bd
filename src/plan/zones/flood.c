#include "plan/zones/flood.h"

#include "plan/core/time_limit.h"
#include "plan/zones/tuning.h"

/* Times any cable, it is far below ROUNDING. */
#define TIE_BREAK 1e-10

static lift move_near(cover *c, lift from, point to) {
    lift moved = {to, NONE};
    for (int i = 0; i < NEAR_POINTS && moved.node == NONE; i++) {
        moved = cover_move(c, from, near_point(to, i));
    }
    return moved;
}

static lift flood_cable(flood *f, int32_t index, point at) {
    return move_near(f->configs.cables, f->visits.items[index].cable, at);
}

static double length_of(const flood *f, lift cable) {
    return cable.node == NONE ? INFINITY : cover_distance(f->configs.cables, cable);
}

double flood_paid_out(flood *f, int32_t index, point at) {
    return length_of(f, flood_cable(f, index, at));
}

wrapping flood_wrapping(flood *f, int32_t index, point at) {
    lift cable = flood_cable(f, index, at);
    return cable.node == NONE ? ANY_WRAP : cable_wrapping(&f->configs, cable, 1);
}

typedef struct visit_in {
    flood *flood;
    int32_t index;
} visit_in;

static wrapping wrapping_in_visit(void *visit, point at) {
    const visit_in *v = visit;
    return flood_wrapping(v->flood, v->index, at);
}

static lift cable_in_visit(void *visit, lift last __attribute__((unused)), point at) {
    const visit_in *v = visit;
    return flood_cable(v->flood, v->index, at);
}

static lift least_between(flood *f, int32_t index, vec a, vec b) {
    double unused = 0;
    return cover_nearest_between(f->configs.cables, f->visits.items[index].cable, a, b,
                                 cable_in_visit, &(visit_in){f, index}, &unused);
}

static uint64_t key_of(const flood_visit *v) {
    return pair_key(v->triangle, v->state.node);
}

static bool is_outnumbered(const flood *f, const flood_visit *v) {
    int32_t shorter = 0;
    for (int32_t i = f->first_rival[v->entry]; i != NONE; i = f->visits.items[i].next_rival) {
        const double *other = f->visits.items[i].ends;
        shorter += other[0] <= v->ends[0] + LENGTH_NOISE && other[1] <= v->ends[1] + LENGTH_NOISE;
    }
    return shorter >= f->rivals;
}

/* The cable that it takes to get over an edge. An overdrawn start may keep what it has. */
static double cable_to_cross(flood *f, planner *p, int32_t index, point a, point b) {
    vec stretch[2] = {vec_of(a), vec_of(b)};
    wrap_region allowed = {wrapping_in_visit, &(visit_in){f, index}, p->wrap_on_legs, ROUNDING};
    if (!wrap_region_clip(&allowed, stretch)) {
        return INFINITY;
    }
    double least = length_of(f, least_between(f, index, stretch[0], stretch[1]));
    return least <= p->limit + p->overdraw ? lesser(least, p->limit) : least;
}

static void cross(flood *f, planner *p, int32_t index, int32_t entry) {
    point a = mesh_origin(f->mesh, entry), b = mesh_destination(f->mesh, entry);
    flood_visit v = {entry / 3, entry, .state = f->visits.items[index].state};
    v.state = move_near(&f->configs.paths, v.state, mesh_middle(f->mesh, entry));
    if (v.state.node != NONE) {
        v.state = move_near(&f->configs.paths, v.state, mesh_centroid(f->mesh, v.triangle));
    }
    if (v.state.node == NONE || table_get(&f->seen, key_of(&v))) {
        return;
    }
    double cable = cable_to_cross(f, p, index, a, b);
    v.level = greater(f->visits.items[index].level, cable);
    if (v.level <= f->limit && v.level < INFINITY) {
        v.cable = config_cable(&f->configs, v.state);
        v.ends[0] = flood_paid_out(f, index, a);
        v.ends[1] = flood_paid_out(f, index, b);
        PUSH(f->scope, f->visits, v);
        /* Short cables go first within a level too, so that it is the long ones that are dropped.
         */
        heap_push(f->scope, &f->open, v.level + cable * TIE_BREAK, f->visits.count - 1);
    }
}

static int32_t *all_none(scope *s, int32_t count) {
    int32_t *indices = NEW(s, int32_t, count);
    for (int32_t i = 0; i < count; i++) {
        indices[i] = NONE;
    }
    return indices;
}

flood *flood_open(scope *s, planner *p, double limit) {
    const mesh *m = p->zones->space->mesh;
    const cover *paths = &p->configs.paths;
    flood *f = NEW(s, flood, 1);
    double rivals = (double)FLOOD_VISITS / m->triangle_count;
    *f = (flood){s,
                 m,
                 .limit = limit,
                 .rivals = (int32_t)clamp(rivals, LEAST_RIVALS, MOST_RIVALS),
                 .exact_until = INFINITY,
                 .first_rival = all_none(s, 3 * m->triangle_count),
                 .first_visit = all_none(s, m->triangle_count)};
    config_cover_open_like(&f->configs, s, &p->configs);
    cover *own = &f->configs.paths;
    flood_visit first = {keep_out_place(p->zones, s, cover_place(paths, p->start)).triangle, NONE,
                         cover_replay(own, cover_origin(own), paths, cover_origin(paths), p->start),
                         .level = lesser(config_paid_out(&p->configs, p->start), p->limit)};
    lift inside = move_near(own, first.state, mesh_centroid(m, first.triangle));
    first.state = inside.node == NONE ? first.state : inside;
    first.cable = config_cable(&f->configs, first.state);
    PUSH(s, f->visits, first);
    heap_push(s, &f->open, first.level, 0);
    return f;
}

static bool join(flood *f, int32_t index) {
    flood_visit *v = &f->visits.items[index];
    if (table_get(&f->seen, key_of(v))) {
        return false;
    }
    if (v->entry != NONE && is_outnumbered(f, v)) {
        f->exact_until = lesser(f->exact_until, v->level);
        return false;
    }
    table_put(f->scope, &f->seen, key_of(v), 0);
    if (v->entry != NONE) {
        v->next_rival = f->first_rival[v->entry];
        f->first_rival[v->entry] = index;
    }
    v->next_visit = f->first_visit[v->triangle];
    f->first_visit[v->triangle] = index;
    return true;
}

int32_t flood_next(flood *f, planner *p) {
    while (f->open.count > 0) {
        planner_check_time(p);
        int32_t index = heap_pop(&f->open).item;
        if (!join(f, index)) {
            continue;
        }
        flood_visit here = f->visits.items[index];
        for (int32_t edge = 3 * here.triangle; edge < 3 * here.triangle + 3; edge++) {
            if (edge != here.entry && mesh_twin(f->mesh, edge) != NONE) {
                cross(f, p, index, mesh_twin(f->mesh, edge));
            }
        }
        return index;
    }
    return NONE;
}

lift flood_state(const flood *f, planner *p, int32_t index, place at) {
    cover *paths = &p->configs.paths;
    const cover *own = &f->configs.paths;
    lift inside = cover_replay(paths, cover_origin(paths), own, cover_origin(own),
                               f->visits.items[index].state);
    return cover_move_to_place(paths, inside, at);
}
