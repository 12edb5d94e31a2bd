#include "plan/swaths/swaths.h"

#include "base/sort.h"
#include "base/table.h"
#include "plan/swaths/sheets.h"

/* A stretch of a line. Its frame has the heading as x axis. */
typedef struct swath {
    int32_t direction;
    double offset;
    interval along, room; /* the robot can drive all of `room` */
    double rank;          /* multiplies its gain for its cost */
    bool is_held;         /* one sheet of the cover is known to hold its room */
    int32_t measured_at;  /* the number of swaths taken by then */
} swath;

/* What is bare beside one short part of a swath. */
typedef struct bin {
    double area;
    interval extent;
    int32_t spans, floating; /* the latter reach past both its sides */
} bin;

typedef struct layer {
    const coverage_job *job;
    planner *planner;
    const directions *directions;
    swath_options options;
    scope *scope;
    scanlines *tally;
    ARRAY(swath) swaths;
    heap open;
    table seeded;
    int32_t taken;

    span_list spans;
    ARRAY(bin) bins;
    ARRAY(heap_entry) entries, far_sides;
    vec heading; /* of the line in hand */
    double offset;
} layer;

static vec in_frame(const layer *l, vec p) {
    return (vec){vec_dot(l->heading, p), vec_cross(l->heading, p) - l->offset};
}

static vec on_line(const layer *l, double along, double aside) {
    return vec_step(vec_step((vec){0, 0}, l->heading, along), vec_left(l->heading),
                    l->offset + aside);
}

static void take_line(layer *l, int32_t direction, double offset) {
    l->heading = l->directions->headings[direction];
    l->offset = offset;
}

/* The spans within `radius` of a part of the line in hand. */
static void look_along(layer *l, interval along, double radius) {
    point ends[2] = {point_nearest(on_line(l, along.from, 0)),
                     point_nearest(on_line(l, along.to, 0))};
    ends[1].x += point_equal(ends[0], ends[1]);
    scanlines_bare_near(l->tally, ends, 2, radius, false, &l->spans);
}

/* A span in the line's frame, from its right end to its left. */
static void span_ends(const layer *l, span s, vec ends[2]) {
    vec a = in_frame(l, scanlines_global(l->tally, s.from, s.y));
    vec b = in_frame(l, scanlines_global(l->tally, s.to, s.y));
    ends[0] = a.y < b.y ? a : b;
    ends[1] = a.y < b.y ? b : a;
}

static void add_to_bins(layer *l, span s, double first, double size) {
    double r = l->job->spacing / 2;
    vec ends[2];
    span_ends(l, s, ends);
    double height = greater(ends[1].y - ends[0].y, 1e-9);
    double low = greater((-r - ends[0].y) / height, 0), high = lesser((r - ends[0].y) / height, 1);
    if ((high - low) * height < 2 * TOOL_SLACK) {
        return;
    }
    double a = vec_between(ends[0], ends[1], low).x, b = vec_between(ends[0], ends[1], high).x;
    interval extent = {lesser(a, b), greater(a, b) + 1};
    double density = (high - low) * (s.to - s.from) * l->tally->pitch / (extent.to - extent.from);
    int32_t last = (int32_t)lesser((extent.to - first) / size, l->bins.count - 1);
    for (int32_t i = (int32_t)greater((extent.from - first) / size, 0); i <= last; i++) {
        bin *into = &l->bins.items[i];
        interval part = {greater(extent.from, first + i * size),
                         lesser(extent.to, first + (i + 1) * size)};
        into->area += density * greater(part.to - part.from, 0);
        into->extent =
            (interval){lesser(into->extent.from, part.from), greater(into->extent.to, part.to)};
        into->spans++;
        into->floating += ends[0].y < -1.2 * r && ends[1].y > 1.2 * r;
    }
}

/* A swath may stop short of what is bare, by as much as the corners that it then leaves are worth.
 */
static void offer_run(layer *l, swath s, const bin *first, const bin *last) {
    double w = l->job->spacing, area = 0, spans = 0, floating = 0;
    for (const bin *b = first; b <= last; b++) {
        area += b->area;
        spans += b->spans;
        floating += b->floating;
    }
    interval bare = {first->extent.from, last->extent.to};
    double short_by =
        lesser(half_chord(w / 2, w / 2 - w / l->options.price), (bare.to - bare.from) / 2 - INSET);
    s.along = (interval){clamp(bare.from + short_by, s.room.from, s.room.to),
                         clamp(bare.to - short_by, s.room.from, s.room.to)};
    s.measured_at = l->taken;
    double cost = s.along.to - s.along.from + turn_about_cost(l->job, JOIN_LENGTH);
    if (area * l->options.price / w > cost) {
        double rank = s.rank * (1 - (1 - FLOATING_RANK) * floating / spans);
        heap_push(l->scope, &l->open, -rank * area / cost, l->swaths.count);
        PUSH(l->scope, l->swaths, s);
    }
}

