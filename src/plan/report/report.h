/* What a request's answer gathers on the way: its result, warnings, skipped goals or refusal. */
#pragma once

#include "plan/core/planner.h"

/* A point that the user gave and that did not move, so answers can repeat it to the digit. */
typedef struct given_point {
    point at;
    tether_point exactly;
} given_point;

/* A gap that a cable lies through, and that the robot does not fit. */
typedef struct narrow_gap {
    vec at;
    double width;     /* 0 if the anchor itself is in it */
    double narrowest; /* of all the gaps that the cable lies through */
    double cable;     /* the least that a robot on the far side has out */
} narrow_gap;

typedef struct report {
    tether_result result; /* first, so that the two share an address */
    tether_stats stats;
    scope *memory; /* for all that the result points to */
    warning_list warnings;
    ARRAY(const tether_point *) warning_positions; /* one for each, or NULL */
    ARRAY(const tether_skipped *) skipped;

    /* For writing the result; they end with the planner. */
    ARRAY(given_point) given;
    double snap_used; /* the most that any position was taken to be wrong by */
    narrow_gap gap;   /* the one that traps the start's cable, or that a refusal names */
} report;

/* Gives the planner an empty report of its own, and returns the planner. */
planner *report_open(planner *p);
/* Hands the result to the caller. Nothing may fail afterwards. */
tether_result *report_close(report *r);

/* `code` must be a literal. */
void report_warn(planner *p, const char *code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Gives the last warning the place that it is about. */
void report_place_warning(planner *p, tether_point position);
int32_t report_count_warnings(const planner *p, const char *code);
void report_drop_warnings(planner *p, const char *code);

/* Fails the run, and says where on the map the fault is. */
_Noreturn void report_refuse(planner *p, vec at, tether_status status, const char *field,
                             const char *format, ...) __attribute__((format(printf, 5, 6)));

void report_skip(planner *p, tether_skipped goal);

/* Whether the skipped goals end the request, instead of being left out. */
static inline bool report_refuses(const planner *p) {
    return p->report->skipped.count > 0 &&
           (p->request.task == TETHER_TASK_TP || !p->request.skip_unreachable);
}

static inline void report_use_snap(planner *p, double amount) {
    p->report->snap_used = greater(p->report->snap_used, amount);
}
