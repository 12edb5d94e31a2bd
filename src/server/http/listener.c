#include "server/http/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} socket_address;

void address_to_text(const struct sockaddr *address, char *text) {
    const socket_address *known = (const void *)address;
    const void *number = address->sa_family == AF_INET6 ? (const void *)&known->v6.sin6_addr
                                                        : (const void *)&known->v4.sin_addr;
    if (!inet_ntop(address->sa_family, number, text, INET6_ADDRSTRLEN)) {
        *text = '\0';
    }
}

static void describe(listener *opened) {
    socket_address bound = {0};
    socklen_t length = sizeof bound;
    getsockname(opened->fd, &bound.any, &length);
    char host[INET6_ADDRSTRLEN];
    address_to_text(&bound.any, host);
    opened->on_loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0 ||
                          strncmp(host, "::ffff:127.", 11) == 0;
    bool everywhere = strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0;
    bool v6 = bound.any.sa_family == AF_INET6;
    (void)snprintf(
        opened->url, sizeof opened->url, v6 && !everywhere ? "http://[%s]:%u" : "http://%s:%u",
        everywhere ? "127.0.0.1" : host, ntohs(v6 ? bound.v6.sin6_port : bound.v4.sin_port));
}

static void explain(const settings *chosen, const char *reason, const char *cure) {
    (void)fprintf(stderr, "tetherd: cannot listen on %s port %zu: %s. %s\n", chosen->host,
                  chosen->port, reason, cure);
}

static const char *cure_for(int reason) {
    switch (reason) {
    case EADDRINUSE:
        return "Stop the program that has the port, or choose another with --port N "
               "(make run ARGS='--port N').";
    case EACCES:
        return "Choose a port above 1023 with --port N.";
    default:
        return "Give --host an address of this machine.";
    }
}

static bool bind_and_listen(int fd, const struct addrinfo *address) {
    /* So that a restart need not wait for old connections to time out. */
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (address->ai_family == AF_INET6) {
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    }
    return bind(fd, address->ai_addr, address->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;
}

bool listener_open(listener *opened, const settings *chosen) {
    char port[24];
    (void)snprintf(port, sizeof port, "%zu", chosen->port);
    struct addrinfo *found = NULL;
    int lookup =
        getaddrinfo(chosen->host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (lookup != 0) {
        explain(chosen, gai_strerror(lookup), cure_for(0));
        return false;
    }
    /* Of a name's addresses, IPv4 is the one that every client tries. */
    const struct addrinfo *address = found;
    while (address->ai_family != AF_INET && address->ai_next) {
        address = address->ai_next;
    }
    opened->fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    bool listening = opened->fd >= 0 && bind_and_listen(opened->fd, address);
    if (listening) {
        describe(opened);
    } else {
        int reason = errno;
        explain(chosen, strerror(reason), cure_for(reason));
        close(opened->fd);
    }
    freeaddrinfo(found);
    return listening;
}
