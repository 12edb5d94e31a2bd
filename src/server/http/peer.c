#include "server/http/peer.h"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>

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
