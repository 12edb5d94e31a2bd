#include "plan/course/relax.h"

#include "base/random.h"
#include "plan/course/tuning.h"

#include <string.h>

/* A few steps of the course. Its ends stay where they are. */
typedef struct stretch {
    point at[SHORT_LINE];
    int32_t count;
} stretch;

typedef struct relaxer {
    course *course;
    double price; /* in lattice units */
    uint64_t *random;

    int32_t first, last;
    vec before, after;
    span_list bare; /* without the stretch */
    stretch best;
    double cost; /* of that, with the price of what it leaves */
    bool has_changed;
} relaxer;

static void try_stretch(relaxer *x, const stretch *s) {
    for (int32_t i = 1; i < s->count; i++) {
        if (point_equal(s->at[i - 1], s->at[i])) {
            return;
        }
    }
    double cost = line_cost(x->course->job, x->before, s->at, s->count, x->after);
    double room = (x->cost - ROUNDING - cost) / x->price;
    double left =
        room > 0 ? scanlines_left_by(x->course->tally, &x->bare, s->at, s->count, room) : room;
    if (left < room && course_allows(x->course, x->first, x->last, s->at, s->count)) {
        x->best = *s;
        x->cost = cost + x->price * left;
        x->has_changed = true;
    }
}

static void shift(stretch *s, int32_t i, vec direction, double distance) {
    s->at[i] = point_within(vec_step(vec_of(s->at[i]), direction, distance), LATTICE_LIMIT);
}

static vec toward(const stretch *s, int32_t from, int32_t to) {
    return vec_heading(vec_of(s->at[from]), vec_of(s->at[to]));
}

static void drop(stretch *s, int32_t i) {
    memmove(s->at + i, s->at + i + 1, (size_t)(--s->count - i) * sizeof *s->at);
}

static void repeat(stretch *s, int32_t i) {
    memmove(s->at + i + 1, s->at + i, (size_t)(s->count++ - i) * sizeof *s->at);
}

/* Of either sign, and as likely to be small as large. Finer ones matter at a higher price. */
static double random_distance(relaxer *x) {
    double most = LONGEST_SHIFT * x->course->job->spacing;
    double least = lesser(FINEST_SHIFT / x->price, most / 8);
    double distance = least * pow(most / least, random_unit(x->random));
    return random_below(x->random, 2) ? distance : -distance;
}

static void move_point(relaxer *x, stretch *s, int32_t i) {
    double angle = 2 * M_PI * random_unit(x->random);
    int32_t kind = random_below(x->random, 3);
    shift(s, i, kind == 2 ? (vec){cos(angle), sin(angle)} : toward(s, i, i - 1 + 2 * kind),
          random_distance(x));
}

/* Keeps the step after point i parallel to itself, with its ends on the steps beside it if they
 * are steep enough. */
static void move_step(relaxer *x, stretch *s, int32_t i) {
    vec normal = vec_left(toward(s, i, i + 1)),
        rails[2] = {toward(s, i, i - 1), toward(s, i + 1, i + 2)};
    double distance = random_distance(x);
    for (int end = 0; end < 2; end++) {
        double slope = vec_dot(rails[end], normal);
        bool is_steep = fabs(slope) > 0.3;
        shift(s, i + end, is_steep ? rails[end] : normal, is_steep ? distance / slope : distance);
    }
}

/* The steps before and after go on until they meet. */
static void drop_step(relaxer *x, stretch *s, int32_t i) {
    vec in = toward(s, i - 1, i), out = toward(s, i + 1, i + 2);
    vec step = vec_of(point_minus(s->at[i + 1], s->at[i]));
    double ahead = vec_cross(step, out), sine = vec_cross(in, out);
    if (fabs(ahead) < 2 * x->course->job->spacing * fabs(sine) && random_below(x->random, 2)) {
        shift(s, i, in, ahead / sine);
    } else {
        shift(s, i, step, 0.5);
    }
    drop(s, i + 1);
}

static void cut_corner(relaxer *x, stretch *s, int32_t i) {
    repeat(s, i);
    shift(s, i, toward(s, i, i - 1), fabs(random_distance(x)) * 2);
    shift(s, i + 1, toward(s, i + 1, i + 2), fabs(random_distance(x)) * 2);
}

/* Bends a step near one of its ends, and moves that end. */
static void hook(relaxer *x, stretch *s, int32_t i) {
    int32_t side = random_below(x->random, 2), knee = i + side;
    repeat(s, i);
    double length = point_distance(s->at[knee], s->at[knee - 1 + 2 * side]);
    shift(s, knee, toward(s, knee, knee - 1 + 2 * side),
          lesser(length, 2 * x->course->job->spacing) * random_unit(x->random));
    move_point(x, s, random_below(x->random, 3) ? i + !side : knee);
}

