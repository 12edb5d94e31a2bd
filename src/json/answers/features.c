#include "json/answers/features.h"

#include "json/answers/answer_parts.h"
#include "json/syntax/crs.h"

#include <string.h>

/* Without a `crs`, a reader would take the map's own coordinates for degrees. */
static const char LOCAL_CRS[] = "LOCAL_CS[\"map\",UNIT[\"metre\",1]]";

static void open_geometry(json_writer *w, const char *type) {
    json_open(w, NULL, '{');
    json_string(w, "type", "Feature");
    json_open(w, "geometry", '{');
    json_string(w, "type", type);
}

static void open_properties(json_writer *w, const char *kind) {
    json_close(w, '}');
    json_open(w, "properties", '{');
    json_string(w, "kind", kind);
}

static void close_feature(json_writer *w) {
    json_close(w, '}');
    json_close(w, '}');
}

static void write_positions(json_writer *w, const char *key, tether_line line, bool repeats_first) {
    json_open(w, key, '[');
    for (size_t i = 0; i < line.count; i++) {
        json_point(w, NULL, line.points[i]);
    }
    if (repeats_first && line.count > 0) {
        json_point(w, NULL, line.points[0]);
    }
    json_close(w, ']');
}

/* Each of these leaves the feature's properties open. */

static void open_point(json_writer *w, const char *kind, tether_point point) {
    open_geometry(w, "Point");
    json_point(w, "coordinates", point);
    open_properties(w, kind);
}

static void open_line(json_writer *w, const char *kind, tether_line line) {
    open_geometry(w, "LineString");
    write_positions(w, "coordinates", line, line.count == 1);
    open_properties(w, kind);
}

static void open_polygon(json_writer *w, const char *kind, const tether_polygon *polygon) {
    open_geometry(w, "Polygon");
    json_open(w, "coordinates", '[');
    write_positions(w, NULL, polygon->boundary, true);
    for (size_t i = 0; i < polygon->hole_count; i++) {
        write_positions(w, NULL, polygon->holes[i], true);
    }
    json_close(w, ']');
    open_properties(w, kind);
}

/* Not `id`, which GDAL would take for the feature's own. */
static void write_goal(json_writer *w, const plan_request *parsed, size_t goal, bool is_last) {
    goal = is_last && parsed->goal_is_home ? 0 : goal;
    if (goal != TETHER_NO_GOAL) {
        json_count(w, "goal", goal);
        write_goal_id(w, "goal_id", &parsed->goal_ids[goal]);
    } else if (is_last) {
        write_goal_id(w, "goal_id", &parsed->target_id);
    }
}

static void write_path(json_writer *w, const tether_result *result) {
    open_line(w, "path", result->path);
    json_number(w, "length", result->length);
    json_bool(w, "optimal", result->optimal);
    json_number(w, "lower_bound", result->lower_bound);
    json_number(w, "max_paid_out", result->max_paid_out);
    json_fixed(w, "max_wrap", result->max_wrap, ANGLE_DECIMALS);
    if (result->coverage) {
        json_number(w, "region", result->coverage->region);
        json_number(w, "reachable", result->coverage->reachable);
        json_number(w, "covered", result->coverage->covered);
        json_fixed(w, "turning", result->coverage->turning, ANGLE_DECIMALS);
    }
    close_feature(w);
}

static void write_leg(json_writer *w, const plan_request *parsed, const tether_result *result,
                      size_t index) {
    const tether_leg *leg = result->legs[index];
    bool is_last = index + 1 == result->leg_count;
    open_line(w, "leg", leg->path);
    json_count(w, "index", index);
    write_goal(w, parsed, leg->goal, is_last);
    json_number(w, "length", leg->length);
    if (result->coverage) {
        json_bool(w, "working", leg->working);
    }
    close_feature(w);
    if (leg->goal != TETHER_NO_GOAL) {
        open_point(w, "stop", leg->end->position);
        json_count(w, "index", index);
        write_goal(w, parsed, leg->goal, is_last);
        json_number(w, "paid_out", leg->end->paid_out);
        close_feature(w);
    }
}

static void write_pose(json_writer *w, const plan_request *parsed, const tether_result *result,
                       size_t index) {
    const tether_waypoint *pose = result->poses[index];
    open_point(w, "pose", pose->position);
    json_count(w, "index", index);
    write_goal(w, parsed, pose->goal, index + 1 == result->pose_count);
    write_pose_members(w, result, pose);
    close_feature(w);
}

static void write_missed(json_writer *w, const tether_polygon *polygons, size_t count,
                         const char *reason) {
    for (size_t i = 0; i < count; i++) {
        open_polygon(w, "missed", &polygons[i]);
        json_string(w, "reason", reason);
        close_feature(w);
    }
}

static void write_plan(json_writer *w, const plan_request *parsed, const tether_result *result) {
    write_path(w, result);
    for (size_t i = 0; i < result->leg_count; i++) {
        write_leg(w, parsed, result, i);
    }
    open_line(w, "tether", result->end->tether);
    json_number(w, "paid_out", result->end->paid_out);
    json_fixed(w, "wrap", result->end->wrap, ANGLE_DECIMALS);
    json_bool(w, "self_crossing", result->end->self_crossing);
    close_feature(w);
    for (size_t i = 0; i < result->pose_count; i++) {
        write_pose(w, parsed, result, i);
    }
    const tether_coverage *coverage = result->coverage;
    if (coverage) {
        write_missed(w, coverage->out_of_reach, coverage->out_of_reach_count, "out_of_reach");
        write_missed(w, coverage->left, coverage->left_count, "left");
    }
}

void write_features(json_writer *w, const plan_request *parsed, const tether_result *result) {
    json_string(w, "type", "FeatureCollection");
    if (!w->plane) {
        const char *name = parsed->site->system.crs;
        json_open(w, "crs", '{');
        json_string(w, "type", "name");
        json_open(w, "properties", '{');
        json_string(w, "name",
                    name && (crs_epsg_code(name) || strchr(name, '[')) ? name : LOCAL_CRS);
        json_close(w, '}');
        json_close(w, '}');
    }
    /* A line that jumped from 180 to -180 would be drawn around the world. */
    w->runs_past_date_line = true;
    json_open(w, "features", '[');
    if (parsed->request.task != TETHER_TASK_REACH) {
        write_plan(w, parsed, result);
    }
    for (size_t i = 0; i < result->polygon_count; i++) {
        open_polygon(w, "reach", &result->polygons[i]);
        json_bool(w, "proven", !result->unproven);
        close_feature(w);
    }
    json_close(w, ']');
    w->runs_past_date_line = false;
}
