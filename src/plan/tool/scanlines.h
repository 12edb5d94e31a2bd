/* A running estimate of what is left to cover, quick enough to steer a search. Parallel lines cross
 * the area, and each knows exactly how often each part of it is swept. So a thin strip shows,
 * unless it runs between two lines. No answer rests on it: areas.h measures those. */
#pragma once

#include "geometry/mesh/locate.h"
#include "plan/tool/tool.h"

/* From x on, a line is swept so many times. */
typedef struct crossing {
    int32_t x, count;
} crossing;

typedef ARRAY(crossing) scanline;

/* A part of one line. */
typedef struct span {
    double y, from, to;
} span;

typedef ARRAY(span) span_list;

typedef struct scanlines {
    scope *scope;
    const tool *tool;
    vec along; /* the x axis of the lines' frame */
    double first_y, pitch;
    int32_t count;
    scanline *lines;
    double bare; /* the area that is not swept */
} scanlines;

/* Closing the scope frees them. */
scanlines scanlines_open(scope *memory, const mesh *area, const tool *t, double angle,
                         double pitch);

static inline vec scanlines_local(const scanlines *s, vec p) {
    return (vec){vec_dot(s->along, p), vec_cross(s->along, p)};
}

static inline vec scanlines_global(const scanlines *s, double x, double y) {
    return (vec){s->along.x * x - s->along.y * y, s->along.y * x + s->along.x * y};
}

/* Sweeps each step of a line once more, or with `times` -1 once less. */
void scanlines_sweep(scanlines *s, const point *line, int32_t count, int32_t times);

static inline double half_chord(double radius, double aside) {
    return sqrt(greater(radius * radius - aside * aside, 0));
}

/* The most points that a line given to the next two functions may have. */
enum { SHORT_LINE = 12 };

/* Replaces `spans` with what is bare within `reach` of a line and in its sight. If `is_swept`, that
 * is what would be bare without the line. */
void scanlines_bare_near(const scanlines *s, const point *line, int32_t count, double reach,
                         bool is_swept, span_list *spans);

/* The area of the spans that a line would leave bare, shadows aside. It may stop above `enough`. */
double scanlines_left_by(const scanlines *s, const span_list *spans, const point *line,
                         int32_t count, double enough);

/* Replaces `spans` with all that is bare on one line. */
void scanlines_bare_on(const scanlines *s, int32_t line, span_list *spans);
