/* Shortest paths for a disc robot on a taut cable of fixed length.
 *
 * Lengths are in the map's unit, angles in radians. Inputs are borrowed for the call only.
 * Maps are immutable and caches lock themselves, so threads may share both.
 *
 * Structs grow at their end. Start inputs from their *_INIT macro, which records the size that
 * the program was compiled with. Outputs are allocated by the library and reached by pointer. */
#ifndef TETHER_H
#define TETHER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TETHER_VERSION "1.2.0"

typedef struct tether_point {
    double x, y;
} tether_point;

typedef struct tether_line {
    const tether_point *points;
    size_t count;
} tether_line;

/* The boundary runs counter-clockwise, holes clockwise; no ring repeats its first point. */
typedef struct tether_polygon {
    tether_line boundary;
    const tether_line *holes;
    size_t hole_count;
} tether_polygon;

typedef enum tether_shape_kind {
    TETHER_SHAPE_RING,    /* `points` enclose what is solid; two of them make a wall */
    TETHER_SHAPE_LINE,    /* `points` are an open wall without thickness */
    TETHER_SHAPE_CIRCLE,  /* becomes a polygon around it; the radius may be 0 */
    TETHER_SHAPE_POLYGON, /* `points` are a ring, and then each hole after a point of NaNs */
    TETHER_SHAPE_POINTS,  /* a disc of `radius` at each, thickened by up to that or the tolerance */
    TETHER_SHAPE_GRID     /* from tether_shape_of_grid() */
} tether_shape_kind;

/* An obstacle, or a part of a region. */
typedef struct tether_shape {
    tether_shape_kind kind;
    tether_line points;
    tether_point center;
    double radius;
} tether_shape;

/* ---- Errors and warnings ---- */

#define TETHER_STATUSES(X)                                                                         \
    X(OK, "ok", "Success")                                                                         \
    X(INVALID_REQUEST, "invalid_request", "The request is not valid")                              \
    X(INVALID_MAP, "invalid_map", "The map is not valid")                                          \
    X(TOO_LARGE, "too_large", "A limit is exceeded")                                               \
    X(ANCHOR_BLOCKED, "anchor_blocked", "The anchor is blocked")                                   \
    X(START_BLOCKED, "start_blocked", "The start is blocked")                                      \
    X(INVALID_TETHER, "invalid_tether", "The cable cannot lie this way")                           \
    X(UNREACHABLE, "unreachable", "A goal cannot be reached")                                      \
    X(TIME_LIMIT, "time_limit", "No valid plan was found in time")                                 \
    X(CANCELLED, "cancelled", "The caller cancelled the request")                                  \
    X(OUT_OF_MEMORY, "out_of_memory", "Memory ran out")                                            \
    X(INTERNAL, "internal_error", "The planner failed")                                            \
    X(CABLE_TRAPPED, "cable_trapped", "The cable lies where the robot cannot follow it")

typedef enum tether_status {
#define TETHER_STATUS_ENUM(id, name, title) TETHER_##id,
    TETHER_STATUSES(TETHER_STATUS_ENUM)
#undef TETHER_STATUS_ENUM
} tether_status;

const char *tether_status_name(tether_status status);
const char *tether_status_title(tether_status status);

/* Every call that takes one accepts NULL. */
typedef struct tether_error {
    tether_status status;
    char field[64];   /* the input at fault, like "/goals/2" or "/obstacles/0"; may be empty */
    char detail[444]; /* what is wrong and what to change */
} tether_error;

typedef struct tether_warning {
    const char *code;
    const char *detail;
} tether_warning;

/* ---- Maps ---- */

typedef struct tether_map tether_map;

/* Zero for max_cells or max_vertices means no limit. Polygon maps use max_vertices alone. */
typedef struct tether_map_options {
    size_t size;
    double resolution;   /* the side of a cell */
    tether_point origin; /* the outer corner of the bottom-left cell */
    double yaw;          /* turns the grid about the origin */
    double occupied_thresh, free_thresh;
    bool negate;
    bool raw; /* image bytes are OccupancyGrid values */
    bool unknown_is_free;
    size_t max_cells;    /* checked before an image is inflated */
    size_t max_vertices; /* of the polygons, or of a grid's traced outlines */
} tether_map_options;

#define TETHER_MAP_OPTIONS_INIT                                                                    \
    {                                                                                              \
        .size = sizeof(tether_map_options), .resolution = 1, .occupied_thresh = 0.65,              \
        .free_thresh = 0.196                                                                       \
    }

