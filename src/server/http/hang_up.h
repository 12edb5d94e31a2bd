/* Tells a client that has hung up from one that has only finished sending (a half-close).
 *
 * A hang-up and a half-close both arrive as a FIN. They differ only in that data sent to a client
 * that has hung up brings a reset. That data must be ordinary bytes, since a TCP relay passes
 * nothing else, and a client that still reads must not notice them. So they are the bytes with
 * which every response starts, sent one at a time. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* All zero until the first probe is sent. */
typedef struct hang_up_probe {
    size_t bytes_sent;
    double next_ms;
} hang_up_probe;

/* Call it repeatedly while the client waits for its response. It may send the response's start. */
bool hang_up_detected(hang_up_probe *probe, int fd, double now_ms);
/* Call it before the response is written, to join that to what was sent. False if it cannot be. */
bool hang_up_end_probe(hang_up_probe *probe, int fd, unsigned status, const char *reason);
