#include "plan/tool/scanlines.h"

#include "base/sort.h"
#include "geometry/mesh/rings.h"

#include <stdlib.h>
#include <string.h>

/* The points near a segment, in the lines' frame. */
typedef struct capsule {
    vec low, high;
    double radius;
    vec side; /* from the segment to its edge on the side of lower x */
    double slope;
} capsule;

static capsule capsule_around(const scanlines *s, vec a, vec b, double radius) {
    a = scanlines_local(s, a);
    b = scanlines_local(s, b);
    bool is_upwards = a.y < b.y || (a.y == b.y && a.x < b.x);
    capsule c = {.low = is_upwards ? a : b, .high = is_upwards ? b : a, .radius = radius};
    vec heading = vec_heading(c.low, c.high);
    c.side = vec_step((vec){0, 0}, vec_left(heading), radius);
    c.slope = heading.y > 0 ? heading.x / heading.y : 0;
    return c;
}

static inline double capsule_edge(const capsule *c, double y, double sign) {
    double first = c->low.y + sign * c->side.y;
    if (y > first && y < c->high.y + sign * c->side.y) {
        return c->low.x + sign * c->side.x + (y - first) * c->slope;
    }
    vec end = y <= first ? c->low : c->high;
    return end.x - sign * half_chord(c->radius, y - end.y);
}

static inline bool capsule_meets(const capsule *c, double y) {
    return y > c->low.y - c->radius && y < c->high.y + c->radius;
}

static inline interval capsule_span(const capsule *c, double y) {
    return (interval){capsule_edge(c, y, 1), capsule_edge(c, y, -1)};
}

/* The count outside the area, which no sweeping brings to 0. */
enum { OUTSIDE = 1 << 20 };
/* Of the tool's polygon, where it casts shadows. */
enum { COARSE_CORNERS = 12 };

static double line_y(const scanlines *s, int32_t line) {
    return s->first_y + line * s->pitch;
}

/* The first line at or above y, or the count if there is none. */
static int32_t line_from(const scanlines *s, double y) {
    return (int32_t)clamp(ceil((y - s->first_y) / s->pitch), 0, s->count);
}

/* Where a loop crosses a line, and the change in its winding number there. */
typedef struct loop_crossing {
    int32_t line, x, change;
} loop_crossing;

typedef ARRAY(loop_crossing) loop_crossings;

static int by_line_and_x(const void *first, const void *second) {
    const loop_crossing *a = first, *b = second;
    return a->line != b->line ? a->line - b->line : (a->x > b->x) - (a->x < b->x);
}

static loop_crossings cross_loops(scope *memory, const scanlines *s, const segment_list *loops) {
    loop_crossings found = {0};
    for (int32_t i = 0; i < loops->count; i++) {
        vec a = scanlines_local(s, vec_of(loops->items[i].from));
        vec b = scanlines_local(s, vec_of(loops->items[i].to));
        int32_t end = line_from(s, greater(a.y, b.y));
        for (int32_t line = line_from(s, lesser(a.y, b.y)); line < end; line++) {
            double share = clamp((line_y(s, line) - a.y) / (b.y - a.y), 0, 1);
            PUSH(memory, found,
                 (loop_crossing){line, (int32_t)(a.x + share * (b.x - a.x)), a.y > b.y ? 1 : -1});
        }
    }
    if (found.count > 0) {
        qsort(found.items, (size_t)found.count, sizeof *found.items, by_line_and_x);
    }
    return found;
}

/* The number of crossings at or before x. */
static int32_t crossings_up_to(const scanline *line, int32_t x) {
    int32_t low = 0;
    for (int32_t size = line->count; size > 0;) {
        int32_t half = size / 2;
        bool is_before = line->items[low + half].x <= x;
        low += is_before ? half + 1 : 0;
        size = is_before ? size - half - 1 : half;
    }
    return low;
}

static int32_t count_before(const scanline *line, int32_t index) {
    return index > 0 ? line->items[index - 1].count : OUTSIDE;
}

static int32_t insert_crossing(scope *memory, scanline *line, int32_t x) {
    int32_t index = crossings_up_to(line, x);
    PUSH(memory, *line, (crossing){0});
    memmove(line->items + index + 1, line->items + index,
            (size_t)(line->count - 1 - index) * sizeof *line->items);
    line->items[index] = (crossing){x, count_before(line, index)};
    return index;
}

static int32_t find_crossing(const scanline *line, int32_t x, int32_t change) {
    int32_t index = crossings_up_to(line, x) - 1;
    while (index > 0 && line->items[index].count - count_before(line, index) != change) {
        index--;
    }
    ASSERT(index >= 0 && line->items[index].x == x);
    return index;
}

