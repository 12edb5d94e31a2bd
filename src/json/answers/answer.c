#include "json/answers/answer.h"

#include "json/answers/answer_parts.h"
#include "json/answers/features.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_state(json_writer *w, const char *key, const tether_state *state) {
    json_open(w, key, '{');
    json_point(w, "position", state->position);
    json_line(w, "tether", state->tether);
    json_number(w, "paid_out", state->paid_out);
    json_fixed(w, "wrap", state->wrap, ANGLE_DECIMALS);
    json_bool(w, "self_crossing", state->self_crossing);
    json_close(w, '}');
}

/* The members that say which goal an object is about. */
static void write_goal(json_writer *w, const plan_request *parsed, size_t goal) {
    if (goal == TETHER_NO_GOAL) {
        json_null(w, "goal");
        return;
    }
    json_count(w, "goal", goal);
    write_goal_id(w, "id", &parsed->goal_ids[goal]);
}

/* To the client, home is the one goal of its request. */
static size_t leg_goal(const plan_request *parsed, const tether_leg *leg) {
    return parsed->goal_is_home ? 0 : leg->goal;
}

/* So that the printed length is enough. An excess of `noise` last digits is not rounded up. */
static double round_up(const json_writer *w, double length, double noise) {
    double scale = pow(10, w->decimals);
    return ceil(length * scale - noise) / scale;
}

