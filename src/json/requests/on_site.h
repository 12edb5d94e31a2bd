/* What a request takes from its site once it has been read. */
#pragma once

#include "json/requests/plan_request.h"

/* Adds the site's zones and regions, turns yaws from east onto its plane, and sets the terms for
 * the library's messages. r->runs has the request's GeoJSON shapes. */
void settle_on_site(const reader *r, plan_request *parsed);
