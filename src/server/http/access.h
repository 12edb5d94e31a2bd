/* Who may ask: the bearer token, and the defences against pages on other sites.
 * A header that is absent is NULL. Checks that fail have set *failure. */
#pragma once

#include "server/settings/settings.h"
#include "json/map/sha256.h"
#include "json/syntax/problem.h"

typedef struct access_policy {
    const settings *settings;
    bool checks_host, needs_token;
    uint8_t token_digest[SHA256_DIGEST_SIZE];
} access_policy;

/* Reads the token, and explains on stderr when it cannot. */
bool access_init(access_policy *policy, const settings *chosen, bool on_loopback);

bool access_check_token(const access_policy *policy, const char *authorization, problem *failure);
bool access_check_host(const access_policy *policy, const char *host, problem *failure);
/* Passes the daemon's own pages, the origins configured, and clients that are not browsers. */
bool access_check_origin(const access_policy *policy, const char *origin, const char *host,
                         problem *failure);
/* Whether the origin gets CORS headers. */
bool access_shares_with(const access_policy *policy, const char *origin);
