/* Counts for Prometheus. Only the loop's thread calls in, and no label holds a client's text. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include "server/call.h"

typedef struct metrics metrics;

/* Release it with free(). */
metrics *metrics_new(void);
void metrics_count(metrics *m, const call *finished, double seconds);
json_text metrics_write(service *s);

#endif
