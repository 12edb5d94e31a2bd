/* Reads the goals, states, trails and obstacles of a request. */
#include "json/messages/places.h"

#include "json/syntax/fields.h"
#include "json/syntax/points.h"
#include "json/syntax/shapes.h"

#include <math.h>
#include <string.h>

static goal_id read_id(const reader *r, const field *goal) {
    field id = field_member(r, goal, "id");
    if (!id.value) {
        return (goal_id){0};
    }
    if (cJSON_IsString(id.value)) {
        const char *text = id.value->valuestring;
        return (goal_id){.text = scope_copy(r->kept, text, strlen(text) + 1, 1)};
    }
    double number = id.value->valuedouble;
    /* A larger number may have lost digits already. */
    if (!cJSON_IsNumber(id.value) || number != floor(number) || fabs(number) >= 0x1p53) {
        field_mismatch(r, &id, "text, or a whole number below 2^53");
    }
    return (goal_id){.number = number, .is_number = true};
}

void read_goal(const reader *r, const field *at, plan_request *parsed) {
    tether_point position = field_point_with_id(r, at);
    goal_id id = read_id(r, at);
    parsed->request.goals = scope_copy(r->kept, &position, 1, sizeof position);
    parsed->request.goal_count = 1;
    parsed->goal_ids = scope_copy(r->kept, &id, 1, sizeof id);
}

void read_goals(const reader *r, const field *at, plan_request *parsed) {
    if (!cJSON_IsArray(at->value)) {
        field_mismatch(r, at, "a list of goals");
    }
    size_t count = (size_t)cJSON_GetArraySize(at->value);
    if (count > r->limits->goals) {
        reader_over_limit(r, at, "goals", r->limits->goals, "--max-goals");
    }
    tether_point *positions = NEW(r->kept, tether_point, count);
    goal_id *ids = NEW(r->kept, goal_id, count);
    const cJSON *child = at->value->child;
    for (size_t i = 0; i < count; i++, child = child->next) {
        field goal = field_item(at, child, i);
        positions[i] = field_point_with_id(r, &goal);
        ids[i] = read_id(r, &goal);
    }
    parsed->request.goals = positions;
    parsed->request.goal_count = count;
    parsed->goal_ids = ids;
}

tether_line read_trail(const reader *r, const field *at) {
    point_budget budget = {0, r->limits->trail_points, "points in a trail", "--max-trail-points"};
    if (!cJSON_IsObject(at->value)) {
        return list_points(r, at, &budget);
    }
    field_expect_members(r, at, NAMES("header", "poses"));
    field poses = field_required(r, at, "poses", "the poses of a nav_msgs/Path, or give a list");
    return list_points(r, &poses, &budget);
}

static double distance(tether_point a, tether_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

/* A client that changed only `position` would otherwise get a plan from the old place. */
static void expect_at_end(const reader *r, const field *position, tether_line tether) {
    tether_point robot = field_point(r, position), end = tether.points[tether.count - 1];
    if (distance(robot, end) > 1e-6 + 1e-5 * distance(tether.points[0], end)) {
        field_fail(r, position,
                   "is not where `tether` ends. Add the robot's position to the end of `tether`, "
                   "and leave `position` out.");
    }
}

tether_pose read_pose(const reader *r, const field *at) {
    if (!at->value || (cJSON_IsString(at->value) && strcmp(at->value->valuestring, "home") == 0)) {
        return (tether_pose){.kind = TETHER_POSE_HOME};
    }
    if (cJSON_IsArray(at->value) ? cJSON_IsNumber(at->value->child)
                                 : field_is_point_object(r, at)) {
        return (tether_pose){.kind = TETHER_POSE_POINT, .position = field_point(r, at)};
    }
    if (!cJSON_IsObject(at->value)) {
        field_mismatch(r, at, "a point, \"home\" or {\"tether\": [anchor, ..., robot]}");
    }
    if (field_has(r, at, "poses")) {
        field_fail(r, at, "is a nav_msgs/Path. Give it as {\"tether\": path}.");
    }
    field_expect_members(r, at, NAMES("tether", "position", "paid_out", "self_crossing"));
    field position = field_member(r, at, "position");
    if (position.value && !field_has(r, at, "tether")) {
        return (tether_pose){.kind = TETHER_POSE_POINT, .position = field_point(r, &position)};
    }
    field tether = field_required(r, at, "tether", "the points from the anchor to the robot");
    tether_pose pose = {.kind = TETHER_POSE_TETHER, .tether = read_trail(r, &tether)};
    if (position.value && pose.tether.count) {
        expect_at_end(r, &position, pose.tether);
    }
    return pose;
}

typedef struct obstacle_list {
    const reader *r;
    const field *at;
    ARRAY(tether_shape) shapes;
} obstacle_list;

static void keep_obstacle(void *context, tether_shape shape) {
    obstacle_list *list = context;
    const reader *r = list->r;
    if ((size_t)list->shapes.count == r->limits->obstacles) {
        reader_over_limit(r, list->at, "obstacles", r->limits->obstacles, "--max-obstacles");
    }
    if (shape.points.count) {
        shape.points.points =
            scope_copy(r->kept, shape.points.points, shape.points.count, sizeof(tether_point));
    }
    PUSH(r->kept, list->shapes, shape);
}

void read_obstacles(const reader *r, const field *at, tether_request *request) {
    if (!at->value) {
        return;
    }
    point_budget budget = {0, r->limits->obstacle_points, "points in obstacles",
                           "--max-obstacle-points"};
    obstacle_list list = {.r = r, .at = at};
    list_shapes(r, at, &budget, keep_obstacle, &list);
    request->obstacles = list.shapes.items;
    request->obstacle_count = (size_t)list.shapes.count;
}
