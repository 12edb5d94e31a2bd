#include "geometry/overlay/scan_lines.h"

#include "base/sort.h"

#include <stdlib.h>

/* A segment on the line in hand, which it crosses at x + rest / rise.y. */
typedef struct crossing {
    int32_t x, rest;
    point low, rise; /* its lower end, and from there to the other */
    int32_t segment;
    bool is_downward;
} crossing;

typedef struct scanner {
    scope *scope, *scratch;
    int32_t *solid_of;
    ARRAY(crossing) active;
    scan_lines lines;
} scanner;

static uint64_t key_of(border_seed at) {
    return pair_key(at.segment, at.line);
}

int32_t scan_seed_at(const scan_lines *lines, border_seed at) {
    int32_t seed = NONE;
    table_get_index(&lines->numbers, key_of(at), &seed);
    return seed;
}

static crossing crossing_of(segment e, int32_t index) {
    bool is_downward = e.to.y < e.from.y;
    point low = is_downward ? e.to : e.from, high = is_downward ? e.from : e.to;
    return (crossing){0, 0, low, point_minus(high, low), index, is_downward};
}

/* Drops the segments that end below it. */
static void move_to_line(scanner *c, int32_t line) {
    int32_t kept = 0, height = scan_height(&c->lines, line);
    for (int32_t i = 0; i < c->active.count; i++) {
        crossing at = c->active.items[i];
        if (at.low.y + at.rise.y > height) {
            int64_t run = (int64_t)at.rise.x * (height - at.low.y);
            int64_t whole = run / at.rise.y - (run % at.rise.y < 0);
            at.x = at.low.x + (int32_t)whole;
            at.rest = (int32_t)(run - whole * at.rise.y);
            c->active.items[kept++] = at;
        }
    }
    c->active.count = kept;
}

/* West to east. Only segments that coincide are equal. */
static int compare_crossings(const void *first, const void *second) {
    const crossing *a = first, *b = second;
    int64_t ahead = (int64_t)a->rest * b->rise.y - (int64_t)b->rest * a->rise.y;
    return sign_of(a->x != b->x ? a->x - b->x : ahead ? ahead : point_cross(a->rise, b->rise));
}

static void sort_crossings(scanner *c) {
    int32_t count = c->active.count;
    crossing *all = c->active.items,
             *unsorted = scope_copy(c->scratch, all, (size_t)count, sizeof *all);
    uint32_t *keys = NEW(c->scratch, uint32_t, count);
    for (int32_t i = 0; i < count; i++) {
        keys[i] = (uint32_t)(all[i].x + LATTICE_LIMIT);
    }
    int32_t *order = sort_order(c->scratch, keys, count);
    for (int32_t i = 0; i < count; i++) {
        all[i] = unsorted[order[i]];
    }
    scope_free(c->scratch, order);
    scope_free(c->scratch, keys);
    scope_free(c->scratch, unsorted);
    for (int32_t first = 0, end = 1; end <= count; end++) {
        if (end == count || all[end].x != all[first].x) {
            if (end - first > 1) {
                qsort(all + first, (size_t)(end - first), sizeof *all, compare_crossings);
            }
            first = end;
        }
    }
}

/* A gap that parts two solids needs a seed however short it is, since one may be an island. */
static bool is_gap_within_solid(const scanner *c, const crossing *west, const crossing *east) {
    return east->x - west->x < c->lines.spacing &&
           c->solid_of[west->segment] == c->solid_of[east->segment];
}

static void add_seed(scanner *c, int32_t line, const crossing *first, const crossing *end) {
    int32_t seed = c->lines.seeds.count;
    for (const crossing *at = first; at < end; at++) {
        if (at->is_downward) {
            table_put_index(c->scope, &c->lines.numbers, key_of((border_seed){at->segment, line}),
                            seed);
            if (c->lines.seeds.count == seed) {
                PUSH(c->scope, c->lines.seeds, (border_seed){at->segment, line});
            }
        }
    }
}

static void scan(scanner *c, int32_t line) {
    move_to_line(c, line);
    sort_crossings(c);
    const crossing *first = c->active.items, *end = first + c->active.count;
    int32_t winding = 0;
    for (const crossing *at = first; at < end; at++) {
        winding += at->is_downward ? 1 : -1;
        if (at + 1 == end || compare_crossings(at, at + 1) != 0) {
            if (winding >= 0 && (at + 1 == end || !is_gap_within_solid(c, at, at + 1))) {
                add_seed(c, line, first, at + 1);
            }
            first = at + 1;
        }
    }
}

scan_lines scan_lines_over(scope *s, const loop_groups *solids, int32_t spacing) {
    const segment *segments = solids->segments.items;
    int32_t count = solids->segments.count;
    scope *scratch = scope_open(s);
    scanner c = {s, scratch, NEW(scratch, int32_t, count), {0}, {.spacing = spacing}};
    uint32_t *first_lines = NEW(scratch, uint32_t, count);
    for (int32_t i = 0, solid = 0; i < count; i++) {
        while (solids->ends.items[solid] <= i) {
            solid++;
        }
        c.solid_of[i] = solid;
        segment e = segments[i];
        first_lines[i] = (uint32_t)scan_line_from(&c.lines, e.from.y < e.to.y ? e.from.y : e.to.y);
    }
    const int32_t *order = sort_order(scratch, first_lines, count);
    for (int32_t next = 0, line = 0; next < count || c.active.count > 0; line++) {
        line = c.active.count > 0 ? line : (int32_t)first_lines[order[next]];
        for (; next < count && (int32_t)first_lines[order[next]] == line; next++) {
            PUSH(scratch, c.active, crossing_of(segments[order[next]], order[next]));
        }
        scan(&c, line);
    }
    scope_close(scratch);
    return c.lines;
}
