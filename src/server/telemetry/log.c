#include "server/telemetry/log.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 20, GATHER_MICROSECONDS = 5000 };

struct logger {
    log_level least;
    pthread_t writer;
    pthread_mutex_t lock;
    pthread_cond_t has_lines;
    bool closing;
    size_t dropped, length;
    char *filling; /* one of the buffers; the writer has the other */
    char buffers[2][BUFFER_SIZE];
};

/* Whole lines that a pipe takes in one piece, so that replicas may share one. */
static size_t next_piece(const char *bytes, size_t length) {
    const char *last = length > PIPE_BUF ? memrchr(bytes, '\n', PIPE_BUF) : NULL;
    return last ? (size_t)(last - bytes) + 1 : length;
}

static void write_lines(const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(STDERR_FILENO, bytes, next_piece(bytes, length));
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return;
        }
    }
}

static void *write_until_closed(void *argument) {
    logger *log = argument;
    for (;;) {
        pthread_mutex_lock(&log->lock);
        while (!log->length && !log->closing) {
            pthread_cond_wait(&log->has_lines, &log->lock);
        }
        const char *full = log->filling;
        size_t length = log->length;
        bool last = log->closing;
        log->filling = log->buffers[full == log->buffers[0]];
        log->length = 0;
        pthread_mutex_unlock(&log->lock);
        write_lines(full, length);
        if (last) {
            return NULL;
        }
        usleep(GATHER_MICROSECONDS); /* under load, one wake-up serves many lines */
    }
}

logger *log_open(log_level least) {
    logger *log = calloc(1, sizeof *log);
    if (!log) {
        return NULL;
    }
    log->least = least;
    log->filling = log->buffers[0];
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->has_lines, NULL);
    if (pthread_create(&log->writer, NULL, write_until_closed, log) != 0) {
        free(log);
        return NULL;
    }
    return log;
}

void log_close(logger *log) {
    if (!log) {
        return;
    }
    pthread_mutex_lock(&log->lock);
    log->closing = true;
    pthread_cond_signal(&log->has_lines);
    pthread_mutex_unlock(&log->lock);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    if (pthread_timedjoin_np(log->writer, NULL, &deadline) == 0) {
        pthread_cond_destroy(&log->has_lines);
        pthread_mutex_destroy(&log->lock);
        free(log);
    }
}

bool log_begin(logger *log, json_writer *line, log_level level, const char *event) {
    if (level < log->least) {
        return false;
    }
    struct timespec now;
    struct tm parts;
    char stamp[48];
    clock_gettime(CLOCK_REALTIME, &now);
    size_t length = strftime(stamp, sizeof stamp, "%FT%T", gmtime_r(&now.tv_sec, &parts));
    (void)snprintf(stamp + length, sizeof stamp - length, ".%03dZ", (int)(now.tv_nsec / 1000000));
    *line = (json_writer){0};
    json_open(line, NULL, '{');
    json_string(line, "time", stamp);
    json_string(line, "level", level == LOG_INFO ? "info" : "warning");
    json_string(line, "event", event);
    return true;
}

void log_end(logger *log, json_writer *line) {
    json_close(line, '}');
    json_text text = json_finish(line);
    pthread_mutex_lock(&log->lock);
    if (text.bytes && text.length <= BUFFER_SIZE - log->length) {
        memcpy(log->filling + log->length, text.bytes, text.length);
        log->length += text.length;
        pthread_cond_signal(&log->has_lines);
    } else {
        log->dropped++;
    }
    pthread_mutex_unlock(&log->lock);
    free(text.bytes);
}

void log_message(logger *log, log_level level, const char *event, const char *detail) {
    json_writer line;
    if (log_begin(log, &line, level, event)) {
        json_string(&line, "detail", detail);
        log_end(log, &line);
    }
}

size_t log_dropped(logger *log) {
    pthread_mutex_lock(&log->lock);
    size_t dropped = log->dropped;
    pthread_mutex_unlock(&log->lock);
    return dropped;
}
