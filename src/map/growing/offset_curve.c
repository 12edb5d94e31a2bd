#include "map/growing/offset_curve.h"

#include "base/sort.h"
#include "geometry/mesh/locate.h"

/* The corners around a piece's own that are tried before the search. On a staircase they bury most
 * pieces. */
enum { NEIGHBOURS = 8 };
/* So are the ends of the walls that last finished a piece off, as across a narrow passage. */
enum { FINISHERS = 4, TRIED = NEIGHBOURS + FINISHERS };

/* Walls that pieces may be tested against, beyond a share for each corner. */
enum { SPARE_TESTS = 200000000, TESTS_EACH = 2000 };

/* How many distances around a piece walls are gathered; with more, more pieces share them. */
static const double FOCUS_MARGIN = 2.5;

/* The polygon around an arc. The corners of a grid all turn alike, so the last one is kept. */
typedef struct arc {
    vec turn; /* cosine and sine of the whole */
    int steps;
    vec step;        /* cosine and sine */
    double overhang; /* of the first vertex, beyond the shifted wall */
} arc;

typedef struct trimmer {
    scope *scope;
    const mesh *mesh;
    double distance, half_angle;
    segment_list kept;
    table tips;
    box_focus walls;
    arc arc;
    double near_x[TRIED], near_y[TRIED];
    int finished;
    int64_t tests_left;

    /* The piece in hand. */
    vec origin, heading;
    interval left; /* what is not yet cut from its ends, as distances from the origin */
    probe reach;   /* around that */
    ARRAY(heap_entry) gap_starts; /* of cuts in its middle; the item is the index of the end */
    ARRAY(double) gap_ends;
} trimmer;

static void try_first(trimmer *t, int slot, int32_t index) {
    t->near_x[slot] = t->mesh->corners[index].at.x;
    t->near_y[slot] = t->mesh->corners[index].at.y;
}

static void cut_near_wall(void *context, int32_t wall) {
    trimmer *t = context;
    t->tests_left--;
    interval gap = wall_shadow(t->mesh, wall, t->origin, t->heading, t->distance - OVERLAP);
    if (gap.to <= t->left.from || gap.from >= t->left.to) {
        return;
    }
    if (gap.from <= t->left.from) {
        t->left.from = gap.to;
        t->reach.from = vec_step(t->origin, t->heading, gap.to);
    } else if (gap.to >= t->left.to) {
        t->left.to = gap.from;
        t->reach.to = vec_step(t->origin, t->heading, gap.from);
    } else {
        PUSH(t->scope, t->gap_starts, (heap_entry){gap.from, t->gap_ends.count});
        PUSH(t->scope, t->gap_ends, gap.to);
    }
    if (t->left.from >= t->left.to) {
        t->reach.radius = -1;
        try_first(t, NEIGHBOURS + t->finished++ % FINISHERS, wall);
    }
}

static bool is_on_lattice(vec p) {
    return fabs(p.x) <= LATTICE_LIMIT && fabs(p.y) <= LATTICE_LIMIT;
}

static void keep(trimmer *t, vec from, vec to, int32_t weight) {
    if (is_on_lattice(from) && is_on_lattice(to)) {
        PUSH(t->scope, t->kept, (segment){point_nearest(from), point_nearest(to), weight});
    }
}

/* Leaves in hand what follows the last gap. */
static void keep_before_gaps(trimmer *t, int32_t weight) {
    sort_entries(t->gap_starts.items, t->gap_starts.count);
    for (int32_t i = 0; i < t->gap_starts.count && t->left.from < t->left.to; i++) {
        heap_entry gap = t->gap_starts.items[i];
        if (gap.key >= t->left.to) {
            break;
        }
        if (gap.key > t->left.from) {
            keep(t, t->reach.from, vec_step(t->origin, t->heading, gap.key), weight);
        }
        if (t->gap_ends.items[gap.item] > t->left.from) {
            t->left.from = t->gap_ends.items[gap.item];
            t->reach.from = vec_step(t->origin, t->heading, t->left.from);
        }
    }
}

/* A disc is convex, so it holds a piece if it holds both ends. */
static bool is_buried(const trimmer *t, vec from, vec to) {
    double least = INFINITY, radius = t->distance - OVERLAP, squares[TRIED];
    for (int i = 0; i < TRIED; i++) {
        vec near = {t->near_x[i], t->near_y[i]};
        vec a = vec_minus(from, near), b = vec_minus(to, near);
        squares[i] = greater(vec_dot(a, a), vec_dot(b, b));
    }
    for (int i = 0; i < TRIED; i++) {
        least = lesser(least, squares[i]);
    }
    return least < radius * radius;
}

/* `around` is the convex corner that `to` goes around, or NONE. */
static void add_piece(trimmer *t, vec from, vec to, int32_t weight, int32_t around) {
    if (is_buried(t, from, to)) {
        return;
    }
    t->origin = from;
    t->heading = vec_heading(from, to);
    t->left = (interval){0, vec_distance(from, to)};
    t->reach = (probe){from, to, t->left.to > 0 ? t->distance - OVERLAP : -1};
    t->gap_starts.count = t->gap_ends.count = 0;
    if (!box_focus_holds(&t->walls, &t->reach)) {
        double margin = FOCUS_MARGIN * t->distance;
        box_focus_on(&t->walls, (vec){lesser(from.x, to.x) - margin, lesser(from.y, to.y) - margin},
                     (vec){greater(from.x, to.x) + margin, greater(from.y, to.y) + margin});
    }
    box_focus_visit(&t->walls, &t->reach, cut_near_wall, t);
    if (t->tests_left < 0) {
        scope_fail(t->scope, TETHER_TOO_LARGE, "",
                   "Too many walls lie within robot_radius of each other. Merge or simplify the "
                   "obstacles.");
    }
    if (t->reach.radius < 0) {
        return;
    }
    keep_before_gaps(t, weight);
    if (t->left.from < t->left.to) {
        keep(t, t->reach.from, t->reach.to, weight);
        if (around != NONE && t->reach.to.x == to.x && t->reach.to.y == to.y && is_on_lattice(to)) {
            table_put_index(t->scope, &t->tips, point_key(point_nearest(to)), around);
        }
    }
}