/* Offers each run of bins that pays for its length, and ends it where it has long stopped to. */
static void measure(layer *l, swath s, interval wanted) {
    double w = l->job->spacing, size = w / BINS_PER_SPACING, first = s.along.from - w / 2;
    take_line(l, s.direction, s.offset);
    look_along(l, s.along, 0.625 * w);
    if (l->spans.count == 0) {
        return;
    }
    l->bins.count = 0;
    while (first + l->bins.count * size < s.along.to + w / 2) {
        PUSH(l->scope, l->bins, (bin){.extent = {INFINITY, -INFINITY}});
    }
    for (int32_t i = 0; i < l->spans.count; i++) {
        add_to_bins(l, l->spans.items[i], first, size);
    }
    const bin *begin = NULL, *best = NULL, *end = l->bins.items + l->bins.count;
    double since_best = 0;
    for (const bin *b = l->bins.items; b < end; b++) {
        since_best += b->area * l->options.price / w - size;
        if (since_best > 0) {
            begin = begin ? begin : b;
            best = b;
        }
        since_best = begin ? lesser(since_best, 0) : 0;
        if (begin && (since_best < -LONGEST_IDLE * w || b + 1 == end)) {
            if (begin->extent.from < wanted.to && best->extent.to > wanted.from) {
                offer_run(l, s, begin, best);
            }
            begin = NULL;
            since_best = 0;
        }
    }
}

static void cross_wall(void *context, int32_t wall) {
    layer *l = context;
    const mesh *m = l->job->ways->reach.mesh;
    vec a = in_frame(l, vec_of(m->corners[wall].at)),
        b = in_frame(l, vec_of(mesh_wall_end(m, wall)));
    if ((a.y > 0) != (b.y > 0)) {
        PUSH(l->scope, l->entries, (heap_entry){vec_between(a, b, a.y / (a.y - b.y)).x, a.y > 0});
    }
}

/* Offers what lies on one line, is within the robot's reach and meets `wanted`. */
static void offer_line(layer *l, swath s, interval wanted, bool is_seed) {
    take_line(l, s.direction, s.offset);
    l->entries.count = 0;
    probe line = {on_line(l, -2.0 * LATTICE_LIMIT, 0), on_line(l, 2.0 * LATTICE_LIMIT, 0), 1};
    box_tree_visit(&l->job->ways->reach.mesh->walls, &line, cross_wall, l);
    sort_entries(l->entries.items, l->entries.count);
    for (int32_t i = 0; i + 1 < l->entries.count; i++) {
        const heap_entry *e = &l->entries.items[i];
        s.along = s.room = (interval){e[0].key + 4 * INSET, e[1].key - 4 * INSET};
        double r = l->job->spacing / 2;
        if (!e[0].item || e[1].item || s.room.from >= s.room.to || s.room.from > wanted.to + r ||
            s.room.to < wanted.from - r) {
            continue;
        }
        uint64_t key = scramble((uint64_t)llrint(s.offset * 8 / r) * 1021 + (uint64_t)s.direction) +
                       (uint64_t)llrint(s.room.from / r);
        if (is_seed && table_get(&l->seeded, key | 1ULL << 63)) {
            continue;
        }
        if (is_seed) {
            table_put(l->scope, &l->seeded, key | 1ULL << 63, 0);
        }
        measure(l, s, is_seed ? s.room : wanted);
    }
}

static double quantile(heap_entry *values, int32_t count, double share) {
    sort_entries(values, count);
    return values[(int32_t)(share * count)].key;
}

/* How far to the left (`side` 1) or right of the line in hand a swath lies if its edge follows the
 * border of what is bare there. In a narrow strip it takes the middle. */
static double offset_from_border(layer *l, double along, int side) {
    double r = l->job->spacing / 2, length = SEED_LENGTH * l->job->spacing, base = l->offset;
    l->offset += side * r;
    look_along(l, (interval){along - length, along + length}, 1.6 * r);
    l->offset = base;
    l->entries.count = l->far_sides.count = 0;
    for (int32_t i = 0; i < l->spans.count; i++) {
        vec ends[2];
        span_ends(l, l->spans.items[i], ends);
        vec near = ends[side < 0], far = ends[side > 0];
        if (fabs(near.y) < r / 2 && fabs(near.x - along) < length) {
            PUSH(l->scope, l->entries, (heap_entry){side * near.y, 0});
            PUSH(l->scope, l->far_sides, (heap_entry){side * far.y, 0});
        }
    }
    if (l->entries.count == 0) {
        return 0;
    }
    double near = quantile(l->entries.items, l->entries.count, SEED_QUANTILE);
    double far = quantile(l->far_sides.items, l->far_sides.count, 1 - SEED_QUANTILE);
    return side * (near + lesser(r, (far - near) / 2));
}