/* Bends the nearest step towards something bare. */
static void bulge(relaxer *x, stretch *s) {
    const scanlines *tally = x->course->tally;
    span part = x->bare.items[random_below(x->random, x->bare.count)];
    vec aim = scanlines_global(tally, random_below(x->random, 2) ? part.from : part.to, part.y);
    heap_entry nearest = {INFINITY, 1};
    for (int32_t i = 1; i < s->count; i++) {
        double distance = distance_to_segment(aim, vec_of(s->at[i - 1]), vec_of(s->at[i]));
        nearest = distance < nearest.key ? (heap_entry){distance, i} : nearest;
    }
    int32_t i = nearest.item;
    vec foot = nearest_on_segment(aim, vec_of(s->at[i - 1]), vec_of(s->at[i]));
    double short_by = nearest.key - tally->tool->radius;
    if (short_by > TOOL_SLACK) {
        repeat(s, i);
        s->at[i] =
            point_within(vec_step(foot, vec_heading(foot, aim), short_by * random_unit(x->random)),
                         LATTICE_LIMIT);
    }
}

static void propose(relaxer *x) {
    stretch s = x->best;
    int32_t inner = s.count - 2, kind = random_below(x->random, 16);
    int32_t i = inner > 0 ? 1 + random_below(x->random, inner) : 0;
    bool has_room = s.count < SHORT_LINE;
    if (inner == 0 || (kind == 0 && has_room)) {
        if (x->bare.count > 0) {
            bulge(x, &s);
        }
    } else if (kind == 1 && has_room) {
        cut_corner(x, &s, i);
    } else if (kind == 2 && has_room) {
        hook(x, &s, i);
    } else if (kind < 5) {
        drop(&s, i);
    } else if (kind < 6 && i < inner) {
        drop_step(x, &s, i);
    } else if (kind < 10 && inner > 1) {
        move_step(x, &s, i - (i == inner));
    } else {
        move_point(x, &s, i);
    }
    if (s.count != x->best.count || memcmp(s.at, x->best.at, (size_t)s.count * sizeof *s.at) != 0) {
        try_stretch(x, &s);
    }
}

/* Three steps, or more while the inner ones are short. */
static void open_stretch(relaxer *x) {
    const course *c = x->course;
    stretch *s = &x->best;
    double inner = 0, most = LONGEST_STRETCH * c->job->spacing * random_unit(x->random);
    s->at[0] = course_at(c, x->first)->state.at;
    s->count = 1;
    for (x->last = x->first; x->last != c->last && course_is_free(c, x->last) &&
                             s->count < SHORT_LINE - 3 && (s->count < 4 || inner < most);) {
        x->last = course_at(c, x->last)->next;
        s->at[s->count++] = course_at(c, x->last)->state.at;
        inner += s->count > 2 ? point_distance(s->at[s->count - 2], s->at[s->count - 1]) : 0;
    }
}

/* The search takes no account of shadows, so with those the tally has the last word. */
static void adopt(relaxer *x, const stretch *old) {
    course *c = x->course;
    double before =
        line_cost(c->job, x->before, old->at, old->count, x->after) + x->price * c->tally->bare;
    course_replace(c, x->first, x->last, x->best.at, x->best.count);
    if (c->tally->tool->walls && line_cost(c->job, x->before, x->best.at, x->best.count, x->after) +
                                         x->price * c->tally->bare >
                                     before) {
        course_replace(c, x->first, x->last, old->at, old->count);
    }
}

static void relax_stretch(relaxer *x) {
    course *c = x->course;
    stretch old = x->best;
    x->before = course_heading_in(c, x->first);
    x->after = course_heading_out(c, x->last);
    scanlines_bare_near(c->tally, old.at, old.count,
                        c->tally->tool->radius + LONGEST_SHIFT * c->job->spacing, true, &x->bare);
    x->cost = line_cost(c->job, x->before, old.at, old.count, x->after) +
              x->price * scanlines_left_by(c->tally, &x->bare, old.at, old.count, INFINITY);
    x->has_changed = false;
    for (int32_t i = 0; i < PROPOSALS; i++) {
        propose(x);
    }
    if (x->has_changed) {
        adopt(x, &old);
    }
}

void course_relax(course *c, double price, uint64_t *random) {
    relaxer x = {c, price / c->job->spacing, .random = random};
    while (x.first != c->last && !budget_tick(&c->planner->budget)) {
        open_stretch(&x);
        if (x.best.count > 2) {
            relax_stretch(&x);
        }
        for (int32_t steps = 1 + random_below(random, 1 + x.best.count / 2);
             steps > 0 && x.first != c->last; steps--) {
            x.first = course_at(c, x.first)->next;
        }
    }
    scope_free(c->tally->scope, x.bare.items);
}
