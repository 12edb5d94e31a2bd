#include "plan/state/trail/doubt.h"

#include "plan/report/report.h"

void warn_of_doubt(planner *p, const char *pointer, vec at, const char *choice) {
    tether_point position = frame_to_world(&p->map->frame, at);
    report_warn(p, "ambiguous_tether",
                "%s could lie in two ways at [%.10g, %.10g]. It %s. Check the "
                "cable there.",
                pointer + 1, position.x, position.y, choice);
    report_place_warning(p, position);
}
