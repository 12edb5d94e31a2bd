#include "plan/state/disc_state.h"

#include "plan/cover/taut_tree.h"

typedef struct retracing {
    scope *scope;
    taut_tree tree;
    const cost_to_go *robot_field;
    cover back;            /* of the real mesh, from the robot's end */
    index_list back_nodes; /* for each step */
    bend_list line;        /* the cable, from the robot's end */
    double *along;
    double tube;
    heap open;
} retracing;

/* Whether p is near the point of the cable that is this far from the robot. */
static bool is_near_cable(const retracing *r, point p, double distance, double reach) {
    int32_t low = 0, high = r->line.count - 1;
    while (high - low > 1) {
        int32_t middle = (low + high) / 2;
        low = r->along[middle] <= distance ? middle : low;
        high = low == middle ? high : middle;
    }
    vec a = vec_of(r->line.items[low].at), b = vec_of(r->line.items[high].at);
    double ahead = greater(lesser(distance, r->along[high]) - r->along[low], 0);
    return distance > -reach &&
           vec_distance(vec_of(p), vec_step(a, vec_heading(a, b), ahead)) <= reach;
}

static void note_node(retracing *r, int32_t index, int32_t node) {
    while (r->back_nodes.count <= index) {
        PUSH(r->scope, r->back_nodes, NONE);
    }
    r->back_nodes.items[index] = node;
}

/* Returns the arrival that leaves the cable, if this step has one. */
static int32_t expand(retracing *r, int32_t index, lift here) {
    double remaining = cover_distance(&r->back, here), whole = r->along[r->line.count - 1];
    if (!is_near_cable(r, here.at, remaining, 2 * r->tube) ||
        r->tree.steps.items[index].cable + remaining > whole + 3 * r->tube) {
        return NONE;
    }
    note_node(r, index, here.node);
    int32_t arrival = taut_tree_arrive(&r->tree, index, r->robot_field);
    if (arrival != NONE &&
        cover_advance_to_place(&r->back, here, r->back.root).node == COVER_ROOT) {
        return arrival;
    }
    link_span links = taut_tree_links(&r->tree, index);
    for (const tangent_link *l = links.begin; l != links.end; l++) {
        double expected = remaining - l->length;
        if (is_near_cable(r, tangent_point(r->tree.graph->mesh, l->to), expected, 4 * r->tube)) {
            heap_push(r->scope, &r->open, expected, taut_tree_extend(&r->tree, index, l));
        }
    }
    return NONE;
}

lift state_of_cable(planner *p, lift cable, place robot) {
    const cover *cables = p->configs.cables;
    retracing r = {.scope = scope_open(p->scope)};
    r.tube = 1.25 * p->space->thickness + point_distance(p->anchor.at, p->home.at);
    r.robot_field = cost_to_go_open(r.scope, &p->budget, p->space, robot,
                                    (cost_options){PATH_LENGTH, {0, 0}, NULL});
    taut_tree_open(&r.tree, r.scope, &p->budget, p->space, &p->configs.paths,
                   cover_origin(&p->configs.paths), p->configs.root_offset, robot);
    cover_open(&r.back, r.scope, p->map->mesh, cover_place(cables, cable));
    lift anchor = cover_replay(&r.back, cover_origin(&r.back), cables, cable, cover_origin(cables));
    cover_taut_line(r.scope, &r.back, anchor, &r.line);
    r.along = NEW_ZEROED(r.scope, double, r.line.count);
    for (int32_t i = 1; i < r.line.count; i++) {
        r.along[i] = r.along[i - 1] + point_distance(r.line.items[i - 1].at, r.line.items[i].at);
    }
    int32_t arrival = expand(&r, 0, cover_advance(&r.back, anchor, p->home.at));
    while (arrival == NONE && r.open.count > 0) {
        planner_check_time(p);
        int32_t index = heap_pop(&r.open).item;
        const step *next = &r.tree.steps.items[index];
        lift before = {r.tree.steps.items[next->parent].at, r.back_nodes.items[next->parent]};
        arrival = expand(&r, index, cover_advance(&r.back, before, next->at));
    }
    lift state = arrival == NONE ? (lift){robot.at, NONE} : taut_tree_lift(&r.tree, arrival);
    scope_close(r.scope);
    return state;
}
