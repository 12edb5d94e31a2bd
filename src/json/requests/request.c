#include "json/requests/request.h"

#include "json/map/forms.h"
#include "json/requests/coverage.h"
#include "json/requests/on_site.h"
#include "json/requests/places.h"
#include "json/syntax/document.h"
#include "json/syntax/fields.h"
#include "json/syntax/points.h"
#include "json/syntax/shapes.h"

#include <math.h>
#include <string.h>

#define SHARED_FIELDS                                                                              \
    "map", "map_id", "anchor", "tether_length", "robot_radius", "tolerance", "snap", "start",      \
        "obstacles", "keep_out", "allow_self_crossing", "time_limit_ms", "protected",              \
        "wrap_limit", "twist_limit", "twist"
#define PLAN_FIELDS SHARED_FIELDS, "preferred_clearance", "spacing"

static const char *const *const FIELDS_OF_TASK[] = {
    [TETHER_TASK_TP] = NAMES(PLAN_FIELDS, "goal"),
    [TETHER_TASK_TMV] = NAMES(PLAN_FIELDS, "goals", "finish", "on_unreachable"),
    [TETHER_TASK_TTSP] = NAMES(PLAN_FIELDS, "goals", "finish", "on_unreachable"),
    [TETHER_TASK_TR] = NAMES(PLAN_FIELDS, "target"),
    [TETHER_TASK_CONFIGURATIONS] = NAMES(SHARED_FIELDS, "goals", "limit"),
    [TETHER_TASK_CHECK] = NAMES(SHARED_FIELDS, "path"),
    [TETHER_TASK_REACH] = NAMES(SHARED_FIELDS),
    [TETHER_TASK_COVERAGE] = NAMES(PLAN_FIELDS, COVERAGE_FIELDS, "finish")};

typedef struct parsing {
    const map_finder *finder;
    tether_task task;
    const char *body;
    size_t length;
    const plan_request *first; /* NULL in the first reading */
    plan_request *parsed;
} parsing;

/* The library takes a negative tolerance or snap to mean its default; a client may not. */
static field read_amount(const reader *r, const field *body, const char *key, double *amount) {
    field member = field_member(r, body, key);
    if (member.value) {
        *amount = field_not_negative(r, &member);
    }
    return member;
}

static void read_robot(const reader *r, const field *body, tether_request *request) {
    field anchor = field_required(r, body, "anchor", "the point where the cable is fixed");
    request->anchor = field_point(r, &anchor);
    field cable = field_required(r, body, "tether_length", "the length of the cable");
    request->tether_length = field_number(r, &cable);
    field_not_null(r, body, "robot_radius");
    read_amount(r, body, "robot_radius", &request->robot_radius);
    read_amount(r, body, "snap", &request->snap);
    field tolerance = read_amount(r, body, "tolerance", &request->tolerance);
    double least = r->limits->tolerance_ratio * request->robot_radius;
    if (tolerance.value && request->tolerance < least * (1 - 1e-9)) {
        reader_fail(r, PROBLEM_TOO_LARGE, &tolerance,
                    "`tolerance` is below the limit of %g times `robot_radius`. Use at least %.9g, "
                    "or start tetherd with a smaller --min-tolerance-ratio.",
                    r->limits->tolerance_ratio, least);
    }
    if (!tolerance.value && least > request->robot_radius / 20) {
        request->tolerance = least;
    }
    field start = field_member(r, body, "start");
    read_start(r, &start, request);
}

static void read_search(const reader *r, const field *body, tether_request *request) {
    field crossing = field_member(r, body, "allow_self_crossing");
    request->allow_self_crossing = !crossing.value || field_bool(r, &crossing);
    double longest = r->limits->time_limit_ms;
    request->time_limit_ms = fmin(request->time_limit_ms, longest);
    field time = read_amount(r, body, "time_limit_ms", &request->time_limit_ms);
    if (request->time_limit_ms > longest) {
        reader_fail(
            r, PROBLEM_TOO_LARGE, &time,
            "`time_limit_ms` is over the limit of %.0f. Ask for less, or start tetherd with "
            "a larger --max-time-limit-ms.",
            longest);
    }
}

static void read_rules(const reader *r, const field *body, tether_request *request) {
    field shapes = field_member(r, body, "protected");
    request->protected_shapes = read_shapes(r, &shapes, &request->protected_count);
    read_amount(r, body, "wrap_limit", &request->wrap_limit);
    read_amount(r, body, "twist_limit", &request->twist_limit);
    field twist = field_member(r, body, "twist");
    if (twist.value) {
        double angle = field_number(r, &twist);
        request->twist = scope_copy(r->kept, &angle, 1, sizeof angle);
    }
}

static void read_path_options(const reader *r, const field *body, tether_request *request) {
    read_amount(r, body, "preferred_clearance", &request->preferred_clearance);
    field spacing = field_member(r, body, "spacing");
    if (spacing.value) {
        request->spacing = field_number(r, &spacing);
        if (request->spacing <= 0) {
            field_mismatch(r, &spacing, "above 0");
        }
    }
    request->max_poses = r->limits->poses;
}