static void remove_crossing(scanline *line, int32_t index) {
    memmove(line->items + index, line->items + index + 1,
            (size_t)(--line->count - index) * sizeof *line->items);
}

/* Each sweep keeps its own two crossings, so that it can be taken back. */
static void sweep_span(scanlines *s, scanline *line, int32_t from, int32_t to, int32_t times) {
    if (from >= to) {
        return;
    }
    int32_t first =
        times > 0 ? insert_crossing(s->scope, line, from) : find_crossing(line, from, 1);
    int32_t last = times > 0 ? insert_crossing(s->scope, line, to) : find_crossing(line, to, -1);
    double changed = 0;
    for (crossing *c = line->items + first; c < line->items + last; c++) {
        changed += c->count == (times < 0) ? (double)c[1].x - c->x : 0;
        c->count += times;
    }
    s->bare -= times * changed * s->pitch;
    if (times < 0) {
        remove_crossing(line, last);
        remove_crossing(line, first);
    }
}

scanlines scanlines_open(scope *memory, const mesh *area, const tool *t, double angle,
                         double pitch) {
    scanlines s = {.scope = memory, .tool = t, .along = {cos(angle), sin(angle)}, .pitch = pitch};
    interval extent = {INFINITY, -INFINITY};
    for (int32_t i = 0; i < area->corner_count; i++) {
        double y = scanlines_local(&s, vec_of(area->corners[i].at)).y;
        extent = (interval){lesser(extent.from, y), greater(extent.to, y)};
    }
    extent = area->corner_count > 0 ? extent : (interval){0, 0};
    s.count = 1 + (int32_t)((extent.to - extent.from) / pitch);
    s.first_y = (extent.from + extent.to - (s.count - 1) * pitch) / 2;
    s.lines = NEW_ZEROED(memory, scanline, s.count);
    scope *scratch = scope_open(memory);
    segment_list walls = {0};
    mesh_add_walls(scratch, area, 1, &walls);
    loop_crossings found = cross_loops(scratch, &s, &walls);
    for (int32_t i = 0, winding = 0; i < found.count; i++) {
        const loop_crossing *c = &found.items[i];
        winding += c->change;
        PUSH(memory, s.lines[c->line], (crossing){c->x, winding > 0 ? 0 : OUTSIDE});
        s.bare += winding > 0 ? ((double)c[1].x - c->x) * pitch : 0;
    }
    scope_close(scratch);
    return s;
}

static void sweep_among_walls(scanlines *s, const point *ends, int32_t times) {
    scope *scratch = scope_open(s->scope);
    segment_list loop = {0};
    tool coarse = {s->tool->radius, COARSE_CORNERS, s->tool->walls};
    tool_sweep_line(scratch, &coarse, ends, point_equal(ends[0], ends[1]) ? 1 : 2, 1, &loop);
    loop_crossings found = cross_loops(scratch, s, &loop);
    for (int32_t i = 0, winding = 0; i < found.count; i++) {
        const loop_crossing *c = &found.items[i];
        winding += c->change;
        if (winding > 0) {
            sweep_span(s, &s->lines[c->line], c->x, c[1].x, times);
        }
    }
    scope_close(scratch);
}

static bool has_walls_near(const tool *t, const point *line, int32_t count, double distance) {
    bool found = false;
    for (int32_t i = 1; i < count && t->walls && !found; i++) {
        found =
            mesh_first_contact(t->walls, vec_of(line[i - 1]), vec_of(line[i]), distance) < INFINITY;
    }
    return found;
}

static void sweep_step(scanlines *s, const point *ends, int32_t times) {
    vec a = vec_of(ends[0]), b = vec_of(ends[1]);
    const tool *t = s->tool;
    if (has_walls_near(t, ends, 2, t->radius)) {
        sweep_among_walls(s, ends, times);
        return;
    }
    capsule c = capsule_around(s, a, b, t->radius);
    int32_t end = line_from(s, c.high.y + c.radius);
    for (int32_t line = line_from(s, c.low.y - c.radius); line < end; line++) {
        interval x = capsule_span(&c, line_y(s, line));
        sweep_span(s, &s->lines[line], (int32_t)x.from, (int32_t)x.to, times);
    }
}

void scanlines_sweep(scanlines *s, const point *line, int32_t count, int32_t times) {
    for (int32_t i = 1; i < count; i++) {
        sweep_step(s, line + i - 1, times);
    }
}

