#include "plan/output/unreachable.h"

#include "plan/core/request.h"
#include "plan/report/report.h"
#include "plan/state/points/finer_tolerance.h"
#include "plan/state/points/snap.h"
#include "plan/state/wrap_refusal.h"

#include <stdio.h>

static const char *reason_in_words(const planner *p, const tether_skipped *entry) {
    if (entry->unproven && entry->reason == TETHER_REASON_SELF_CROSSING) {
        return "was reached only with the trapped cable crossing itself, though it is not proven "
               "that it must. Raise time_limit_ms, free the cable or set allow_self_crossing";
    }
    if (entry->unproven && entry->reason == TETHER_REASON_KEPT_OUT) {
        return "was not reached around keep_out within the cable's rules, though it is not proven "
               "that it cannot be. Change the zones or the rules";
    }
    if (entry->reason == TETHER_REASON_CABLE_NOT_ALLOWED || entry->required_wrap_limit > 0) {
        return describe_wrap_refusal(p, entry);
    }
    if (entry->unproven) {
        return scope_format(
            p->scope,
            "needs %.10g of cable by the best way found, but tether_length is %.10g. It is not "
            "proven that no shorter way exists. Lengthen the cable or move the anchor",
            entry->required_tether_length, p->request.tether_length);
    }
    if (entry->reason == TETHER_REASON_TETHER_TOO_SHORT) {
        return scope_format(
            p->scope,
            "needs %.10g of cable, but tether_length is %.10g. Lengthen it or move the anchor",
            entry->required_tether_length, p->request.tether_length);
    }
    if (entry->sufficient_tolerance > 0) {
        return describe_finer_tolerance(p, entry->sufficient_tolerance);
    }
    return describe_problem(entry->reason);
}

tether_error explain_unreachable(const planner *p) {
    const tether_skipped *first = p->report->skipped.items[0];
    tether_error error = {.status = TETHER_UNREACHABLE};
    const char *others = "", *doubt = "";
    if (p->report->skipped.count == 1) {
        (void)snprintf(error.field, sizeof error.field, "%s",
                       request_goal_field(p->scope, &p->request, (int32_t)first->goal));
    }
    if (p->request.task != TETHER_TASK_TP) {
        others = scope_format(
            p->scope,
            " %d of %zu goals cannot be reached; on_unreachable \"skip\" leaves them out.",
            p->report->skipped.count, p->request.goal_count);
    }
    if (report_count_warnings(p, "ambiguous_point") > 0) {
        doubt = " A point is where obstacles touch; move it a little to choose its side of them.";
    }
    (void)snprintf(error.detail, sizeof error.detail, "Goal %zu %s.%s%s", first->goal,
                   reason_in_words(p, first), others, doubt);
    return error;
}
