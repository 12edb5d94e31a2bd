#include "plan/anneal/tour_record.h"

void tour_record_write(scope *s, tour_record *r, const cover *c, const int32_t *sites,
                       const lift *states, int32_t count) {
    r->sites.count = r->edge_counts.count = r->edges.count = 0;
    index_list descent = {0};
    for (int32_t i = 0, from = COVER_ROOT; i < count; from = states[i++].node) {
        for (int32_t to = states[i].node; to != NONE && from != to;) {
            if (from > to) {
                PUSH(s, r->edges, c->nodes.items[from].back);
                from = c->nodes.items[from].parent;
            } else {
                PUSH(s, descent, c->nodes.items[to].entry);
                to = c->nodes.items[to].parent;
            }
        }
        while (descent.count > 0) {
            PUSH(s, r->edges, descent.items[--descent.count]);
        }
        PUSH(s, r->sites, sites[i]);
        PUSH(s, r->edge_counts, r->edges.count);
    }
    scope_free(s, descent.items);
}

void tour_record_read(const tour_record *r, cover *c, const place *sites, lift *states) {
    for (int32_t i = 0, done = 0, node = COVER_ROOT; i < r->sites.count; i++) {
        while (done < r->edge_counts.items[i]) {
            node = cover_enter(c, node, r->edges.items[done++]);
        }
        place site = sites[r->sites.items[i]];
        states[i] = (lift){site.at, site.triangle == NONE ? NONE : node};
    }
}