/* Appends the parts of `window` that nothing sweeps but the intervals in `own`. */
static void gather(const scanlines *s, int32_t index, interval window, const interval *own,
                   int32_t own_count, span_list *spans) {
    const scanline *line = &s->lines[index];
    int32_t known = spans->count;
    int32_t i = crossings_up_to(line, (int32_t)greater(window.from, INT32_MIN));
    for (i -= i > 0; i + 1 < line->count && line->items[i].x < window.to; i++) {
        span part = {line_y(s, index), greater(line->items[i].x, window.from),
                     lesser(line->items[i + 1].x, window.to)};
        int32_t others = line->items[i].count;
        double middle = ((double)line->items[i].x + line->items[i + 1].x) / 2;
        for (int32_t k = 0; k < own_count && others <= own_count; k++) {
            others -= middle > (int32_t)own[k].from && middle < (int32_t)own[k].to;
        }
        if (others > 0 || part.from >= part.to) {
            continue;
        }
        if (spans->count > known && LAST(*spans).to == part.from) {
            LAST(*spans).to = part.to;
        } else {
            PUSH(s->scope, *spans, part);
        }
    }
}

static bool is_in_sight(const scanlines *s, span part, const point *line, int32_t count,
                        double reach) {
    vec middle = scanlines_global(s, (part.from + part.to) / 2, part.y);
    for (int32_t i = 1; i < count; i++) {
        vec foot = nearest_on_segment(middle, vec_of(line[i - 1]), vec_of(line[i]));
        if (vec_distance(foot, middle) <= reach && tool_sees(s->tool, foot, middle)) {
            return true;
        }
    }
    return false;
}

void scanlines_bare_near(const scanlines *s, const point *line, int32_t count, double reach,
                         bool is_swept, span_list *spans) {
    capsule near[SHORT_LINE], swept[SHORT_LINE];
    interval height = {INFINITY, -INFINITY};
    for (int32_t i = 1; i < count; i++) {
        near[i] = capsule_around(s, vec_of(line[i - 1]), vec_of(line[i]), reach);
        swept[i] = capsule_around(s, vec_of(line[i - 1]), vec_of(line[i]), s->tool->radius);
        height = (interval){lesser(height.from, near[i].low.y), greater(height.to, near[i].high.y)};
    }
    spans->count = 0;
    for (int32_t k = line_from(s, height.from - reach); k < line_from(s, height.to + reach); k++) {
        interval window = {INFINITY, -INFINITY}, own[SHORT_LINE];
        int32_t own_count = 0;
        double y = line_y(s, k);
        for (int32_t i = 1; i < count; i++) {
            if (capsule_meets(&near[i], y)) {
                interval x = capsule_span(&near[i], y);
                window = (interval){lesser(window.from, x.from), greater(window.to, x.to)};
            }
            if (is_swept && capsule_meets(&swept[i], y)) {
                own[own_count++] = capsule_span(&swept[i], y);
            }
        }
        if (window.from < window.to) {
            gather(s, k, window, own, own_count, spans);
        }
    }
    if (spans->count > 0 && has_walls_near(s->tool, line, count, reach)) {
        int32_t kept = 0;
        for (int32_t i = 0; i < spans->count; i++) {
            spans->items[kept] = spans->items[i];
            kept += is_in_sight(s, spans->items[i], line, count, reach);
        }
        spans->count = kept;
    }
}

/* The length of a span outside some intervals. */
static double length_outside(span part, const interval *swept, int32_t count) {
    double left = 0;
    while (part.from < part.to) {
        interval next = {part.to, part.to};
        for (int32_t i = 0; i < count; i++) {
            next = swept[i].to > part.from && swept[i].from < next.from ? swept[i] : next;
        }
        left += greater(next.from - part.from, 0);
        part.from = next.to;
    }
    return left;
}

double scanlines_left_by(const scanlines *s, const span_list *spans, const point *line,
                         int32_t count, double enough) {
    capsule steps[SHORT_LINE];
    for (int32_t i = 1; i < count; i++) {
        steps[i] = capsule_around(s, vec_of(line[i - 1]), vec_of(line[i]), s->tool->radius);
    }
    interval swept[SHORT_LINE];
    int32_t swept_count = 0;
    double left = 0, most = enough / s->pitch;
    for (int32_t k = 0; k < spans->count && left <= most; k++) {
        double y = spans->items[k].y;
        if (k == 0 || y != spans->items[k - 1].y) {
            swept_count = 0;
            for (int32_t i = 1; i < count; i++) {
                if (capsule_meets(&steps[i], y)) {
                    swept[swept_count++] = capsule_span(&steps[i], y);
                }
            }
        }
        left += length_outside(spans->items[k], swept, swept_count);
    }
    return left * s->pitch;
}

void scanlines_bare_on(const scanlines *s, int32_t line, span_list *spans) {
    spans->count = 0;
    gather(s, line, (interval){-INFINITY, INFINITY}, NULL, 0, spans);
}
