#include "plan/state/trail/doubt.h"

void warn_of_doubt(planner *p, const char *pointer, vec at, const char *choice) {
    tether_point position = frame_to_world(&p->map->frame, at);
    planner_warn_at(p, "ambiguous_tether", position,
                    scope_format(p->scope,
                                 "%s could lie in two ways at [%.10g, %.10g]. It %s. Check the "
                                 "cable there.",
                                 pointer + 1, position.x, position.y, choice));
}
