#include "scene.h"

#include "json/syntax/writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const tether_point boundary[] = {
    {0, 0}, {SCENE_SIDE, 0}, {SCENE_SIDE, SCENE_SIDE}, {0, SCENE_SIDE}};

static unsigned pick(fuzz_scene *scene, unsigned choices) {
    if (scene->left == 0) {
        return 0;
    }
    scene->left--;
    return *scene->data++ % choices;
}

/* Corners are on whole numbers, and places on halves. */
static tether_point pick_point(fuzz_scene *scene, unsigned per_unit) {
    double x = pick(scene, SCENE_SIDE * per_unit + 1);
    double y = pick(scene, SCENE_SIDE * per_unit + 1);
    return (tether_point){x / per_unit, y / per_unit};
}

static tether_line pick_places(fuzz_scene *scene, tether_point *points, size_t least) {
    size_t count = least + pick(scene, (unsigned)(SCENE_POINTS - least) + 1);
    for (size_t i = 0; i < count; i++) {
        points[i] = pick_point(scene, 2);
    }
    return (tether_line){points, count};
}

static tether_line pick_obstacle(fuzz_scene *scene, tether_point *corners) {
    if (pick(scene, 2)) {
        size_t count = 3 + pick(scene, SCENE_POINTS - 2);
        for (size_t i = 0; i < count; i++) {
            corners[i] = pick_point(scene, 1);
        }
        return (tether_line){corners, count};
    }
    corners[0] = pick_point(scene, 1);
    corners[2].x = corners[0].x + 1 + pick(scene, 4);
    corners[2].y = corners[0].y + 1 + pick(scene, 4);
    corners[1] = (tether_point){corners[2].x, corners[0].y};
    corners[3] = (tether_point){corners[0].x, corners[2].y};
    return (tether_line){corners, 4};
}

static void pick_map(fuzz_scene *scene) {
    if (pick(scene, 2)) {
        for (size_t cell = 0; cell < (size_t)SCENE_SIDE * SCENE_SIDE; cell++) {
            scene->rows[cell / SCENE_SIDE][cell % SCENE_SIDE] = '.';
        }
        for (unsigned solid = pick(scene, 32); solid > 0; solid--) {
            unsigned cell = pick(scene, SCENE_SIDE * SCENE_SIDE);
            scene->rows[cell / SCENE_SIDE][cell % SCENE_SIDE] = '#';
        }
        return;
    }
    scene->obstacle_count = pick(scene, SCENE_OBSTACLES + 1);
    for (size_t i = 0; i < scene->obstacle_count; i++) {
        scene->obstacles[i] = pick_obstacle(scene, scene->corners[i]);
    }
}

static tether_pose pick_pose(fuzz_scene *scene, tether_pose_kind kind, tether_point *points) {
    tether_pose pose = {kind, .tether = pick_places(scene, points, 2)};
    pose.position = points[1];
    points[0] = scene->request.anchor;
    /* As a robot would have measured it. */
    static const double noises[] = {0, 0, 0.001, 0.1};
    double noise = noises[pick(scene, sizeof noises / sizeof *noises)];
    for (size_t i = 0; i < pose.tether.count && noise > 0; i++) {
        points[i].x += noise * (pick(scene, 5) - 2.0);
        points[i].y += noise * (pick(scene, 5) - 2.0);
    }
    return pose;
}

/* A protected ring, and then a point that may be a corner of the map. */
static void pick_rules(fuzz_scene *scene) {
    static const double wraps[] = {-1, -1, 0, 0.4, M_PI / 2, 2, M_PI, 7};
    static const double twists[] = {-1, M_PI, 4, 7};
    tether_request *request = &scene->request;
    request->wrap_limit = wraps[pick(scene, sizeof wraps / sizeof *wraps)];
    request->twist_limit = twists[pick(scene, sizeof twists / sizeof *twists)];
    scene->twist = pick(scene, 25) - 12.0;
    request->twist = scene->twist > -12 ? &scene->twist : NULL;
    request->protected_shapes = scene->protected_shapes;
    request->protected_count = pick(scene, 4) % 3;
    scene->protected_shapes[0] =
        (tether_shape){TETHER_SHAPE_RING, .points = pick_obstacle(scene, scene->protected_corners)};
    scene->protected_shapes[1] =
        (tether_shape){TETHER_SHAPE_CIRCLE, .center = pick_point(scene, 1)};
}

void scene_read(fuzz_scene *scene, const uint8_t *data, size_t size) {
    static const double radii[] = {0, 0, 0, 0.25, 0.5, 0.3, 0.6, 1};
    static const double snaps[] = {-1, -1, 0.3, 1, 3}, clearances[] = {0, 0, 0.4, 1, 1e300};
    *scene = (fuzz_scene){data, size, .request = TETHER_REQUEST_INIT};
    tether_request *request = &scene->request;
    request->task = pick(scene, TETHER_TASK_OUTLINE);
    request->robot_radius = radii[pick(scene, sizeof radii / sizeof *radii)];
    request->tether_length = 0.5 + pick(scene, 80) / 2.0;
    request->allow_self_crossing = pick(scene, 3) < 2;
    request->finish = pick(scene, 4);
    request->skip_unreachable = pick(scene, 2) && request->task != TETHER_TASK_TP;
    request->snap = snaps[pick(scene, sizeof snaps / sizeof *snaps)];
    request->explain_refusals = true;
    request->limit = 20;
    request->time_limit_ms = 10;
    request->anchor = pick_point(scene, 2);
    pick_map(scene);
    size_t goal_count = pick_places(scene, scene->goals, 1).count;
    request->goals = scene->goals;
    request->goal_count = request->task == TETHER_TASK_TP ? 1 : goal_count;
    request->start = pick_pose(scene, pick(scene, 3), scene->start);
    request->target = pick_pose(scene, 1 + pick(scene, 2), scene->target);
    request->path = pick_places(scene, scene->path, 2);
    scene->path[0] = request->anchor;
    request->preferred_clearance = clearances[pick(scene, sizeof clearances / sizeof *clearances)];
    request->tolerance = pick(scene, 4) == 3 ? request->robot_radius : -1;
    request->spacing = pick(scene, 3) * 0.4;
    pick_rules(scene);
}

