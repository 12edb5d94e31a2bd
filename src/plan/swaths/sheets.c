#include "plan/swaths/sheets.h"

#include "plan/core/steps.h"
#include "plan/swaths/tuning.h"

/* How far along a line one state gets: so many whole steps, and a share of the next. */
typedef struct progress {
    lift first;
    int32_t steps;
    double share;
} progress;

static point between(point a, point b, double share) {
    return point_nearest(vec_between(vec_of(a), vec_of(b), share));
}

/* By convexity, the cable holds up to some point of a step and no further. */
static progress follow(planner *p, lift first, const point *line, int32_t count) {
    progress made = {first, 0, 0};
    lift at = first, next;
    while (made.steps + 1 < count &&
           (next = planner_step(p, at, line[made.steps + 1])).node != NONE) {
        at = next;
        made.steps++;
    }
    double length = made.steps + 1 < count ? point_distance(at.at, line[made.steps + 1]) : 0;
    for (double half = 0.5; half * length > INSET && half > 1e-4; half /= 2) {
        point further = between(at.at, line[made.steps + 1], made.share + half);
        made.share += planner_step(p, at, further).node != NONE ? half : 0;
    }
    return made;
}

static progress farthest(const coverage_job *job, planner *p, const point *line, int32_t count) {
    lift states[SHEETS_TRIED];
    progress best = {{line[0], NONE}, 0, 0};
    /* The first state nearly always does, and finding the others takes time. */
    for (int32_t most = 1, tried = 0; most <= SHEETS_TRIED && best.steps + 1 < count;
         most += SHEETS_TRIED - 1) {
        for (int32_t found = ways_to(job->ways, p, line[0], states, most); tried < found; tried++) {
            progress made = follow(p, states[tried], line, count);
            best = made.steps + made.share > best.steps + best.share ? made : best;
        }
    }
    return best;
}

static void add_part(planner *p, pass_list *passes, bool is_fixed, const point *line,
                     progress made) {
    pass part = {.is_fixed = is_fixed, .first = made.first};
    for (int32_t i = 0; i <= made.steps; i++) {
        PUSH(p->scope, part.line, line[i]);
    }
    if (made.share > 0) {
        PUSH(p->scope, part.line, between(line[made.steps], line[made.steps + 1], made.share));
    }
    PUSH(p->scope, *passes, part);
}

static void add_pass(const coverage_job *job, planner *p, const pass *given, pass_list *passes) {
    int32_t count = given->line.count;
    point *memory = NEW(p->scope, point, 2 * count), *line = memory, *reversed = memory + count;
    for (int32_t i = 0; i < count; i++) {
        line[i] = reversed[count - 1 - i] = given->line.items[i];
    }
    for (bool is_whole = true; count > 1; is_whole = false) {
        progress made = farthest(job, p, line, count);
        if (is_whole && made.steps + 1 < count) {
            progress back = farthest(job, p, reversed, count);
            line = back.steps + 1 == count ? reversed : line;
            made = back.steps + 1 == count ? back : made;
        }
        double step =
            made.steps + 1 < count ? point_distance(line[made.steps], line[made.steps + 1]) : 0;
        if (made.steps > 0 || made.share * step > job->spacing / 8) {
            add_part(p, passes, given->is_fixed, line, made);
        } else { /* It is not within reach here after all. */
            made.share += job->spacing / 4 / step;
        }
        line += made.steps + (made.share >= 1);
        count -= made.steps + (made.share >= 1);
        if (made.share < 1 && count > 1) {
            line[0] = between(line[0], line[1], made.share);
        }
    }
    scope_free(p->scope, memory);
}

pass_list passes_on_sheets(const coverage_job *job, planner *p, const pass_list *passes) {
    pass_list lifted = {0};
    for (int32_t i = 0; i < passes->count && !budget_tick(&p->budget); i++) {
        pass given = passes->items[i];
        point dot[2] = {given.line.items[0], {given.line.items[0].x + 1, given.line.items[0].y}};
        given.line = given.line.count > 1 ? given.line : (point_list){dot, 2, 2};
        add_pass(job, p, &given, &lifted);
    }
    return lifted;
}
