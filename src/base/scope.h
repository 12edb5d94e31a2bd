/* Memory that is freed together, and failures that unwind to the public call.
 *
 * Code below scope_run() never checks an allocation: a failure jumps back to scope_run(), which
 * frees the scope with all its children and runs what was deferred. */
#pragma once

#include "tether.h"

#include <assert.h>

typedef struct scope scope;

/* Runs body in a fresh scope that may hold `limit` bytes (0: any amount). */
tether_status scope_run(void (*body)(scope *, void *), void *argument, size_t limit,
                        tether_error *error);

/* Catches the failures in `caught`, which has a bit for each status; others unwind as usual. After
 * a catch, the children that the body opened in `s` are closed, and the run goes on. */
tether_error scope_try(scope *s, void (*body)(scope *, void *), void *argument, unsigned caught);

_Noreturn void scope_fail(scope *s, tether_status status, const char *field, const char *format,
                          ...) __attribute__((format(printf, 4, 5)));

_Noreturn void scope_out_of_memory(scope *s);

scope *scope_open(scope *parent);
/* Opens a scope that raises the run's limit until it is closed, by when the run must be back within
 * the old limit. */
scope *scope_allow(scope *parent, size_t bytes);
void scope_close(scope *s);
/* Lets a child outlive scope_run(). From then on it may only be measured and closed. */
void scope_detach(scope *s);
/* Calls release(resource) when the scope closes, or at once if this call itself fails. */
void scope_defer(scope *s, void (*release)(void *), void *resource);

/* Empty places for scopes that other threads detach. What is in them closes with `s`. */
scope **scope_slots(scope *s, int32_t count);

void *scope_alloc(scope *s, size_t count, size_t size) __attribute__((returns_nonnull));
void *scope_zeroed(scope *s, size_t count, size_t size) __attribute__((returns_nonnull));
void *scope_copy(scope *s, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
/* `items` is NULL or from the same scope. */
void *scope_resize(scope *s, void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
void scope_free(scope *s, void *items);
char *scope_format(scope *s, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Held by this scope itself, without its children. */
size_t scope_bytes(const scope *s);
/* What the run may still allocate. */
size_t scope_room(const scope *s);

/* An invariant. Only test builds define TETHER_CHECKED, since the daemon must never abort. */
#ifdef TETHER_CHECKED
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(condition))
#endif

#define NEW(s, type, count) ((type *)scope_alloc((s), (size_t)(count), sizeof(type)))
#define NEW_ZEROED(s, type, count) ((type *)scope_zeroed((s), (size_t)(count), sizeof(type)))

/* A growing array. All zero is empty; growing moves the items. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        int32_t count, capacity;                                                                   \
    }

void *scope_grow(scope *s, void *items, int32_t *capacity, size_t size)
    __attribute__((returns_nonnull));

/* The value must not read the array's count. */
#define PUSH(s, array, ...)                                                                        \
    ((void)((array).count == (array).capacity &&                                                   \
            ((array).items =                                                                       \
                 scope_grow((s), (array).items, &(array).capacity, sizeof *(array).items))),       \
     (array).items[(array).count] = (__VA_ARGS__), (void)(array).count++)

/* Appends the items of another array. */
#define APPEND(s, array, more)                                                                     \
    for (int32_t appended = 0; appended < (more).count; appended++)                                \
    PUSH((s), (array), (more).items[appended])

#define LAST(array) ((array).items[(array).count - 1])
