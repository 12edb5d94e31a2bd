#include "plan/swaths/contour.h"

#include "plan/swaths/tuning.h"

static point set_in(point before, point at, point after) {
    vec in = vec_heading(vec_of(before), vec_of(at)), out = vec_heading(vec_of(at), vec_of(after));
    vec sum = vec_step(in, out, 1);
    return point_nearest(
        vec_step(vec_of(at), vec_left(sum), INSET / greater(vec_dot(sum, in), 0.1)));
}

/* A chord has all the points that it skips on its right. By Steiner's formula, the tool loses the
 * area between the two, and its radius times the length saved. */
static void add_chords_from(scope *s, const coverage_job *job, contour *c, int32_t from) {
    const point *at = c->ring.items;
    int32_t first = c->chords.count, leftmost = from + 1;
    double area = 0, around = 0, most = MOST_LOST_BY_CHORD * job->spacing * job->spacing;
    for (int32_t to = from + 1; to < c->ring.count && to <= from + MOST_SKIPPED; to++) {
        area += (double)orient(at[from], at[to - 1], at[to]) / 2;
        around += point_distance(at[to - 1], at[to]);
        point way = point_minus(at[to], at[from]);
        double length = point_distance(at[from], at[to]);
        double lost = area + job->spacing / 2 * (around - length);
        if (area > most || around - length > 4 * job->spacing) {
            break;
        }
        /* Rounding leaves the points of a straight wall a unit or two off their line. */
        bool is_clear = (double)orient(at[from], at[leftmost], at[to]) >=
                        -3 * greater(length, point_distance(at[from], at[leftmost]));
        if (to == from + 1 || (is_clear && lost <= most && length > 0)) {
            leftmost = to;
            c->chords.count -= c->chords.count - first == MOST_CHORDS;
            PUSH(s, c->chords,
                 (chord){from, to, (float)length, (float)atan2(way.y, way.x),
                         (float)greater(lost, 0)});
        }
    }
}

contour contour_of(scope *s, const coverage_job *job, point_list ring) {
    ASSERT(ring.count >= 3);
    contour c = {0};
    box bounds = box_around(ring.items[0], ring.items[0]);
    int32_t sharpest = 0, n = ring.count;
    for (int32_t i = 0; i < n; i++) {
        bounds = box_union(bounds, box_around(ring.items[i], ring.items[i]));
        c.area += (double)point_cross(ring.items[i], ring.items[(i + 1) % n]) / 2;
        point p = ring.items[i], q = ring.items[sharpest];
        sharpest = p.x + p.y < q.x + q.y ? i : sharpest;
    }
    c.extent = point_distance(bounds.min, bounds.max);
    for (int32_t i = sharpest; i <= sharpest + n; i++) {
        PUSH(s, c.ring,
             set_in(ring.items[(i + n - 1) % n], ring.items[i % n], ring.items[(i + 1) % n]));
    }
    for (int32_t from = 0; from < n; from++) {
        add_chords_from(s, job, &c, from);
    }
    return c;
}

static double turn_between(const chord *a, const chord *b) {
    double turn = fabsf(a->heading - b->heading);
    return lesser(turn, 2 * M_PI - turn);
}

double contour_straighten(scope *s, const coverage_job *job, const contour *c, double price,
                          point_list *line) {
    typedef struct {
        double cost;
        int32_t before, next_in; /* on the best line, and among the chords that end at one point */
    } label;
    const chord *chords = c->chords.items;
    label *labels = NEW(s, label, c->chords.count);
    int32_t *first_in = NEW(s, int32_t, c->ring.count), last = NONE;
    for (int32_t i = 0; i < c->ring.count; i++) {
        first_in[i] = NONE;
    }
    for (int32_t i = 0; i < c->chords.count; i++) {
        label best = {chords[i].from == 0 ? 0 : INFINITY, NONE, first_in[chords[i].to]};
        for (int32_t k = first_in[chords[i].from]; k != NONE; k = labels[k].next_in) {
            double cost = labels[k].cost + job->turn_cost * turn_between(&chords[k], &chords[i]);
            best = cost < best.cost ? (label){cost, k, best.next_in} : best;
        }
        best.cost += chords[i].length + job->turn_cost * BEND_COST + INSET +
                     price / job->spacing * chords[i].lost;
        labels[i] = best;
        first_in[chords[i].to] = i;
        if (chords[i].to == c->ring.count - 1 && (last == NONE || best.cost < labels[last].cost)) {
            last = i;
        }
    }
    double lost = 0;
    if (line) {
        PUSH(s, *line, c->ring.items[0]);
    }
    for (int32_t i = last; i != NONE; i = labels[i].before) {
        lost += chords[i].lost;
        if (line && !point_equal(LAST(*line), c->ring.items[chords[i].from])) {
            PUSH(s, *line, c->ring.items[chords[i].from]);
        }
    }
    scope_free(s, labels);
    scope_free(s, first_in);
    return lost;
}
