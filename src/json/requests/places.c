#include "json/requests/places.h"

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

static bool is_home(const field *at) {
    return field_index(at, NAMES("home")) == 0;
}

static const double *keep_yaw(const reader *r, double yaw) {
    return scope_copy(r->kept, &yaw, 1, sizeof yaw);
}

void read_goal(const reader *r, const field *at, plan_request *parsed) {
    if (is_home(at)) {
        parsed->request.task = TETHER_TASK_TR;
        parsed->goal_is_home = true;
        parsed->goal_ids = NEW_ZEROED(r->kept, goal_id, 1);
        return;
    }
    if (cJSON_IsString(at->value)) {
        field_mismatch(r, at, "a point, [x, y], or \"home\"");
    }
    tether_point position = field_point_with_id(r, at);
    goal_id id = read_id(r, at);
    parsed->request.goals = scope_copy(r->kept, &position, 1, sizeof position);
    parsed->request.goal_count = 1;
    parsed->request.goal_yaws = keep_yaw(r, field_yaw(at));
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
    double *yaws = NEW(r->kept, double, count);
    const cJSON *child = at->value->child;
    for (size_t i = 0; i < count; i++, child = child->next) {
        field goal = field_item(at, child, i);
        if (is_home(&goal)) {
            field_fail(r, &goal,
                       "must be a point. Only a tour's `finish` can be \"home\", so end the tour "
                       "there and plan another.");
        }
        positions[i] = field_point_with_id(r, &goal);
        ids[i] = read_id(r, &goal);
        yaws[i] = field_yaw(&goal);
    }
    parsed->request.goals = positions;
    parsed->request.goal_count = count;
    parsed->request.goal_yaws = yaws;
    parsed->goal_ids = ids;
}

static tether_line read_trail(const reader *r, const field *at, double *end_yaw) {
    point_budget budget = {0, r->limits->trail_points, "points in a trail", "--max-trail-points"};
    if (!cJSON_IsObject(at->value)) {
        return list_trail(r, at, &budget, end_yaw);
    }
    field_expect_members(r, at, NAMES("header", "poses"));
    field poses = field_required(r, at, "poses", "the poses of a nav_msgs/Path, or give a list");
    return list_trail(r, &poses, &budget, end_yaw);
}

void read_path(const reader *r, const field *at, plan_request *parsed) {
    double unused;
    parsed->request.path = read_trail(r, at, &unused);
    parsed->path_is_message = cJSON_IsObject(at->value);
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

/* An `id` is left to the caller. */
static tether_pose read_pose(const reader *r, const field *at, bool with_id, double *yaw) {
    static const char *const STATE[] = {"id",   "tether", "position", "paid_out", "self_crossing",
                                        "wrap", NULL};
    *yaw = field_yaw(at);
    if (!at->value || is_home(at)) {
        return (tether_pose){.kind = TETHER_POSE_HOME};
    }
    if (cJSON_IsArray(at->value) ? cJSON_IsNumber(at->value->child)
                                 : field_is_point_object(r, at)) {
        return (tether_pose){.kind = TETHER_POSE_POINT,
                             .position = (with_id ? field_point_with_id : field_point)(r, at)};
    }
    if (!cJSON_IsObject(at->value)) {
        field_mismatch(r, at, "a point, \"home\" or {\"tether\": [anchor, ..., robot]}");
    }
    if (field_has(r, at, "poses")) {
        field_fail(r, at, "is a nav_msgs/Path. Give it as {\"tether\": path}.");
    }
    field_expect_members(r, at, STATE + !with_id);
    field position = field_member(r, at, "position");
    *yaw = field_yaw(&position);
    if (position.value && !field_has(r, at, "tether")) {
        return (tether_pose){.kind = TETHER_POSE_POINT, .position = field_point(r, &position)};
    }
    field tether = field_required(r, at, "tether", "the points from the anchor to the robot");
    double end_yaw;
    tether_pose pose = {.kind = TETHER_POSE_TETHER, .tether = read_trail(r, &tether, &end_yaw)};
    *yaw = isnan(*yaw) ? end_yaw : *yaw;
    if (position.value && pose.tether.count) {
        expect_at_end(r, &position, pose.tether);
    }
    return pose;
}

void read_start(const reader *r, const field *at, tether_request *request) {
    double yaw;
    request->start = read_pose(r, at, false, &yaw);
    request->start_yaw = keep_yaw(r, yaw);
    request->start_from_path = !at->value;
}

void read_target(const reader *r, const field *at, plan_request *parsed) {
    double yaw;
    parsed->request.target = read_pose(r, at, true, &yaw);
    parsed->request.target_yaw = keep_yaw(r, yaw);
    parsed->target_id = read_id(r, at);
}

typedef struct shape_list {
    const reader *r;
    const field *at;
    ARRAY(tether_shape) shapes;
    int masks;
} shape_list;

static void keep_shape(void *context, tether_shape shape) {
    shape_list *list = context;
    const reader *r = list->r;
    if ((size_t)list->shapes.count == r->limits->obstacles) {
        reader_over_limit(r, list->at, "shapes", r->limits->obstacles, "--max-obstacles");
    }
    if (shape.kind == TETHER_SHAPE_GRID && ++list->masks > MAX_MASKS) {
        reader_fail(r, PROBLEM_TOO_LARGE, list->at,
                    "`%s` has more than the limit of %d grids. Merge some of them.", list->at->key,
                    MAX_MASKS);
    }
    if (shape.points.count) {
        shape.points.points =
            scope_copy(r->kept, shape.points.points, shape.points.count, sizeof(tether_point));
    }
    PUSH(r->kept, list->shapes, shape);
}

const tether_shape *read_shapes(const reader *r, const field *at, size_t *count) {
    if (!at->value) {
        return NULL;
    }
    point_budget budget = {0, r->limits->obstacle_points, "points in shapes",
                           "--max-obstacle-points"};
    shape_list list = {.r = r, .at = at};
    list_shapes(r, at, &budget, read_mask, keep_shape, &list);
    *count = (size_t)list.shapes.count;
    return list.shapes.items;
}
