/* What TCP can tell about the other end of a socket, without reading from it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Whether it has sent something since it was last sent anything. */
bool peer_spoke_last(int fd);
uint64_t peer_bytes_acknowledged(int fd);
