/* The handler of all planning routes. It runs on a worker. */
#pragma once

#include "server/handlers/call.h"

void handle_plan(call *c);
