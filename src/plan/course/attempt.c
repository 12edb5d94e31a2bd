#include "plan/course/attempt.h"

#include "base/clock.h"
#include "plan/anneal/planner_copy.h"
#include "plan/course/detours.h"
#include "plan/course/relax.h"
#include "plan/course/tuning.h"
#include "plan/swaths/areas.h"
#include "plan/swaths/sheets.h"
#include "plan/swaths/swaths.h"

typedef struct attempter {
    const groundwork *ground;
    const coverage_job *job;
    attempt_options options;
    planner *planner;
    budget whole;
    scanlines tally;
    course course;
    double price;
    bool has_transits;
} attempter;

static void take_until(attempter *a, double deadline_ms) {
    a->planner->budget = budget_until(a->planner->budget, deadline_ms);
}

static double share_of_rest(const attempter *a, double share) {
    double now = clock_ms() - a->planner->budget.credit_ms;
    return now + share * (a->options.deadline_ms - now);
}

static void open_tally(attempter *a) {
    const coverage_job *job = a->job;
    double squares = mesh_area(job->swath_area) / job->spacing / job->spacing;
    double wanted = job->may_leave > 0 ? LINES_FOR_A_SHARE : LINES_FOR_ALL;
    double lines = lesser(wanted * clamp(SMALL_AREA / squares, 1, MOST_MORE_LINES),
                          greater(MOST_CROSSINGS / 2 / squares, LEAST_LINES));
    if (a->tally.scope) {
        scope_close(a->tally.scope);
    }
    a->tally = scanlines_open(scope_open(a->planner->scope), job->swath_area, &job->swath_tool,
                              a->ground->directions.scan_angle, job->spacing / lines);
}

static pass_list lay_out(attempter *a) {
    pass_list passes = {0};
    open_tally(a);
    headlands_lay(&a->ground->headlands, a->job, a->options.has_headlands, &a->tally, &passes);
    swath_options options = {clamp(a->price, a->job->least_price, MOST_SWATH_PRICE),
                             a->options.seed ? RANK_NOISE : 0, a->options.seed};
    swaths_lay(a->job, &a->ground->directions, options, a->planner, &a->tally, &passes);
    a->price = headlands_lay_rest(&a->ground->headlands, a->job, &a->tally, &passes);
    return passes_on_sheets(a->job, a->planner, &passes);
}

static void find_transits(attempter *a) {
    double deadline_ms = a->planner->budget.deadline_ms;
    take_until(a, a->whole.deadline_ms);
    course_find_transits(&a->course);
    take_until(a, deadline_ms);
    a->has_transits = true;
}

/* The price doubles from one round to the next, so that the detours that pay best come first. */
static void pay_for_detours(attempter *a, double least, double most, double enough) {
    for (int round = 0; a->tally.bare > enough && ldexp(least, round) <= most; round++) {
        detours_that_pay(&a->course, ldexp(least, round), enough);
    }
}

static bool follows_notches(const course *c) {
    double excess = 0;
    for (int32_t i = 0; i != c->last; i = course_at(c, i)->next) {
        excess += course_step_length(c, i) - STEP_IN_NOTCHES * c->job->spacing;
    }
    return excess < 0;
}

/* The price follows what is bare, towards what may be left. Where that is nothing, it begins low,
 * so that the course can still move, and rises. */