/* Each returns NULL on failure. NULL options mean the defaults. */

/* Rings may wind either way and be open or closed; obstacles may overlap, touch and stick out. */
tether_map *tether_map_from_polygons(tether_line boundary, const tether_line *obstacles,
                                     size_t obstacle_count, const tether_map_options *options,
                                     tether_error *error);
/* The same, with lines and circles among the obstacles. */
tether_map *tether_map_from_shapes(tether_line boundary, const tether_shape *obstacles,
                                   size_t obstacle_count, const tether_map_options *options,
                                   tether_error *error);
/* The floor is the union of rings and polygons. Two of them are joined where a corner of one is
 * within `gap` of the other's edge: it says how well corners are known, and may be 0. */
tether_map *tether_map_from_areas(const tether_shape *areas, size_t area_count, double gap,
                                  const tether_shape *obstacles, size_t obstacle_count,
                                  const tether_map_options *options, tether_error *error);
/* The bytes of a PGM, PNG or BMP file, read as the ROS map server does. */
tether_map *tether_map_from_image(const void *bytes, size_t length,
                                  const tether_map_options *options, tether_error *error);
/* nav_msgs/OccupancyGrid data: bottom row first, -1 unknown, 0 to 100 occupancy. */
tether_map *tether_map_from_occupancy(const int8_t *data, size_t width, size_t height,
                                      const tether_map_options *options, tether_error *error);
/* Text, top row first; '.', ' ' and '0' are free. */
tether_map *tether_map_from_rows(const char *const *rows, size_t row_count,
                                 const tether_map_options *options, tether_error *error);
void tether_map_free(tether_map *map);

/* The occupied cells of a map that was made from a grid, for the shapes of a request. It borrows
 * the map. If it `is_reused`, the request's cache keeps what is prepared from it. */
tether_shape tether_shape_of_grid(const tether_map *map, bool is_reused);

typedef struct tether_map_info {
    tether_point min, max; /* the box around the boundary or the grid */
    size_t vertex_count;
    size_t bytes;
    const tether_warning *warnings;
    size_t warning_count;
    double resolution; /* the side of a grid's cell; 0 for polygons */
} tether_map_info;

/* Owned by the map. */
const tether_map_info *tether_map_describe(const tether_map *map);

/* ---- Caching ---- */

/* Keeps maps prepared for a radius, and each goal's cable states, within a memory budget. */
typedef struct tether_cache tether_cache;

tether_cache *tether_cache_new(size_t budget_bytes);
/* No call may still be using the cache. */
void tether_cache_free(tether_cache *cache);

/* ---- Requests ---- */

typedef enum tether_task {
    TETHER_TASK_TP,             /* to goals[0], the cable ending any admissible way */
    TETHER_TASK_TMV,            /* through the goals in the order given */
    TETHER_TASK_TTSP,           /* through the goals in the best order */
    TETHER_TASK_TR,             /* to the target state */
    TETHER_TASK_CONFIGURATIONS, /* the shortest states at each goal */
    TETHER_TASK_CHECK,          /* follow a given path */
    TETHER_TASK_REACH,          /* the region that the robot can get to */
    TETHER_TASK_OUTLINE,        /* the map's free space; of the task it reads only obstacles */
    TETHER_TASK_COVERAGE        /* sweep an area with a tool, and end as `finish` says */
} tether_task;

typedef enum tether_finish {
    TETHER_FINISH_HOME,
    TETHER_FINISH_START,
    TETHER_FINISH_LAST_GOAL,
    TETHER_FINISH_TARGET /* in the request's `target`; at a point, the cable may lie any way */
} tether_finish;

typedef enum tether_pose_kind {
    TETHER_POSE_HOME,
    TETHER_POSE_POINT, /* at `position`, the cable lying the shortest way */
    TETHER_POSE_TETHER /* `tether` runs from the anchor to the robot, and may be slack */
} tether_pose_kind;

typedef struct tether_pose {
    tether_pose_kind kind;
    tether_point position;
    tether_line tether;
} tether_pose;

/* Calls body(argument, i) once for each i below count, on any threads, and returns when all have
 * returned. The calling thread must take part, so that a full pool cannot deadlock. */
typedef void tether_parallel_for(void *context, size_t count, void (*body)(void *, size_t),
                                 void *argument);

