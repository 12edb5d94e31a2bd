/* Reads points: lists of numbers, plain objects, and the ROS messages that hold a point. */
#include "json/syntax/points.h"

#include "json/syntax/fields.h"

/* The members of each form of object. `id` is first, so that it can be skipped. */
static const char *const PLAIN[] = {"id", "x", "y", "z", NULL};
/* A pose at a goal has that goal's `id` wherever it is used. */
static const char *const ANSWER_POSE[] = {"id",       "x",        "y",    "yaw",
                                          "distance", "paid_out", "goal", NULL};
static const char *const POSE[] = {"id", "position", "orientation", NULL};
static const char *const AROUND_POSE[] = {"id", "header", "pose", "covariance", NULL};
static const char *const AROUND_POINT[] = {"id", "header", "point", NULL};
static const char *const PLAIN_OR_POSE[] = {"id", "x", "y", "z", "position", "orientation", NULL};

tether_point field_coordinates(const reader *r, const field *object) {
    field_expect_object(r, object);
    field x = field_required(r, object, "x", "the point's x");
    field y = field_required(r, object, "y", "the point's y");
    field z = field_member(r, object, "z");
    if (z.value) {
        field_number(r, &z);
    }
    double first = field_number(r, &x);
    return (tether_point){first, field_number(r, &y)};
}

static tether_point read_list(const reader *r, const field *at) {
    int count = cJSON_IsArray(at->value) ? cJSON_GetArraySize(at->value) : 0;
    if (count != 2 && count != 3) {
        field_mismatch(r, at, "a point, [x, y]");
    }
    double numbers[3] = {0};
    const cJSON *child = at->value->child;
    for (int i = 0; i < count; i++, child = child->next) {
        field item = field_item(at, child, (size_t)i);
        numbers[i] = field_number(r, &item);
    }
    return (tether_point){numbers[0], numbers[1]};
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
        return field_coordinates(r, at);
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

bool field_is_point_object(const reader *r, const field *at) {
    for (const char *const *key = NAMES("x", "y", "orientation", "pose", "point"); *key; key++) {
        if (field_has(r, at, *key)) {
            return true;
        }
    }
    return false;
}
