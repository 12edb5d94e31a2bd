/* The handlers of the routes under /maps. They run on a worker. */
#pragma once

#include "server/handlers/call.h"

#define MAP_PATH "/maps/"

void handle_store_map(call *c);
void handle_list_maps(call *c);
void handle_show_map(call *c);
void handle_delete_map(call *c);