/* `inward` leads from the border into what is bare. */
static void offer_seed(layer *l, vec border, vec inward, int32_t direction) {
    vec heading = l->directions->headings[direction];
    take_line(l, direction, vec_cross(heading, border));
    double along = vec_dot(heading, border), w = l->job->spacing;
    l->offset += offset_from_border(l, along, vec_cross(heading, inward) > 0 ? 1 : -1);
    const mesh *room = l->job->ways->reach.mesh;
    vec centre = on_line(l, along, 0), nearest = centre;
    if (mesh_locate(room, point_nearest(centre), NONE).triangle == NONE) {
        mesh_nearest_wall_point(room, centre, w, &nearest);
        l->offset += in_frame(l, vec_step(nearest, vec_heading(centre, nearest), INSET)).y;
    }
    double rank = 1 + l->options.noise * random_unit(&l->options.seed);
    offer_line(l, (swath){direction, l->offset, .rank = rank}, (interval){along, along}, true);
}

static void offer_seeds(layer *l, budget *b, int32_t stride) {
    span_list bare = {0};
    table_clear(l->scope, &l->seeded);
    for (int32_t line = random_below(&l->options.seed, stride);
         line < l->tally->count && !budget_tick(b); line += stride) {
        scanlines_bare_on(l->tally, line, &bare);
        for (int32_t k = 0; k < bare.count; k++) {
            const span *s = &bare.items[k];
            int ends = s->to - s->from > l->job->spacing                      ? 2
                       : s->to - s->from > l->job->spacing / l->options.price ? 1
                                                                              : 0;
            for (int32_t i = 0; i < ends * l->directions->count; i++) {
                vec border = scanlines_global(l->tally, i % ends ? s->to : s->from, s->y);
                offer_seed(l, border, scanlines_global(l->tally, i % ends ? -1 : 1, 0), i / ends);
            }
        }
    }
}

/* Where the cable must change sides along a swath, its parts compete with the others anew. */
static bool is_held_whole(layer *l, swath s, point ends[2]) {
    pass whole = {.line = {ends, 2, 2}};
    pass_list parts = passes_on_sheets(l->job, l->planner, &(pass_list){&whole, 1, 1});
    for (int32_t i = 0; i < parts.count && parts.count > 1; i++) {
        double a = vec_dot(l->heading, vec_of(parts.items[i].line.items[0]));
        double b = vec_dot(l->heading, vec_of(LAST(parts.items[i].line)));
        s.along = s.room = (interval){lesser(a, b), greater(a, b)};
        s.is_held = true;
        measure(l, s, s.room);
    }
    return parts.count <= 1;
}

static void take(layer *l, swath s, pass_list *passes) {
    take_line(l, s.direction, s.offset);
    point ends[2] = {point_nearest(on_line(l, s.along.from, 0)),
                     point_nearest(on_line(l, s.along.to, 0))};
    if (!s.is_held && !is_held_whole(l, s, ends)) {
        return;
    }
    scanlines_sweep(l->tally, ends, 2, 1);
    int32_t count = point_equal(ends[0], ends[1]) ? 1 : 2;
    point_list line = {scope_copy(l->tally->scope, ends, 2, sizeof *ends), count, 2};
    PUSH(l->tally->scope, *passes, (pass){.line = line});
    l->taken++;
    for (int side = -1; side <= 1; side += 2) {
        swath next = {s.direction, s.offset + side * l->job->spacing,
                      .rank = greater(s.rank, NEIGHBOUR_RANK + l->options.noise / 2)};
        offer_line(l, next, s.along, false);
    }
}

void swaths_lay(const coverage_job *job, const directions *d, swath_options options, planner *p,
                scanlines *tally, pass_list *passes) {
    layer l = {job, p, d, options, scope_open(tally->scope), .tally = tally};
    budget *b = &p->budget;
    double enough = leave_with_margin(job, LAYOUT_MARGIN);
    /* Seeds come from ever more of the lines, as ever less is bare. */
    for (int32_t stride = (int32_t)greater(3 * job->spacing / tally->pitch,
                                           (double)tally->count / FIRST_SEED_LINES);
         stride > 1 && tally->bare > enough; stride /= 3) {
        offer_seeds(&l, b, stride);
        while (l.open.count > 0 && tally->bare > enough && !budget_tick(b)) {
            swath s = l.swaths.items[heap_pop(&l.open).item];
            if (s.measured_at == l.taken) {
                take(&l, s, passes);
            } else {
                measure(&l, s, s.room);
            }
        }
    }
    scope_close(l.scope);
}
