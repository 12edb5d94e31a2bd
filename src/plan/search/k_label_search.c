#include "plan/search/k_label_search.h"

typedef struct k_label_searcher {
    scope *scope;
    config_cover *configs;
    k_label_options options;
    taut_tree tree;
    heap open;
    int32_t *passed; /* by tangent */
} k_label_searcher;

static bool is_full(void *searcher, const step *from __attribute__((unused)),
                    const tangent_link *link) {
    const k_label_searcher *t = searcher;
    return t->passed[link->to] >= t->options.labels;
}

static void expand(k_label_searcher *t, int32_t index) {
    expansion e = {t->options.to_target, &t->open, -INFINITY, t->options.longest, is_full, t, NULL};
    taut_tree_expand(&t->tree, index, &e);
}

/* A step is queued on an estimate, and again once it has been walked and its cable is known. */
static void visit_step(k_label_searcher *t, int32_t index) {
    step here = t->tree.steps.items[index];
    if (here.tangent == AT_TARGET) {
        t->options.longest =
            t->options.arrive(t->options.context, taut_tree_lift(&t->tree, index)) +
            t->configs->space->thickness;
    } else if (t->passed[here.tangent] < t->options.labels && here.node != NONE) {
        t->passed[here.tangent]++;
        expand(t, index);
    } else if (t->passed[here.tangent] < t->options.labels) {
        double cable =
            config_cable_to_obstacle(t->configs, taut_tree_lift(&t->tree, index), here.tangent);
        t->tree.steps.items[index].cable = cable;
        heap_push(t->scope, &t->open, cable + cost_to_go_bound(t->options.to_target, here.tangent),
                  index);
    }
}

bool k_label_search(budget *b, config_cover *r, k_label_options options) {
    k_label_searcher t = {.scope = scope_open(b->scope), .configs = r, .options = options};
    t.options.longest += r->space->thickness;
    t.passed = NEW_ZEROED(t.scope, int32_t, 2 * r->space->mesh->convex_count);
    taut_tree_open(&t.tree, t.scope, b, r->space, &r->paths, cover_origin(&r->paths),
                   r->root_offset, options.to_target->target);
    expand(&t, 0);
    bool has_room = true;
    while (has_room && t.open.count > 0 && heap_least(&t.open) <= t.options.longest) {
        visit_step(&t, heap_pop(&t.open).item);
        has_room = !budget_tick(b) && t.tree.steps.count < MAX_SEARCH_STEPS &&
                   r->paths.nodes.count + r->cables->nodes.count < 2 * MAX_COVER_NODES;
    }
    scope_close(t.scope);
    return has_room;
}
