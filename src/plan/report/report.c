#include "plan/report/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { DETAIL_SIZE = 512 };

planner *report_open(planner *p) {
    scope *memory = scope_open(p->scope);
    report *r = p->report = NEW_ZEROED(memory, report, 1);
    r->memory = memory;
    r->result.stats = p->stats = &r->stats;
    r->result.precision = planner_to_world(p, 1);
    return p;
}

tether_result *report_close(report *r) {
    r->result.warnings = r->warnings.items;
    r->result.warning_positions = r->warning_positions.items;
    r->result.warning_count = (size_t)r->warnings.count;
    r->result.skipped = r->skipped.items;
    r->result.skipped_count = (size_t)r->skipped.count;
    scope_detach(r->memory);
    return &r->result;
}

void tether_result_free(tether_result *result) {
    if (result) {
        scope_close(((report *)result)->memory);
    }
}

void report_warn(planner *p, const char *code, const char *format, ...) {
    report *r = p->report;
    char detail[DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    PUSH(r->memory, r->warning_positions, NULL);
    PUSH(r->memory, r->warnings, (tether_warning){code, scope_format(r->memory, "%s", detail)});
}

void report_place_warning(planner *p, tether_point position) {
    report *r = p->report;
    LAST(r->warning_positions) = scope_copy(r->memory, &position, 1, sizeof position);
}

int32_t report_count_warnings(const planner *p, const char *code) {
    int32_t count = 0;
    for (int32_t i = 0; i < p->report->warnings.count; i++) {
        count += strcmp(p->report->warnings.items[i].code, code) == 0;
    }
    return count;
}

void report_drop_warnings(planner *p, const char *code) {
    report *r = p->report;
    int32_t kept = 0;
    for (int32_t i = 0; i < r->warnings.count; i++) {
        r->warnings.items[kept] = r->warnings.items[i];
        r->warning_positions.items[kept] = r->warning_positions.items[i];
        kept += strcmp(r->warnings.items[i].code, code) != 0;
    }
    r->warnings.count = r->warning_positions.count = kept;
}

void report_refuse(planner *p, vec at, tether_status status, const char *field, const char *format,
                   ...) {
    tether_point position = frame_to_world(&p->map->frame, at);
    p->report->result.refused_at = scope_copy(p->report->memory, &position, 1, sizeof position);
    char detail[DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    scope_fail(p->scope, status, field, "%s", detail);
}

void report_skip(planner *p, tether_skipped goal) {
    report *r = p->report;
    PUSH(r->memory, r->skipped, scope_copy(r->memory, &goal, 1, sizeof goal));
}