static void relax(attempter *a, double until_ms) {
    uint64_t random = a->options.seed;
    double aim = leave_with_margin(a->job, TALLY_MARGIN), sweep_ms = 0;
    double first_price = follows_notches(&a->course) ? FIRST_PRICE_IN_NOTCHES : FIRST_PRICE_FOR_ALL;
    double first_began = clock_ms();
    take_until(a, until_ms);
    double transits_at = share_of_rest(a, UNTIL_TRANSITS) + a->whole.credit_ms;
    for (int32_t sweep = 0;
         sweep < SWEEPS && clock_ms() + sweep_ms / 2 < until_ms + a->whole.credit_ms; sweep++) {
        double began = clock_ms(),
               done = greater((sweep + 1.0) / SWEEPS,
                              lesser((began + sweep_ms - first_began) /
                                         (until_ms + a->whole.credit_ms - first_began),
                                     1));
        if (aim == 0) {
            a->price = first_price * pow(MOST_PRICE / first_price, done);
        } else if (sweep > 0) {
            double ratio = clamp(a->tally.bare / aim, 0.7, 1.5);
            a->price = clamp(a->price * pow(ratio, PRICE_GAIN), a->job->least_price, MOST_PRICE);
        }
        if (aim > 0 && !a->has_transits &&
            (done > UNTIL_TRANSITS || began + sweep_ms > transits_at)) {
            find_transits(a);
        }
        course_relax(&a->course, a->price, &random);
        if (sweep % SWEEPS_PER_DETOURS == 1) {
            pay_for_detours(a, a->price / CHEAPEST_DETOURS, a->price, aim);
        }
        sweep_ms = clock_ms() - began;
    }
}

/* Measures the course exactly. Returns what must still be swept, in part or whole. */
static const mesh *measure(attempter *a, scope *s, attempt *found) {
    const coverage_job *job = a->job;
    found->plan = course_to_plan(s, &a->course);
    ring_list lines = plan_working_lines(s, &found->plan);
    found->left = area_left(s, job->to_do, &job->tool, &lines);
    const mesh *gaps = job->may_leave > 0 ? found->left
                                          : area_shrunk(s, &a->whole, found->left,
                                                        job->narrowest * 0.4, job->narrowest * 0.1);
    found->shortfall = greater(mesh_area(gaps) - job->may_leave, 0);
    return gaps;
}

static attempt close_gaps(attempter *a, scope *s) {
    const coverage_job *job = a->job;
    take_until(a, a->whole.deadline_ms);
    if (!a->has_transits) {
        find_transits(a);
    }
    if (job->may_leave > 0) {
        pay_for_detours(a, a->price, MOST_PRICE, leave_with_margin(job, TALLY_MARGIN / 2));
    }
    double least_shortfall = INFINITY;
    for (int32_t round = 0, idle = 0;; round++) {
        attempt found = {0};
        scope *memory = scope_open(s);
        const mesh *gaps = measure(a, memory, &found);
        idle = found.shortfall < LEAST_PROGRESS * least_shortfall || round <= MOVING_ROUNDS
                   ? 0
                   : idle + 1;
        least_shortfall =
            round < MOVING_ROUNDS ? INFINITY : lesser(least_shortfall, found.shortfall);
        if (found.shortfall == 0 || idle == IDLE_ROUNDS || found.plan.cost >= a->options.to_beat ||
            budget_expired(&a->planner->budget)) {
            return found;
        }
        double before = a->tally.bare;
        if (job->may_leave > 0 && round < MOVING_ROUNDS) {
            pay_for_detours(a, a->price, MOST_PRICE,
                            before - 1.5 * found.shortfall - TALLY_MARGIN / 4 * job->uncertain);
        }
        if (job->may_leave == 0) {
            detours_to_all(&a->course, gaps, round < MOVING_ROUNDS);
        } else if (before - a->tally.bare < found.shortfall / 2) {
            detours_to_largest(&a->course, gaps, found.shortfall);
        }
        scope_close(memory);
    }
}

attempt attempt_coverage(const groundwork *g, attempt_options options, budget *b, scope *s) {
    attempter a = {
        g, g->job, options, planner_copy(g->job->planner, b), *b, .price = g->headlands.price};
    a.planner->request.parallel_for = NULL;
    pass_list passes = lay_out(&a);
    if (budget_expired(&a.planner->budget)) {
        scope_close(a.planner->scope);
        return (attempt){0};
    }
    a.options.deadline_ms -= MEASURE_RESERVE * a.job->measure_ms;
    pass_order order =
        passes_in_order(a.job, a.planner, &passes, options.seed, share_of_rest(&a, UNTIL_ORDERED));
    open_tally(&a);
    attempt found = {.is_barred = true};
    if (course_open(&a.course, a.job, a.planner, &a.tally, &order)) {
        relax(&a, a.options.deadline_ms);
        found = close_gaps(&a, s);
    }
    scope_close(a.planner->scope);
    return found;
}
