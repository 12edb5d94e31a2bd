#include "support/brute.h"

#include "base/heap.h"
#include "support/brute_world.h"

#include <stdlib.h>

/* Points that are nearer than this are one, and a turn of less is none. */
static const double MANY_HAIRS = 1e-4;

typedef ARRAY(int) int_list;

typedef struct state {
    int vertex, word;
    double cable;
    int_list moves; /* to other states */
    int held_by;    /* the state before it on its cable */
} state;

/* The given points come first among the vertices. */
typedef struct graph {
    world world;
    vertex_list vertices;
    int_list *in_sight;
    ARRAY(state) states;
    table index;
} graph;

struct brute {
    scope *scope;
    double limit;
    const brute_rules *rules;
    int holder; /* the last state on the cable that was measured last */
    lexicon lexicon;
    graph cables, moves;
};

static int find_state(const graph *g, int vertex, int word) {
    const double *found = table_get(&g->index, brute_key(vertex, word));
    return found ? (int)*found : -1;
}

static int add_state(scope *s, graph *g, int vertex, int word, double cable) {
    table_put(s, &g->index, brute_key(vertex, word), g->states.count);
    PUSH(s, g->states, (state){vertex, word, cable, {0}, -1});
    return g->states.count - 1;
}

static bool open_graph(scope *s, graph *g, const tether_point *points, int count) {
    for (int i = 0; i < count + g->world.corners.count; i++) {
        tether_point given = i < count ? points[i] : g->world.corners.items[i - count];
        int nudge = 0;
        while (!world_sees(&g->world, nudged(given, nudge), nudged(given, nudge))) {
            if (++nudge == NUDGES) {
                return false;
            }
        }
        PUSH(s, g->vertices, nudged(given, nudge));
    }
    g->in_sight = NEW_ZEROED(s, int_list, g->vertices.count);
    for (int a = 0; a < g->vertices.count; a++) {
        for (int b = 0; b < a; b++) {
            if (world_sees(&g->world, g->vertices.items[a], g->vertices.items[b])) {
                PUSH(s, g->in_sight[a], b);
                PUSH(s, g->in_sight[b], a);
            }
        }
    }
    add_state(s, g, 0, 0, 0);
    return true;
}

static void lay_all_cables(brute *b, scope *s) {
    graph *g = &b->cables;
    heap open = {0};
    heap_push(s, &open, 0, 0);
    while (open.count > 0) {
        heap_entry top = heap_pop(&open);
        state here = g->states.items[top.item];
        for (int i = 0; top.key == here.cable && i < g->in_sight[here.vertex].count; i++) {
            int vertex = g->in_sight[here.vertex].items[i];
            tether_point from = g->vertices.items[here.vertex], to = g->vertices.items[vertex];
            double cable = here.cable + separation(from, to);
            if (cable <= b->limit + BRUTE_NOISE) {
                int word = lexicon_follow(&b->lexicon, here.word, from, to),
                    next = find_state(g, vertex, word);
                next = next < 0 ? add_state(s, g, vertex, word, INFINITY) : next;
                if (cable < g->states.items[next].cable) {
                    g->states.items[next].held_by = top.item;
                    heap_push(s, &open, g->states.items[next].cable = cable, next);
                }
            }
        }
    }
}

static double cable_to_free_point(brute *b, tether_point p, int word, double least) {
    const graph *g = &b->cables;
    for (int vertex = 0; vertex < g->vertices.count; vertex++) {
        tether_point holder = g->vertices.items[vertex];
        if (separation(g->vertices.items[0], holder) + separation(holder, p) > least + MANY_HAIRS) {
            continue; /* no cable is shorter than a straight line */
        }
        int found = find_state(g, vertex, lexicon_follow(&b->lexicon, word, p, holder));
        double cable = found < 0 ? INFINITY : g->states.items[found].cable + separation(holder, p);
        if (cable < least && world_sees(&g->world, holder, p)) {
            least = cable;
            b->holder = found;
        }
    }
    return least;
}

/* Where obstacles touch, only some nudges lead to the side that the cable is on. */
double brute_cable(brute *b, tether_point p, int word) {
    if (world_sees(&b->cables.world, p, p)) {
        return cable_to_free_point(b, p, word, INFINITY);
    }
    double least = INFINITY;
    for (int nudge = 1; nudge < NUDGES; nudge++) {
        tether_point near = nudged(p, nudge);
        if (world_sees(&b->cables.world, near, near)) {
            least = cable_to_free_point(b, near, word, least);
        }
    }
    return least;
}

static bool is_protected(const brute *b, tether_point p) {
    scene part = b->rules ? b->rules->protected_part : (scene){0};
    return scene_obstacle_clearance(&part, p, p) < MANY_HAIRS;
}

/* Of the cable that was measured last, which ends at p. */
static double wrap_of_last(const brute *b, tether_point p) {
    const graph *g = &b->cables;
    double wrap = 0, heading = NAN;
    for (int i = b->holder; i >= 0; i = g->states.items[i].held_by) {
        tether_point next = g->vertices.items[g->states.items[i].vertex];
        if (separation(p, next) > MANY_HAIRS) {
            double onward = atan2(next.y - p.y, next.x - p.x);
            double turn = isnan(heading) ? 0 : fabs(remainder(onward - heading, 2 * M_PI));
            wrap += turn > MANY_HAIRS && is_protected(b, p) ? INFINITY : turn;
            heading = onward;
            p = next;
        }
    }
    return wrap;
}

