/* Preloaded into the daemon, this fails one allocation: of our code or of any library's. The test
 * shares a counter through the file $ALLOCATION_COUNTDOWN, and the call that takes it to 0 fails.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *block, size_t size) __asm__("__libc_realloc");

static _Atomic long long *countdown;

__attribute__((constructor)) static void share_countdown(void) {
    const char *path = getenv("ALLOCATION_COUNTDOWN");
    int fd = path ? open(path, O_RDWR) : -1;
    if (fd >= 0) {
        countdown = mmap(NULL, sizeof *countdown, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        close(fd);
    }
}

static bool fails(void) {
    if (countdown && atomic_fetch_sub(countdown, 1) == 1) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

/* glibc's own names for the parameters are reserved ones. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *malloc(size_t size) {
    return fails() ? NULL : glibc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return fails() ? NULL : glibc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    return fails() ? NULL : glibc_realloc(block, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
