/* The names of statuses and reasons. */
#include "tether.h"

static const struct {
    const char *name, *title;
} STATUSES[] = {
#define STATUS_ROW(id, name, title) {name, title},
    TETHER_STATUSES(STATUS_ROW)
#undef STATUS_ROW
};

static size_t status_row(tether_status status) {
    return (size_t)status < sizeof STATUSES / sizeof *STATUSES ? status : TETHER_INTERNAL;
}

const char *tether_status_name(tether_status status) {
    return STATUSES[status_row(status)].name;
}

const char *tether_status_title(tether_status status) {
    return STATUSES[status_row(status)].title;
}

const char *tether_reason_name(tether_reason reason) {
    static const char *const NAMES[] = {
        [TETHER_REASON_NONE] = "none",
        [TETHER_REASON_TETHER_TOO_SHORT] = "tether_too_short",
        [TETHER_REASON_OUTSIDE_MAP] = "outside_map",
        [TETHER_REASON_IN_OBSTACLE] = "in_obstacle",
        [TETHER_REASON_UNKNOWN_SPACE] = "unknown_space",
        [TETHER_REASON_ROBOT_DOES_NOT_FIT] = "robot_does_not_fit",
        [TETHER_REASON_DISCONNECTED] = "disconnected",
        [TETHER_REASON_COLLISION] = "collision",
        [TETHER_REASON_SELF_CROSSING] = "self_crossing",
        [TETHER_REASON_KEPT_OUT] = "kept_out",
        [TETHER_REASON_CABLE_NOT_ALLOWED] = "cable_not_allowed",
        [TETHER_REASON_TOO_MUCH_WRAP] = "too_much_wrap",
    };
    return NAMES[(size_t)reason < sizeof NAMES / sizeof *NAMES ? reason : TETHER_REASON_NONE];
}
