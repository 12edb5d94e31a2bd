#include "json/syntax/points.h"

#include "json/syntax/coordinates.h"
#include "json/syntax/fields.h"

#include <math.h>

/* The members of each form of object. `id` is first, so that it can be skipped. */
static const char *const PLAIN[] = {"id", "x", "y", "z", "yaw", NULL};
/* A pose at a goal has that goal's `id` wherever it is used. */
static const char *const ANSWER_POSE[] = {"id",       "x",         "y",        "yaw",  "distance",
                                          "paid_out", "goal",      "goal_yaw", "wrap", "twist",
                                          "turn",     "goal_turn", NULL};
static const char *const POSE[] = {"id", "position", "orientation", NULL};
static const char *const AROUND_POSE[] = {"id", "header", "pose", "covariance", NULL};
static const char *const AROUND_POINT[] = {"id", "header", "point", NULL};
static const char *const PLAIN_OR_POSE[] = {"id", "x", "y", "z", "position", "orientation", NULL};

tether_point field_coordinates(const reader *r, const field *object) {
    field_expect_object(r, object);
    field x = field_required(r, object, "x", "the point's x");
    field y = field_required(r, object, "y", "the point's y");
    double first = field_number(r, &x);
    return (tether_point){first, field_number(r, &y)};
}

static tether_point read_list(const reader *r, const field *at) {
    int count = cJSON_IsArray(at->value) ? cJSON_GetArraySize(at->value) : 0;
    if (count != 2 && count != 3) {
        field_mismatch(r, at, "a point, [x, y]");
    }
    double numbers[2] = {0};
    const cJSON *child = at->value->child;
    for (size_t i = 0; i < 2; i++, child = child->next) {
        field item = field_item(at, child, i);
        numbers[i] = field_number(r, &item);
    }
    /* More likely the next point, after a bracket was forgotten. */
    if (cJSON_IsArray(child) || cJSON_IsObject(child)) {
        field z = field_item(at, child, 2);
        field_mismatch(r, &z, "a z, which is ignored");
    }
    return coordinates_place(r, at, (tether_point){numbers[0], numbers[1]});
}

/* A client with one type for several forms of point writes the unused members as null. */
static tether_point read_object(const reader *r, const field *at, bool with_id) {
    static const struct {
        const char *key;
        const char *const *members;
    } wrappers[] = {{"position", POSE}, {"pose", AROUND_POSE}, {"point", AROUND_POINT}};
    size_t first = with_id ? 0 : 1;
    if (field_has(r, at, "x") || field_has(r, at, "y")) {
        field_expect_members_or_null(r, at,
                                     field_has(r, at, "paid_out") ? ANSWER_POSE : PLAIN + first);
        return coordinates_place(r, at, field_coordinates(r, at));
    }
    for (size_t i = 0; i < sizeof wrappers / sizeof *wrappers; i++) {
        field inner = field_member(r, at, wrappers[i].key);
        if (inner.value) {
            field_expect_members_or_null(r, at, wrappers[i].members + first);
            return field_point(r, &inner);
        }
    }
    /* The point is missing. A misspelt name is the likelier cause, so look for one first. */
    bool stamped = field_has(r, at, "header");
    field_expect_members(r, at, (stamped ? AROUND_POSE : PLAIN_OR_POSE) + first);
    const char *missing = with_id || field_has(r, at, "orientation") ? "position" : "x";
    field_fail(r, &(field){.parent = at, .key = stamped ? "pose" : missing},
               "is missing. Give a point, such as {\"x\": 1, \"y\": 2}, or a whole ROS pose.");
}

tether_point field_point(const reader *r, const field *at) {
    return cJSON_IsObject(at->value) ? read_object(r, at, false) : read_list(r, at);
}

tether_point field_point_with_id(const reader *r, const field *at) {
    return cJSON_IsObject(at->value) ? read_object(r, at, true) : read_list(r, at);
}

/* NULL unless `object` is one and has such a member. */
static const cJSON *member_of(const cJSON *object, const char *key) {
    const cJSON *member =
        cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
    return cJSON_IsNull(member) ? NULL : member;
}

static double finite_or_nan(const cJSON *value) {
    return cJSON_IsNumber(value) && isfinite(value->valuedouble) ? value->valuedouble : NAN;
}

/* Protocol Buffers' JSON leaves out what is 0. */
static double component(const cJSON *quaternion, const char *key) {
    const cJSON *value = member_of(quaternion, key);
    return value ? finite_or_nan(value) : 0;
}

/* Where the quaternion turns the x axis to, seen from above. It need not have length 1. ROS 1
 * leaves one that was never set at all zeros. */
static double quaternion_yaw(const cJSON *q) {
    double x = component(q, "x"), y = component(q, "y");
    double z = component(q, "z"), w = component(q, "w");
    double sine = 2 * (w * z + x * y), cosine = w * w + x * x - y * y - z * z;
    return sine == 0 && cosine == 0 ? NAN : atan2(sine, cosine);
}

double field_yaw(const field *at) {
    const cJSON *pose = at->value;
    while (member_of(pose, "pose")) {
        pose = member_of(pose, "pose");
    }
    const cJSON *orientation = member_of(pose, "orientation"),
                *wanted = member_of(pose, "goal_yaw");
    return orientation ? quaternion_yaw(orientation)
                       : finite_or_nan(wanted ? wanted : member_of(pose, "yaw"));
}

bool field_is_point_object(const reader *r, const field *at) {
    for (const char *const *key = NAMES("x", "y", "orientation", "pose", "point"); *key; key++) {
        if (field_has(r, at, *key)) {
            return true;
        }
    }
    return false;
}
