/* The listening socket. */
#pragma once

#include "server/settings/settings.h"

#include <netinet/in.h>

typedef struct listener {
    int fd;
    bool on_loopback;
    char url[INET6_ADDRSTRLEN + 16]; /* that works from this machine */
} listener;

/* Explains on stderr when it cannot listen. */
bool listener_open(listener *opened, const settings *chosen);

/* `text` has room for INET6_ADDRSTRLEN bytes. */
void address_to_text(const struct sockaddr *address, char *text);
