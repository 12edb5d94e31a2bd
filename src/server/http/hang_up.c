#include "server/http/hang_up.h"

#include <linux/sockios.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

static const char response_start[] = "HTTP/1.1 ";

/* A relay takes three bytes: one to be reset, one to notice and close, and one to reset us. The
 * later ones serve slow links, chains of relays, and a client that hangs up after a half-close. */
static const double pause_after_byte_ms[sizeof response_start - 1] = {20,   20,   50,    100, 250,
                                                                      1000, 4000, 15000, 0};

static bool send_now(int fd, const char *bytes, size_t length) {
    return send(fd, bytes, length, MSG_DONTWAIT | MSG_NOSIGNAL) == (ssize_t)length;
}

/* Probing only an empty send buffer leaves room in it for hang_up_end_probe(). */
static bool all_is_acknowledged(int fd) {
    int unacknowledged = 0;
    return ioctl(fd, SIOCOUTQ, &unacknowledged) == 0 && unacknowledged == 0;
}

bool hang_up_detected(hang_up_probe *probe, int fd, double now_ms) {
    struct pollfd state = {.fd = fd, .events = POLLRDHUP};
    bool got_fin = poll(&state, 1, 0) == 1 && state.revents == POLLRDHUP;
    const char *next = response_start + probe->bytes_sent;
    if (got_fin && *next && now_ms >= probe->next_ms && all_is_acknowledged(fd) &&
        send_now(fd, next, 1)) {
        probe->next_ms = now_ms + pause_after_byte_ms[probe->bytes_sent++];
    }
    return state.revents & (POLLHUP | POLLERR);
}

/* libmicrohttpd cannot leave out its own status line, so that becomes the value of a header. */
bool hang_up_end_probe(hang_up_probe *probe, int fd, unsigned status, const char *reason) {
    if (probe->bytes_sent == 0) {
        return true;
    }
    char rest[128];
    int length = snprintf(rest, sizeof rest,
                          "%s%u %.64s\r\nX-Status-Line: ", response_start + probe->bytes_sent,
                          status, reason);
    *probe = (hang_up_probe){0};
    return send_now(fd, rest, (size_t)length);
}
