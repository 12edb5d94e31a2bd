#include "server/http/access.h"

#include "server/store/files.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <nettle/memops.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_TOKEN = 4096 };

static void trim(const char **text, size_t *length) {
    for (; *length > 0 && isspace((unsigned char)**text); --*length) {
        ++*text;
    }
    while (*length > 0 && isspace((unsigned char)(*text)[*length - 1])) {
        --*length;
    }
}

static bool adopt_token(access_policy *policy, const char *text, size_t length,
                        const char *source) {
    trim(&text, &length);
    bool usable = length > 0;
    for (size_t i = 0; i < length; i++) {
        usable = usable && isgraph((unsigned char)text[i]);
    }
    if (!usable) {
        (void)fprintf(stderr,
                      "tetherd: %s holds no usable token. Put one word of printable ASCII there, "
                      "such as the output of `openssl rand -hex 32`.\n",
                      source);
        return false;
    }
    sha256_of(text, length, policy->token_digest);
    policy->needs_token = true;
    return true;
}

bool access_init(access_policy *policy, const settings *chosen, bool on_loopback) {
    *policy = (access_policy){chosen, .checks_host = on_loopback || chosen->hosts.count > 0};
    if (!chosen->token_file) {
        const char *token = getenv("TETHERD_TOKEN");
        return !token || adopt_token(policy, token, strlen(token), "TETHERD_TOKEN");
    }
    size_t length = 0;
    char *token = file_read(chosen->token_file, LONGEST_TOKEN, &length);
    if (!token) {
        (void)fprintf(stderr, "tetherd: cannot read --token-file %s: %s.\n", chosen->token_file,
                      strerror(errno));
        return false;
    }
    bool adopted = adopt_token(policy, token, length, chosen->token_file);
    free(token);
    return adopted;
}

bool access_check_token(const access_policy *policy, const char *authorization, problem *failure) {
    static const char scheme[] = "Bearer ";
    if (!policy->needs_token) {
        return true;
    }
    if (!authorization || strncasecmp(authorization, scheme, strlen(scheme)) != 0) {
        problem_set(failure, PROBLEM_UNAUTHORIZED, "",
                    "This service needs a token. Send the header \"Authorization: Bearer TOKEN\".");
        return false;
    }
    const char *token = authorization + strlen(scheme);
    size_t length = strlen(token);
    uint8_t digest[SHA256_DIGEST_SIZE];
    trim(&token, &length);
    /* Comparing digests hides the token's length as well as its bytes. */
    sha256_of(token, length, digest);
    if (!memeql_sec(digest, policy->token_digest, sizeof digest)) {
        problem_set(failure, PROBLEM_UNAUTHORIZED, "",
                    "The token is wrong. Send the one that the service was started with.");
        return false;
    }
    return true;
}

/* Another site can point a name of its own at this machine, but not one of these. */
static bool cannot_be_rebound(const char *host) {
    char name[256];
    struct in6_addr address;
    bool bracketed = *host == '[';
    host += bracketed;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(host, bracketed ? "]" : ":"), host);
    const char *dot = strrchr(name, '.');
    return inet_pton(bracketed ? AF_INET6 : AF_INET, name, &address) == 1 ||
           (strlen(name) + 1 < sizeof name && strcasecmp(dot ? dot + 1 : name, "localhost") == 0);
}

bool access_check_host(const access_policy *policy, const char *host, problem *failure) {
    if (!policy->checks_host || !host || cannot_be_rebound(host) ||
        name_list_has(&policy->settings->hosts, host, strcspn(host, ":"))) {
        return true;
    }
    problem_set(failure, PROBLEM_FORBIDDEN_ORIGIN, "",
                "The Host \"%.100s\" is not one of this service's names. Use its address, or start "
                "it with --allow-host NAME.",
                host);
    return false;
}

bool access_shares_with(const access_policy *policy, const char *origin) {
    const name_list *origins = &policy->settings->origins;
    return origin &&
           (name_list_has(origins, origin, strlen(origin)) || name_list_has(origins, "*", 1));
}

bool access_check_origin(const access_policy *policy, const char *origin, const char *host,
                         problem *failure) {
    /* Any scheme, because a proxy may add TLS. */
    const char *mark = origin ? strstr(origin, "://") : NULL;
    if (!origin || (mark && host && strcasecmp(mark + 3, host) == 0) ||
        access_shares_with(policy, origin)) {
        return true;
    }
    problem_set(failure, PROBLEM_FORBIDDEN_ORIGIN, "",
                "Pages from \"%.100s\" may not use this service. To let them, start it with "
                "--allow-origin ORIGIN.",
                origin);
    return false;
}