static void write_skipped(json_writer *w, const char *key, const plan_request *parsed,
                          const tether_result *result) {
    json_open(w, key, '[');
    for (size_t i = 0; i < result->skipped_count; i++) {
        const tether_skipped *skipped = result->skipped[i];
        json_open(w, NULL, '{');
        write_goal(w, parsed, skipped->goal);
        json_string(w, "reason", tether_reason_name(skipped->reason));
        if (skipped->required_tether_length > 0) {
            /* The planner allows for rounding, so 14 need not become 14.00000001. */
            json_number(w, "required_tether_length",
                        round_up(w, skipped->required_tether_length, 1e-4));
        }
        if (skipped->required_wrap_limit > 0) {
            double scale = pow(10, ANGLE_DECIMALS);
            json_fixed(w, "required_wrap_limit", ceil(skipped->required_wrap_limit * scale) / scale,
                       ANGLE_DECIMALS);
        }
        if (skipped->reason == TETHER_REASON_TETHER_TOO_SHORT ||
            skipped->reason == TETHER_REASON_CABLE_NOT_ALLOWED ||
            skipped->reason == TETHER_REASON_TOO_MUCH_WRAP ||
            skipped->reason == TETHER_REASON_SELF_CROSSING ||
            skipped->reason == TETHER_REASON_KEPT_OUT) {
            json_bool(w, "proven", !skipped->unproven);
        }
        if (skipped->sufficient_tolerance > 0) {
            /* In full, since rounding it up could close the way again. */
            json_exact(w, "sufficient_tolerance", skipped->sufficient_tolerance);
        }
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_legs(json_writer *w, const plan_request *parsed, const tether_result *result) {
    json_open(w, "order", '[');
    for (size_t i = 0; i < result->leg_count; i++) {
        size_t goal = leg_goal(parsed, result->legs[i]);
        if (goal != TETHER_NO_GOAL) {
            json_count(w, NULL, goal);
        }
    }
    json_close(w, ']');
    json_open(w, "legs", '[');
    for (size_t i = 0; i < result->leg_count; i++) {
        const tether_leg *leg = result->legs[i];
        json_open(w, NULL, '{');
        write_goal(w, parsed, leg_goal(parsed, leg));
        if (i + 1 == result->leg_count) {
            write_goal_id(w, "id", &parsed->target_id);
        }
        if (result->coverage) {
            json_bool(w, "working", leg->working);
        }
        json_number(w, "length", leg->length);
        json_line(w, "path", leg->path);
        write_state(w, "end", leg->end);
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_poses(json_writer *w, const plan_request *parsed, const tether_result *result) {
    json_open(w, "poses", '[');
    for (size_t i = 0; i < result->pose_count; i++) {
        const tether_waypoint *pose = result->poses[i];
        json_open(w, NULL, '{');
        json_xy(w, pose->position);
        write_pose_members(w, result, pose);
        bool is_last = i + 1 == result->pose_count;
        size_t goal = is_last && parsed->goal_is_home ? 0 : pose->goal;
        if (goal != TETHER_NO_GOAL) {
            write_goal(w, parsed, goal);
        } else if (is_last) {
            write_goal_id(w, "id", &parsed->target_id);
        }
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_plan(json_writer *w, const plan_request *parsed, const tether_result *result) {
    json_number(w, "length", result->length);
    json_bool(w, "optimal", result->optimal);
    json_number(w, "lower_bound", result->lower_bound);
    json_number(w, "max_paid_out", result->max_paid_out);
    json_fixed(w, "max_wrap", result->max_wrap, ANGLE_DECIMALS);
    json_line(w, "path", result->path);
    write_state(w, "start", result->start);
    write_state(w, "end", result->end);
    write_legs(w, parsed, result);
    write_skipped(w, "skipped", parsed, result);
    if (result->coverage) {
        write_coverage(w, result->coverage);
    }
    if (parsed->request.spacing > 0) {
        write_poses(w, parsed, result);
    }
}

static void write_configurations(json_writer *w, const plan_request *parsed,
                                 const tether_result *result) {
    json_open(w, "goals", '[');
    for (size_t i = 0; i < result->goal_count; i++) {
        const tether_goal_states *goal = result->goals[i];
        json_open(w, NULL, '{');
        write_goal(w, parsed, i);
        json_count(w, "count", goal->count);
        json_bool(w, "complete", goal->complete);
        json_open(w, "configurations", '[');
        for (size_t k = 0; k < goal->state_count; k++) {
            write_state(w, NULL, goal->states[k]);
        }
        json_close(w, ']');
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_check(json_writer *w, const tether_result *result) {
    json_bool(w, "valid", result->violation == TETHER_REASON_NONE);
    json_number(w, "length", result->length);
    json_number(w, "max_paid_out", result->max_paid_out);
    json_fixed(w, "max_wrap", result->max_wrap, ANGLE_DECIMALS);
    write_state(w, "start", result->start);
    write_state(w, "end", result->end);
    if (result->violation == TETHER_REASON_NONE) {
        json_null(w, "violation");
        return;
    }
    json_open(w, "violation", '{');
    json_string(w, "reason", tether_reason_name(result->violation));
    json_point(w, "position", result->violation_position);
    json_count(w, "index", result->violation_index);
    json_close(w, '}');
}

static void write_stats(json_writer *w, const tether_stats *stats) {
    json_open(w, "stats", '{');
    json_open(w, "cache", '{');
    json_string(w, "map", stats->map_cache_hit ? "hit" : "miss");
    json_count(w, "goal_hits", stats->goal_hits);
    json_count(w, "goal_misses", stats->goal_misses);
    json_close(w, '}');
    json_open(w, "configurations", '[');
    for (size_t i = 0; i < stats->configuration_count; i++) {
        json_count(w, NULL, stats->configurations[i]);
    }
    json_close(w, ']');
    json_count(w, "ups", stats->ups);
    json_open(w, "ms", '{');
    json_fixed(w, "map", stats->map_ms, 4);
    json_fixed(w, "configurations", stats->configurations_ms, 4);
    json_fixed(w, "ups", stats->ups_ms, 4);
    json_fixed(w, "solve", stats->solve_ms, 4);
    json_fixed(w, "total", stats->total_ms, 4);
    json_close(w, '}');
    json_close(w, '}');
}

static json_text finish_answer(json_writer *w, const plan_request *parsed, const tether_map *map,
                               const tether_result *result) {
    write_warnings(w, map, parsed->site, result, &parsed->terms);
    json_string(w, "map_id", parsed->map_id);
    write_stats(w, result->stats);
    json_close(w, '}');
    return json_finish(w);
}

json_text answer_write_geojson(const plan_request *parsed, const tether_result *result) {
    json_writer w = {.plane = site_plane(parsed->site)};
    json_set_precision(&w, result->precision);
    json_open(&w, NULL, '{');
    write_features(&w, parsed, result);
    if (parsed->request.task != TETHER_TASK_REACH) {
        write_skipped(&w, "skipped", parsed, result);
    }
    return finish_answer(&w, parsed, parsed->site->map, result);
}

json_text answer_write(const plan_request *parsed, const tether_map *map,
                       const tether_result *result) {
    json_writer w = {.plane = site_plane(parsed->site)};
    json_set_precision(&w, result->precision);
    json_open(&w, NULL, '{');
    switch (parsed->request.task) {
    case TETHER_TASK_CONFIGURATIONS:
        write_configurations(&w, parsed, result);
        break;
    case TETHER_TASK_CHECK:
        write_check(&w, result);
        break;
    case TETHER_TASK_REACH:
        write_polygons(&w, "polygons", result);
        json_bool(&w, "proven", !result->unproven);
        break;
    default:
        write_plan(&w, parsed, result);
    }
    return finish_answer(&w, parsed, map, result);
}

/* If the error's field begins with `from`, the pointer begins with `to` instead. */
static void rename_field(problem *failure, const tether_error *error, const char *from,
                         const char *to) {
    if (strncmp(error->field, from, strlen(from)) == 0) {
        (void)snprintf(failure->pointer, sizeof failure->pointer, "%s%s", to,
                       error->field + strlen(from));
    }
}

void problem_from_solve(problem *failure, const plan_request *parsed, const tether_error *error) {
    tether_error worded = {.status = error->status};
    reword(&parsed->terms, error->field, worded.field, sizeof worded.field);
    reword(&parsed->terms, error->detail, worded.detail, sizeof worded.detail);
    problem_from_error(failure, &worded, "");
    if (parsed->request.finish == TETHER_FINISH_TARGET) {
        rename_field(failure, error, "/target", "/finish");
    }
    if (parsed->goal_is_home) {
        rename_field(failure, error, "/target", "/goal");
    }
    if (parsed->path_is_message) {
        rename_field(failure, error, "/path/", "/path/poses/");
    }
    if (error->status == TETHER_TOO_LARGE && strcmp(error->field, "/spacing") == 0) {
        problem_set(failure, PROBLEM_TOO_LARGE, error->field, "%s The limit's flag is --max-poses.",
                    error->detail);
    }
    if (error->status == TETHER_TOO_LARGE && strcmp(error->field, "/width") == 0) {
        problem_set(failure, PROBLEM_TOO_LARGE, error->field,
                    "%s The limit's flag is --max-swaths.", error->detail);
    }
}

static void write_explanation(json_writer *w, const plan_request *parsed, const problem *failure,
                              const tether_result *result) {
    json_set_precision(w, result->precision);
    if (failure->code == PROBLEM_UNREACHABLE) {
        write_skipped(w, "goals", parsed, result);
    }
    if (result->refused_at) {
        json_point(w, "position", *result->refused_at);
    }
    if (result->sufficient_snap > 0) {
        json_number(w, "sufficient_snap", round_up(w, result->sufficient_snap, 0));
    }
    if (result->gap_width > 0) {
        json_number(w, "gap_width", result->gap_width);
    }
    if (result->sufficient_robot_radius > 0) {
        json_number(w, "sufficient_robot_radius", result->sufficient_robot_radius);
    }
}

/* For a point that was refused as it was read. Only a goal's is listed, as by the planner. */
static void write_misplaced_goal(json_writer *w, const plan_request *parsed,
                                 const problem *failure) {
    const char *pointer = failure->pointer;
    bool is_in_list = strncmp(pointer, "/goals/", strlen("/goals/")) == 0;
    tether_skipped goal = {.goal = is_in_list ? strtoul(pointer + strlen("/goals/"), NULL, 10) : 0,
                           .reason = TETHER_REASON_OUTSIDE_MAP};
    tether_result refused = {.skipped = (const tether_skipped *const[]){&goal},
                             .skipped_count = strncmp(pointer, "/goal", strlen("/goal")) == 0};
    write_skipped(w, "goals", parsed, &refused);
}

json_text answer_write_refusal(const plan_request *parsed, const tether_map *map,
                               const problem *failure, const tether_result *result) {
    json_writer w = {.plane = site_plane(parsed->site)};
    problem_begin(&w, failure);
    if (result) {
        write_explanation(&w, parsed, failure, result);
    } else if (failure->code == PROBLEM_UNREACHABLE) {
        write_misplaced_goal(&w, parsed, failure);
    }
    write_warnings(&w, map, parsed->site, result, &parsed->terms);
    json_close(&w, '}');
    return json_finish(&w);
}