tether_map *scene_map(const fuzz_scene *scene, tether_error *error) {
    if (!scene->rows[0][0]) {
        return tether_map_from_polygons((tether_line){boundary, 4}, scene->obstacles,
                                        scene->obstacle_count, NULL, error);
    }
    const char *rows[SCENE_SIDE];
    for (size_t i = 0; i < SCENE_SIDE; i++) {
        rows[i] = scene->rows[i];
    }
    return tether_map_from_rows(rows, SCENE_SIDE, NULL, error);
}

static void write_map(json_writer *w, const fuzz_scene *scene) {
    bool is_grid = scene->rows[0][0];
    json_open(w, "map", '{');
    if (!is_grid) {
        json_line(w, "boundary", (tether_line){boundary, 4});
    }
    json_open(w, is_grid ? "rows" : "obstacles", '[');
    for (size_t i = 0; is_grid && i < SCENE_SIDE; i++) {
        json_string(w, NULL, scene->rows[i]);
    }
    for (size_t i = 0; i < scene->obstacle_count; i++) {
        json_line(w, NULL, scene->obstacles[i]);
    }
    json_close(w, ']');
    json_close(w, '}');
}

static void write_pose(json_writer *w, const char *key, tether_pose pose) {
    if (pose.kind == TETHER_POSE_POINT) {
        json_point(w, key, pose.position);
    } else if (pose.kind == TETHER_POSE_TETHER) {
        json_open(w, key, '{');
        json_line(w, "tether", pose.tether);
        json_close(w, '}');
    }
}

static void write_task(json_writer *w, const tether_request *request) {
    static const char *const finishes[] = {"home", "start", "last_goal"};
    tether_task task = request->task;
    bool is_tour = task == TETHER_TASK_TMV || task == TETHER_TASK_TTSP;
    if (task <= TETHER_TASK_TR) {
        json_number(w, "preferred_clearance", request->preferred_clearance);
    }
    if (task <= TETHER_TASK_TR && request->spacing > 0) {
        json_number(w, "spacing", request->spacing);
    }
    if (is_tour && request->finish == TETHER_FINISH_TARGET) {
        write_pose(w, "finish", request->target);
    } else if (is_tour) {
        json_string(w, "finish", finishes[request->finish]);
    }
    if (is_tour) {
        json_string(w, "on_unreachable", request->skip_unreachable ? "skip" : "fail");
    }
    if (is_tour || task == TETHER_TASK_CONFIGURATIONS) {
        json_line(w, "goals", (tether_line){request->goals, request->goal_count});
    } else if (task == TETHER_TASK_TP) {
        json_point(w, "goal", request->goals[0]);
    } else if (task == TETHER_TASK_TR) {
        write_pose(w, "target", request->target);
    } else if (task == TETHER_TASK_CHECK) {
        json_line(w, "path", request->path);
    }
}

static void write_rules(json_writer *w, const tether_request *request) {
    if (request->wrap_limit >= 0) {
        json_exact(w, "wrap_limit", request->wrap_limit);
    }
    if (request->twist_limit >= 0) {
        json_exact(w, "twist_limit", request->twist_limit);
    }
    if (request->twist) {
        json_number(w, "twist", *request->twist);
    }
    json_open(w, "protected", '[');
    if (request->protected_count > 0) {
        json_line(w, NULL, request->protected_shapes[0].points);
    }
    if (request->protected_count > 1) {
        json_open(w, NULL, '{');
        json_point(w, "center", request->protected_shapes[1].center);
        json_number(w, "radius", 0);
        json_close(w, '}');
    }
    json_close(w, ']');
}

void scene_print(const fuzz_scene *scene) {
    static const char *const paths[] = {"tp",    "tmv",  "ttsp", "tr", "configurations",
                                        "check", "reach"};
    const tether_request *request = &scene->request;
    json_writer w = {.decimals = 3};
    json_open(&w, NULL, '{');
    write_map(&w, scene);
    json_point(&w, "anchor", request->anchor);
    json_number(&w, "tether_length", request->tether_length);
    json_number(&w, "robot_radius", request->robot_radius);
    if (request->tolerance > 0) {
        json_number(&w, "tolerance", request->tolerance);
    }
    if (request->snap >= 0) {
        json_number(&w, "snap", request->snap);
    }
    json_bool(&w, "allow_self_crossing", request->allow_self_crossing);
    json_number(&w, "time_limit_ms", request->time_limit_ms);
    write_pose(&w, "start", request->start);
    write_rules(&w, request);
    write_task(&w, request);
    json_close(&w, '}');
    json_text text = json_finish(&w);
    (void)fprintf(stderr, "POST /%s %s", paths[request->task], text.bytes);
    free(text.bytes);
}