double brute_wrap(brute *b, tether_point p, int word) {
    return brute_cable(b, p, word) < INFINITY ? wrap_of_last(b, p) : INFINITY;
}

static double cable_within_rules(brute *b, tether_point p, int word) {
    double cable = brute_cable(b, p, word);
    return !b->rules || (cable < INFINITY && wrap_of_last(b, p) <= b->rules->wrap_limit) ? cable
                                                                                         : INFINITY;
}

/* Cable and wrap are greatest at an end of a straight move, so it is admissible when they are. */
static void find_all_moves(brute *b, scope *s) {
    graph *g = &b->moves;
    for (int i = 0; i < g->states.count; i++) {
        state here = g->states.items[i];
        for (int k = 0; here.cable <= b->limit && k < g->in_sight[here.vertex].count; k++) {
            int vertex = g->in_sight[here.vertex].items[k];
            tether_point to = g->vertices.items[vertex];
            int word = lexicon_follow(&b->lexicon, here.word, g->vertices.items[here.vertex], to);
            int next = find_state(g, vertex, word);
            next = next < 0 ? add_state(s, g, vertex, word, cable_within_rules(b, to, word)) : next;
            if (g->states.items[next].cable <= b->limit) {
                PUSH(s, g->states.items[i].moves, next);
            }
        }
    }
}

brute *brute_open(scope *s, const scene *source, brute_setting setting) {
    return brute_open_zoned(s, source, source, NULL, setting);
}

brute *brute_open_zoned(scope *s, const scene *source, const scene *stops_robot,
                        const brute_rules *rules, brute_setting setting) {
    brute *b = NEW_ZEROED(s, brute, 1);
    b->scope = s;
    b->limit = setting.tether_length;
    b->rules = rules;
    b->lexicon = lexicon_open(s, source);
    b->cables.world = world_grow(s, source, 0);
    b->moves.world = world_grow(s, stops_robot, setting.radius);
    if (!open_graph(s, &b->cables, setting.points, 1) ||
        !open_graph(s, &b->moves, setting.points, setting.point_count)) {
        return NULL;
    }
    lay_all_cables(b, s);
    if (setting.start) {
        b->moves.states.count = 0;
        table_clear(s, &b->moves.index);
        int word = brute_follow(b, 0, *setting.start);
        add_state(s, &b->moves, 1, word, brute_cable(b, setting.points[1], word));
    }
    find_all_moves(b, s);
    return b;
}

int brute_follow(brute *b, int word, tether_line line) {
    for (size_t i = 1; i < line.count; i++) {
        word = lexicon_follow(&b->lexicon, word, line.points[i - 1], line.points[i]);
    }
    return word;
}

int brute_states(const brute *b, int point, heap *cables) {
    cables->count = 0;
    for (int i = 0; i < b->moves.states.count; i++) {
        const state *s = &b->moves.states.items[i];
        if (s->vertex == point && s->cable <= b->limit) {
            heap_push(b->scope, cables, s->cable, s->word);
        }
    }
    return cables->count;
}

static bool is_barred(const brute_task *task, const state *at) {
    return task->barred && table_get(task->barred, brute_key(at->vertex, at->word));
}

static int after_visit(const brute_task *task, int visited, const state *at) {
    int goal = at->vertex - task->first_goal;
    bool counts = goal >= 0 && goal < task->goal_count &&
                  (!task->ordered || visited == (1 << goal) - 1) && !is_barred(task, at);
    return counts ? visited | 1 << goal : visited;
}

double brute_solve(const brute *b, brute_task task) {
    const graph *g = &b->moves;
    int start = find_state(g, task.start_point, task.start_word),
        everything = (1 << task.goal_count) - 1;
    double *best = NEW_ZEROED(b->scope, double, (size_t)g->states.count << task.goal_count),
           answer = INFINITY;
    heap open = {0};
    if (start >= 0) { /* costs are kept one too high, so that zero means unseen */
        heap_push(b->scope, &open, 1,
                  start << task.goal_count | after_visit(&task, 0, &g->states.items[start]));
    }
    while (open.count > 0 && answer == INFINITY) {
        heap_entry top = heap_pop(&open);
        const state *here = &g->states.items[top.item >> task.goal_count];
        int visited = top.item & everything;
        if (visited == everything &&
            (task.end_point < 0 ||
             (here->vertex == task.end_point &&
              (here->word == task.end_word || (task.end_word < 0 && !is_barred(&task, here)))))) {
            answer = top.key - 1;
        }
        for (int i = 0; i < here->moves.count && (best[top.item] == 0 || top.key == best[top.item]);
             i++) {
            int vertex = g->states.items[here->moves.items[i]].vertex;
            int item = here->moves.items[i] << task.goal_count |
                       after_visit(&task, visited, &g->states.items[here->moves.items[i]]);
            double cost =
                top.key + separation(g->vertices.items[here->vertex], g->vertices.items[vertex]);
            if (best[item] == 0 || cost < best[item]) {
                heap_push(b->scope, &open, best[item] = cost, item);
            }
        }
    }
    scope_free(b->scope, best);
    return answer;
}