static void read_finish(const reader *r, const field *finish, plan_request *parsed) {
    if (cJSON_IsArray(finish->value) || cJSON_IsObject(finish->value)) {
        parsed->request.finish = TETHER_FINISH_TARGET;
        read_target(r, finish, parsed);
        return;
    }
    int word = field_index(finish, NAMES("home", "start", "last_goal"));
    if (word < 0) {
        field_mismatch(r, finish, "a point, a state, \"home\", \"start\" or \"last_goal\"");
    }
    parsed->request.finish = (tether_finish)word;
}

static void read_tour(const reader *r, const field *body, plan_request *parsed) {
    field finish = field_member(r, body, "finish");
    field unreachable = field_member(r, body, "on_unreachable");
    read_finish(r, &finish, parsed);
    parsed->request.skip_unreachable = field_choice(r, &unreachable, NAMES("fail", "skip")) == 1;
}

static void read_limit(const reader *r, const field *body, tether_request *request) {
    field limit = field_member(r, body, "limit");
    size_t most = r->limits->configurations;
    if (limit.value) {
        request->limit = field_count(r, &limit);
    } else if (request->limit > most) {
        request->limit = most;
    }
    if (request->limit > most) {
        reader_over_limit(r, &limit, "configurations for a goal", most, "--max-configurations");
    }
}

static void read_task(const reader *r, const field *body, plan_request *parsed) {
    tether_request *request = &parsed->request;
    if (request->task == TETHER_TASK_TP) {
        field goal = field_required(r, body, "goal", "the point to go to");
        read_goal(r, &goal, parsed);
    } else if (request->task == TETHER_TASK_TR) {
        field target = field_required(r, body, "target", "the state to end in");
        read_target(r, &target, parsed);
    } else if (request->task == TETHER_TASK_CHECK) {
        field path = field_required(r, body, "path", "the points to follow");
        read_path(r, &path, parsed);
    } else if (request->task == TETHER_TASK_COVERAGE) {
        field finish = field_member(r, body, "finish");
        read_finish(r, &finish, parsed);
        read_coverage(r, body, request);
    } else if (request->task != TETHER_TASK_REACH) {
        field goals = field_required(r, body, "goals", "a list of points");
        read_goals(r, &goals, parsed);
        if (request->task == TETHER_TASK_CONFIGURATIONS) {
            read_limit(r, body, request);
        } else {
            read_tour(r, body, parsed);
        }
    }
}

static void read_map(reader *r, const field *body, plan_request *parsed) {
    field id = field_member(r, body, "map_id");
    if (!id.value) {
        field map = field_required(r, body, "map", "a map, or the `map_id` of a stored one");
        parsed->map = map_read(r, &map)->spec;
        memcpy(parsed->map_id, parsed->map->id, sizeof parsed->map_id);
        return;
    }
    if (field_member(r, body, "map").value) {
        field_fail(r, &id, "and `map` are both given. Keep one.");
    }
    const char *text = read_map_reference(r, &id);
    memcpy(parsed->map_id, text, strlen(text) + 1);
}

static void parse(reader *r, void *argument) {
    parsing *job = argument;
    field body = document_parse(r, job->body, job->length);
    field_expect_members(r, &body, FIELDS_OF_TASK[job->task]);
    r->kept = scope_open(r->scratch);
    plan_request *parsed = NEW(r->kept, plan_request, 1);
    *parsed = (plan_request){.request = TETHER_REQUEST_INIT, .memory = r->kept};
    parsed->finder = r->finder = job->finder;
    r->system = job->first ? &job->first->site->system : NULL;
    r->runs = NEW_ZEROED(r->scratch, shape_runs, 1);
    parsed->request.task = job->task;
    parsed->request.explain_refusals = true;
    read_robot(r, &body, &parsed->request);
    read_search(r, &body, &parsed->request);
    read_rules(r, &body, &parsed->request);
    read_path_options(r, &body, &parsed->request);
    read_task(r, &body, parsed);
    field obstacles = field_member(r, &body, "obstacles");
    parsed->request.obstacles = read_shapes(r, &obstacles, &parsed->request.obstacle_count);
    field zones = field_member(r, &body, "keep_out");
    parsed->request.keep_out = read_shapes(r, &zones, &parsed->request.keep_out_count);
    parsed->has_geojson_shapes = r->runs->all.count > 0;
    if (job->first) {
        parsed->site = job->first->site;
        memcpy(parsed->map_id, job->first->map_id, sizeof parsed->map_id);
        settle_on_site(r, parsed);
    } else {
        read_map(r, &body, parsed);
    }
    scope_detach(r->kept);
    job->parsed = parsed;
}

plan_request *plan_request_parse(const map_finder *finder, tether_task task, const char *body,
                                 size_t length, const input_limits *limits, problem *failure) {
    parsing job = {finder, task, body, length, NULL, NULL};
    reader_run(parse, &job, limits, failure);
    return job.parsed;
}

bool plan_request_on_site(plan_request **parsed, const site *place, const char *body, size_t length,
                          const input_limits *limits, problem *failure) {
    plan_request *first = *parsed;
    first->site = place;
    if (!place->is_geojson && !first->has_geojson_shapes) {
        return true;
    }
    parsing job = {first->finder, first->request.task, body, length, first, NULL};
    if (!reader_run(parse, &job, limits, failure)) {
        return false;
    }
    plan_request_free(first);
    *parsed = job.parsed;
    return true;
}

void plan_request_free(plan_request *parsed) {
    if (parsed) {
        scope_close(parsed->memory);
    }
}
