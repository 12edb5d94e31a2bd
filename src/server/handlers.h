#ifndef SERVER_HANDLERS_H
#define SERVER_HANDLERS_H

#include "server/call.h"

#define MAP_PATH "/maps/"

/* On a worker. */
void handle_plan(call *c);
void handle_store_map(call *c);
void handle_list_maps(call *c);
void handle_show_map(call *c);
void handle_delete_map(call *c);

#endif
