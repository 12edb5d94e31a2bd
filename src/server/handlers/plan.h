/* The handler of all planning routes. It runs on a worker. */
#ifndef SERVER_HANDLERS_PLAN_H
#define SERVER_HANDLERS_PLAN_H

#include "server/handlers/call.h"

void handle_plan(call *c);

#endif
