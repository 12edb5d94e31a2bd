/* JSON lines on stderr. A thread of its own writes them, so a stuck reader stalls no request. */
#pragma once

#include "server/settings/settings.h"
#include "json/syntax/writer.h"

typedef struct logger logger;

logger *log_open(log_level least);
/* Gives a stuck reader one second. */
void log_close(logger *log);

/* Starts a line with its time, level and event; false when the level is not logged. */
bool log_begin(logger *log, json_writer *line, log_level level, const char *event);
void log_end(logger *log, json_writer *line);
void log_message(logger *log, log_level level, const char *event, const char *detail);

/* Lines lost because the reader fell behind or memory ran out. */
size_t log_dropped(logger *log);