typedef struct tether_request {
    size_t size;
    tether_task task;
    tether_point anchor;
    double tether_length;
    double robot_radius;
    double tolerance; /* negative: robot_radius / 20 */
    double snap;      /* negative: the tolerance */
    tether_pose start, target;
    const tether_point *goals;
    size_t goal_count; /* a tour with none goes straight to its finish */
    tether_finish finish;
    bool skip_unreachable;
    bool allow_self_crossing;
    bool start_from_path; /* a checked path that begins away from home starts there */
    size_t limit;         /* states for each goal of TETHER_TASK_CONFIGURATIONS */
    tether_line path;     /* for TETHER_TASK_CHECK */

    double time_limit_ms;
    size_t memory_limit; /* bytes of working memory for each thread of this request */

    /* All optional. `cancelled` is polled from every thread that works on the request. */
    tether_cache *cache;
    /* Above 0, the longest to wait for another thread that is preparing the same map. After that
     * the status is TETHER_TIME_LIMIT, and the error's field "/max_wait_ms". */
    double max_wait_ms;
    tether_parallel_for *parallel_for;
    bool (*cancelled)(void *context);
    void *context;

    const tether_shape *obstacles; /* solid for this request only */
    size_t obstacle_count;
    double preferred_clearance; /* of the robot's centre, where there is room and cable */
    double spacing;             /* above 0: the result has poses, at most this far apart */
    size_t max_poses;           /* 0: no limit */
    bool explain_refusals;      /* see tether_solve() */

    /* Which way to face, for the poses: at each goal, at the start, and at `target`. NULL or NaN
     * leaves it open. They do not change the path. */
    const double *goal_yaws, *start_yaw, *target_yaw;

    /* TETHER_TASK_COVERAGE. The tool is round, and centred on the robot. */
    double width;               /* its diameter */
    double overlap;             /* how much of that neighbouring swaths share */
    const tether_shape *region; /* none: all the floor */
    size_t region_count;
    const tether_line *covered; /* driven already, with the tool on */
    size_t covered_count;
    double min_share;    /* of what the tool can reach */
    const double *angle; /* of the swaths; NULL: the best in each room */
    double turn_cost;    /* the length that a radian of turning is worth; negative: the width */
    size_t edge_passes;  /* at least so many along walls and the region's border */
    size_t max_swaths;   /* 0: no limit */

    const tether_shape *keep_out; /* the robot stays out of these, and the cable passes over them */
    size_t keep_out_count;

    const tether_shape *protected_shapes; /* obstacles that the cable must never bend around */
    size_t protected_count;
    double wrap_limit;   /* of the cable's turning, all along a plan; negative: none */
    double twist_limit;  /* for the poses' turns; at least pi, or negative for none */
    const double *twist; /* at the start, or NULL */
} tether_request;

#define TETHER_REQUEST_INIT                                                                        \
    {                                                                                              \
        .size = sizeof(tether_request), .tolerance = -1, .snap = -1, .allow_self_crossing = true,  \
        .limit = 100, .time_limit_ms = 1000, .memory_limit = (size_t)1 << 30, .max_poses = 100000, \
        .min_share = 0.99, .turn_cost = -1, .max_swaths = 10000, .wrap_limit = -1,                 \
        .twist_limit = -1                                                                          \
    }

/* ---- Results ---- */

typedef struct tether_state {
    tether_point position;
    tether_line tether; /* taut, from the anchor to the robot */
    double paid_out;
    bool self_crossing;
    double wrap; /* the sum of the angles by which the cable turns */
} tether_state;

#define TETHER_NO_GOAL SIZE_MAX

typedef struct tether_leg {
    size_t goal; /* TETHER_NO_GOAL for the way back, and for a reconfiguration */
    double length;
    tether_line path;
    const tether_state *end;
    bool working; /* whether the tool of a coverage must be on */
} tether_leg;

typedef enum tether_reason {
    TETHER_REASON_NONE,
    TETHER_REASON_TETHER_TOO_SHORT,
    TETHER_REASON_OUTSIDE_MAP,
    TETHER_REASON_IN_OBSTACLE,
    TETHER_REASON_UNKNOWN_SPACE,
    TETHER_REASON_ROBOT_DOES_NOT_FIT,
    TETHER_REASON_DISCONNECTED,
    TETHER_REASON_COLLISION,     /* only as a violation */
    TETHER_REASON_SELF_CROSSING, /* at the end of a path, or at a goal if the cable is trapped */
    TETHER_REASON_KEPT_OUT,      /* in a keep_out zone, or behind them */
    TETHER_REASON_CABLE_NOT_ALLOWED, /* it would bend around a protected shape */
    TETHER_REASON_TOO_MUCH_WRAP
} tether_reason;

