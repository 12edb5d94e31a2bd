/* libmicrohttpd's callbacks, which take a request through admission, body, handler (on the pool)
 * and reply. Each has the transport as its closure. */
#pragma once

#include <microhttpd.h>

enum MHD_Result lifecycle_advance(void *closure, struct MHD_Connection *http, const char *path,
                                  const char *method, const char *version, const char *data,
                                  size_t *data_length, void **state);
void lifecycle_end(void *closure, struct MHD_Connection *http, void **state,
                   enum MHD_RequestTerminationCode how);
/* For connections_init(). */
void lifecycle_abandon(void *request);
