#include "server/store/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* Each try that is stale needs another synced write to fall within it, or else the whole folder is
 * stale, which no number of tries mends. */
enum { MOST_TRIES = 16 };

bool file_should_retry(int *tries) {
    return errno == ESTALE && ++*tries < MOST_TRIES;
}

bool file_status(const char *path, struct stat *status) {
    for (int tries = 0; stat(path, status) != 0;) {
        if (!file_should_retry(&tries)) {
            return false;
        }
    }
    return true;
}

bool file_exists(const char *path) {
    struct stat unused;
    return file_status(path, &unused);
}

bool file_remove(const char *path) {
    for (int tries = 0; unlink(path) != 0 && errno != ENOENT;) {
        if (!file_should_retry(&tries)) {
            return false;
        }
    }
    return true;
}

/* Keeps the first error. */
static bool close_after(int fd, bool succeeded) {
    int reason = errno;
    bool closed = close(fd) == 0;
    if (!succeeded) {
        errno = reason;
    }
    return succeeded && closed;
}

/* Reads until the end, not the stated size, so that a pipe works too. */
static char *read_to_end(int fd, size_t limit, size_t *length) {
    struct stat status;
    if (fstat(fd, &status) != 0) {
        return NULL;
    }
    size_t size = S_ISFIFO(status.st_mode) ? limit : (size_t)status.st_size;
    if (size > limit) {
        errno = EFBIG;
        return NULL;
    }
    char *bytes = malloc(size + 1);
    for (*length = 0; bytes;) {
        ssize_t got = TEMP_FAILURE_RETRY(read(fd, bytes + *length, size + 1 - *length));
        if (got == 0) {
            return bytes;
        }
        if (got < 0 || (*length += (size_t)got) > size) {
            errno = got < 0 ? errno : EFBIG;
            break;
        }
    }
    free(bytes);
    return NULL;
}

char *file_read(const char *path, size_t limit, size_t *length) {
    char *bytes = NULL;
    int tries = 0;
    do {
        int fd = open(path, O_RDONLY | O_CLOEXEC);
        if (fd >= 0) {
            bytes = read_to_end(fd, limit, length);
            close_after(fd, bytes);
        }
    } while (!bytes && file_should_retry(&tries));
    return bytes;
}

static bool write_all(int fd, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = TEMP_FAILURE_RETRY(write(fd, bytes, length));
        if (written < 0) {
            return false;
        }
        bytes += written;
        length -= (size_t)written;
    }
    return true;
}

static bool replace_once(const char *path, const char *draft, const void *bytes, size_t length) {
    file_remove(draft); /* left by a crash */
    int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0) {
        return false;
    }
    if (close_after(fd, write_all(fd, bytes, length) && fsync(fd) == 0) &&
        rename(draft, path) == 0) {
        return true;
    }
    int reason = errno;
    unlink(draft);
    errno = reason;
    return false;
}

bool file_replace(const char *path, const char *draft, const void *bytes, size_t length) {
    for (int tries = 0; !replace_once(path, draft, bytes, length);) {
        if (!file_should_retry(&tries)) {
            return false;
        }
    }
    return true;
}

int file_lock(const char *path) {
    int fd = -1, tries = 0;
    do {
        fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (fd >= 0 && TEMP_FAILURE_RETRY(flock(fd, LOCK_EX)) != 0) {
            close_after(fd, false);
            fd = -1;
        }
    } while (fd < 0 && file_should_retry(&tries));
    return fd;
}

bool directory_sync(const char *path) {
    bool synced = false;
    int tries = 0;
    do {
        int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        /* Some network file systems cannot sync a folder, and need not. */
        synced = fd >= 0 && close_after(fd, fsync(fd) == 0 || errno == EINVAL);
    } while (!synced && file_should_retry(&tries));
    return synced;
}

static bool create_one_folder(const char *path) {
    if (mkdir(path, 0777) != 0) {
        return errno == EEXIST;
    }
    char parent[PATH_MAX + 4];
    (void)snprintf(parent, sizeof parent, "%s/..", path);
    directory_sync(parent); /* a parent may be unreadable, which is no reason to fail */
    return true;
}

bool directory_create(const char *path) {
    char partial[PATH_MAX];
    struct stat status;
    for (size_t end = 0; path[end] && !file_exists(path);) {
        end += 1 + strcspn(path + end + 1, "/");
        (void)snprintf(partial, sizeof partial, "%.*s", (int)end, path);
        if (!create_one_folder(partial)) {
            return false;
        }
    }
    if (!file_status(path, &status)) {
        return false;
    }
    errno = ENOTDIR;
    return S_ISDIR(status.st_mode);
}