const char *tether_reason_name(tether_reason reason);

typedef struct tether_skipped {
    size_t goal;
    tether_reason reason;
    double required_tether_length; /* above 0: the goal needs this much */
    bool unproven;                 /* a search gave up, so an admissible state is not ruled out */
    double sufficient_tolerance; /* above 0: only the tolerance closes the way, and this opens it */
    double required_wrap_limit;  /* above 0: the goal needs this much */
} tether_skipped;

typedef struct tether_goal_states {
    size_t count; /* of all states when complete, else of those listed */
    bool complete;
    const tether_state *const *states; /* shortest first */
    size_t state_count;
} tether_goal_states;

/* A point of a plan's path. In a plan of length 0, `yaw` is `goal_yaw`, or else as at the start. */
typedef struct tether_waypoint {
    tether_point position;
    double yaw;      /* towards the next one; the last keeps the one before */
    double distance; /* along the path */
    double paid_out;
    size_t goal;     /* or TETHER_NO_GOAL */
    double goal_yaw; /* what the request gave for this goal or target, or NaN */
    bool working;    /* on the way to the next one */
    double wrap;
    double twist;     /* the yaw less the cable's direction, counted through whole turns */
    double turn;      /* on the spot, from the yaw that the robot came with to `yaw` */
    double goal_turn; /* from the same to `goal_yaw`, or NaN */
} tether_waypoint;

/* The first three are areas. What is covered includes the request's. */
typedef struct tether_coverage {
    double region, reachable, covered;
    double turning;
    const tether_polygon *out_of_reach, *left; /* together, what the plan misses of the region */
    size_t out_of_reach_count, left_count;
} tether_coverage;

typedef struct tether_stats {
    bool map_cache_hit;
    size_t goal_hits, goal_misses;
    const size_t *configurations; /* states considered for each goal; none for TP and TR */
    size_t configuration_count;
    size_t ups; /* pairs of states shortened */
    double map_ms, configurations_ms, ups_ms, solve_ms, total_ms;
} tether_stats;

typedef struct tether_result {
    const tether_stats *stats;
    const tether_warning *warnings;
    size_t warning_count;
    double precision; /* points are multiples of about this; print them at least as finely */

    /* Plans. A check sets length, max_paid_out, start and end, up to its violation. */
    double length;
    bool optimal;
    double lower_bound;
    double max_paid_out;
    tether_line path;
    const tether_state *start, *end;
    const tether_leg *const *legs;
    size_t leg_count;
    const tether_skipped *const *skipped;
    size_t skipped_count;

    /* TETHER_TASK_CONFIGURATIONS: one entry for each goal. */
    const tether_goal_states *const *goals;
    size_t goal_count;

    /* TETHER_TASK_CHECK */
    tether_reason violation; /* TETHER_REASON_NONE when the path is valid */
    tether_point violation_position;
    size_t violation_index; /* of the path's point that the robot was moving to */

    /* TETHER_TASK_REACH and TETHER_TASK_OUTLINE */
    const tether_polygon *polygons;
    size_t polygon_count;
    bool unproven; /* the robot gets everywhere in the polygons, but perhaps a little further too */

    /* Plans with a spacing */
    const tether_waypoint *const *poses;
    size_t pose_count;

    /* Refusals */
    const tether_point *refused_at; /* where the cable is at fault, or NULL */
    double sufficient_snap;         /* above 0: with this snap the state would be accepted */
    double gap_width;               /* with TETHER_CABLE_TRAPPED: of the gap at refused_at */
    double sufficient_robot_radius; /* above 0: a robot this small could follow the cable */

    const tether_point *const *warning_positions; /* one for each warning: its place, or NULL */

    const tether_coverage *coverage; /* TETHER_TASK_COVERAGE */

    double max_wrap; /* plans and checks */
} tether_result;

/* Sets *result on TETHER_OK, and on TETHER_UNREACHABLE, where `skipped` names every such goal
 * (none if only the finish or a region is at fault).
 * With explain_refusals, it also does on TETHER_ANCHOR_BLOCKED, TETHER_START_BLOCKED,
 * TETHER_INVALID_TETHER and TETHER_CABLE_TRAPPED; then only the warnings and the refusal count.
 * Otherwise *result is NULL. A result does not refer to the map, the request or the cache. */
tether_status tether_solve(const tether_map *map, const tether_request *request,
                           tether_result **result, tether_error *error);
void tether_result_free(tether_result *result);

#ifdef __cplusplus
}
#endif

#endif
