/* Preloaded into the daemon, this plays a network file system on which another machine replaces
 * files. The test shares two counters through the file $STALE_COUNTDOWN: of the calls on the data
 * folder, the first so many succeed, and the next so many fail with ESTALE. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static struct { _Atomic long long succeeding, failing; } * counters;
static const char *folder;

__attribute__((constructor)) static void share_counters(void) {
    const char *path = getenv("STALE_COUNTDOWN");
    int fd = path ? open(path, O_RDWR) : -1;
    if (fd >= 0) {
        counters = mmap(NULL, sizeof *counters, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        close(fd);
        folder = getenv("STALE_FOLDER");
    }
}

static bool is_stale(const char *path) {
    if (!folder || strncmp(path, folder, strlen(folder)) != 0 || counters->failing <= 0 ||
        counters->succeeding-- > 0) {
        return false;
    }
    counters->failing--;
    errno = ESTALE;
    return true;
}

static bool has_stale_handle(int fd) {
    char link[32], path[4096] = "";
    (void)snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return folder && readlink(link, path, sizeof path - 1) > 0 && is_stale(path);
}

/* glibc's own names for the parameters are reserved ones. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return is_stale(path) ? -1 : NEXT(open)(path, flags, mode);
}

int access(const char *path, int mode) {
    return is_stale(path) ? -1 : NEXT(access)(path, mode);
}

int stat(const char *path, struct stat *status) {
    return is_stale(path) ? -1 : NEXT(stat)(path, status);
}

int unlink(const char *path) {
    return is_stale(path) ? -1 : NEXT(unlink)(path);
}

int rename(const char *from, const char *to) {
    return is_stale(to) ? -1 : NEXT(rename)(from, to);
}

DIR *opendir(const char *path) {
    return is_stale(path) ? NULL : NEXT(opendir)(path);
}

struct dirent *readdir(DIR *listing) {
    int reason = errno;
    if (has_stale_handle(dirfd(listing))) {
        return NULL;
    }
    errno = reason;
    return NEXT(readdir)(listing);
}

int fstat(int fd, struct stat *status) {
    return has_stale_handle(fd) ? -1 : NEXT(fstat)(fd, status);
}

int fstatat(int fd, const char *name, struct stat *status, int flags) {
    return has_stale_handle(fd) ? -1 : NEXT(fstatat)(fd, name, status, flags);
}

ssize_t read(int fd, void *bytes, size_t length) {
    return has_stale_handle(fd) ? -1 : NEXT(read)(fd, bytes, length);
}

int flock(int fd, int operation) {
    return has_stale_handle(fd) ? -1 : NEXT(flock)(fd, operation);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