static arc arc_for(const trimmer *t, vec turn) {
    double angle = atan2(turn.y, turn.x);
    int steps = (int)greater(ceil(angle / (2 * t->half_angle) - 1e-9), 1);
    double step = angle / steps;
    return (arc){turn, steps, {cos(step), sin(step)}, t->distance * tan(step / 2)};
}

/* Adds the pieces around a corner, and gives the ends of the shifted walls that meet them. */
static void round_corner(trimmer *t, int32_t index, vec *arrival, vec *departure) {
    const corner *c = &t->mesh->corners[index];
    vec at = vec_of(c->at);
    vec in = vec_heading(vec_of(t->mesh->corners[c->previous].at), at);
    vec out = vec_heading(at, vec_of(t->mesh->corners[c->next].at));
    *arrival = vec_step(at, vec_left(in), t->distance);
    *departure = vec_step(at, vec_left(out), t->distance);
    if (index >= t->mesh->convex_count) {
        /* Walls that are nearly in line may not cross once rounded; this closes the leak. */
        add_piece(t, *arrival, *departure, 0, NONE);
        return;
    }
    vec turn = {vec_dot(in, out), fabs(vec_cross(in, out))};
    if (turn.x != t->arc.turn.x || turn.y != t->arc.turn.y) {
        t->arc = arc_for(t, turn);
    }
    *arrival = vec_step(*arrival, in, t->arc.overhang);
    *departure = t->arc.steps == 1 ? *arrival : vec_step(*departure, out, -t->arc.overhang);
    vec from = *arrival, ray = vec_minus(from, at), step = t->arc.step;
    for (int i = 1; i < t->arc.steps; i++) {
        ray = (vec){step.x * ray.x + step.y * ray.y, step.x * ray.y - step.y * ray.x};
        vec to = i + 1 < t->arc.steps ? vec_step(at, ray, 1) : *departure;
        add_piece(t, from, to, 1, index);
        from = to;
    }
}

/* Replaces the oldest neighbour, and returns the corner after this one. */
static int32_t note_neighbour(trimmer *t, int32_t index, int32_t count) {
    try_first(t, count % NEIGHBOURS, index);
    return t->mesh->corners[index].next;
}

static void shift_ring(trimmer *t, budget *b, int32_t first) {
    const corner *corners = t->mesh->corners;
    int32_t ahead = first, noted = 0, wall = first;
    for (int i = 1; i < NEIGHBOURS / 2; i++) {
        ahead = corners[ahead].previous;
    }
    while (noted < NEIGHBOURS) {
        ahead = note_neighbour(t, ahead, noted++);
    }
    vec closing, from;
    round_corner(t, first, &closing, &from);
    do {
        vec to = closing, next_from = from;
        if (corners[wall].next != first) {
            round_corner(t, corners[wall].next, &to, &next_from);
        }
        int32_t end = corners[wall].next;
        add_piece(t, from, to, 1, end < t->mesh->convex_count ? end : NONE);
        from = next_from;
        ahead = note_neighbour(t, ahead, noted++);
        budget_tick(b); /* only a cancellation ends preparation */
    } while ((wall = corners[wall].next) != first);
}

/* Marks the ring's corners. Returns whether it goes around free space that the disc cannot fit. */
static bool is_tight_pocket(const trimmer *t, int32_t first, bool *seen) {
    const corner *corners = t->mesh->corners;
    box bounds = {corners[first].at, corners[first].at};
    __int128 area = 0;
    for (int32_t i = first; !seen[i]; i = corners[i].next) {
        seen[i] = true;
        bounds = box_union(bounds, (box){corners[i].at, corners[i].at});
        area += point_cross(corners[i].at, mesh_wall_end(t->mesh, i));
    }
    double radius = t->distance - OVERLAP;
    point size = point_minus(bounds.max, bounds.min);
    return area > 0 && lesser(size.x, size.y) < 2 * radius;
}

offset_curve offset_curve_of(scope *s, budget *b, const mesh *m, double distance,
                             double half_angle) {
    trimmer t = {.scope = s,
                 .mesh = m,
                 .distance = distance,
                 .half_angle = half_angle,
                 .tests_left = SPARE_TESTS + TESTS_EACH * (int64_t)m->corner_count,
                 .walls.tree = &m->walls};
    for (int slot = NEIGHBOURS; slot < TRIED; slot++) {
        t.near_x[slot] = INFINITY;
    }
    point_list rings = {0};
    bool *seen = NEW_ZEROED(s, bool, m->corner_count);
    for (int32_t first = 0; first < m->corner_count; first++) {
        if (!seen[first] && !is_tight_pocket(&t, first, seen)) {
            shift_ring(&t, b, first);
            PUSH(s, rings, m->corners[first].at);
        }
    }
    return (offset_curve){t.kept, rings, t.tips};
}
