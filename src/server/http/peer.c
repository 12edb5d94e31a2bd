/* Reads a TCP socket's state, to find clients that are slow or gone. */
#include "server/http/peer.h"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

/* A peer that has gone looks like one that has only finished sending. An urgent byte tells them
 * apart: the first answers it with a reset, and the second never finds it in its stream. */
bool peer_has_gone(int fd, bool *probed) {
    struct pollfd state = {.fd = fd, .events = POLLRDHUP};
    if (poll(&state, 1, 0) == 1 && state.revents == POLLRDHUP && !*probed) {
        *probed = true;
        send(fd, "\n", 1, MSG_OOB | MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    return state.revents & (POLLHUP | POLLERR);
}

static struct tcp_info info_of(int fd) {
    struct tcp_info info = {0};
    socklen_t length = sizeof info;
    getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &length);
    return info;
}

bool peer_spoke_last(int fd) {
    struct tcp_info info = info_of(fd);
    return info.tcpi_bytes_received > 0 &&
           (info.tcpi_data_segs_out == 0 || info.tcpi_last_data_recv < info.tcpi_last_data_sent);
}

uint64_t peer_bytes_acknowledged(int fd) {
    return info_of(fd).tcpi_bytes_acked;
}
