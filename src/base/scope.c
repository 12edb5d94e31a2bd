#include "base/scope.h"

#include <setjmp.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct block {
    alignas(max_align_t) struct block *previous;
    struct block *next;
    size_t bytes;
} block;

typedef struct deferred {
    struct deferred *next;
    void (*release)(void *);
    void *resource;
} deferred;

typedef struct run {
    jmp_buf *unwind;
    tether_error *error;
    size_t bytes, limit;
} run;

struct scope {
    run *run; /* NULL once detached */
    scope *parent, *first_child, *next_sibling;
    block *blocks;
    deferred *deferred;
    size_t bytes;
    size_t allowance; /* by which it raises the run's limit */
};

static void empty(scope *s);

/* The newest child is first. */
static void close_children_until(scope *s, const scope *kept) {
    while (s->first_child != kept) {
        scope *child = s->first_child;
        s->first_child = child->next_sibling;
        empty(child);
        free(child);
    }
}

static void empty(scope *s) {
    close_children_until(s, NULL);
    while (s->deferred) {
        deferred *first = s->deferred;
        s->deferred = first->next;
        first->release(first->resource);
        free(first);
    }
    while (s->blocks) {
        block *first = s->blocks;
        s->blocks = first->next;
        free(first);
    }
    if (s->run) {
        s->run->bytes -= s->bytes;
        s->run->limit -= s->allowance;
    }
}

static void clear_error(tether_error *error) {
    error->status = TETHER_OK;
    error->field[0] = error->detail[0] = '\0';
}

/* Its own frame, so that no local of a caller changes between setjmp and longjmp. */
__attribute__((noinline)) static void attempt(scope *s, void (*body)(scope *, void *),
                                              void *argument) {
    jmp_buf here, *outer = s->run->unwind;
    s->run->unwind = &here;
    if (setjmp(here) == 0) {
        body(s, argument);
    }
    s->run->unwind = outer;
}

tether_error scope_try(scope *s, void (*body)(scope *, void *), void *argument, unsigned caught) {
    scope *marker = scope_open(s);
    attempt(s, body, argument);
    tether_error error = *s->run->error;
    if (caught >> error.status & 1) {
        clear_error(s->run->error);
        close_children_until(s, marker);
    } else if (error.status != TETHER_OK) {
        longjmp(*s->run->unwind, 1);
    }
    scope_close(marker);
    return error;
}

tether_status scope_run(void (*body)(scope *, void *), void *argument, size_t limit,
                        tether_error *error) {
    tether_error unread;
    run current = {.error = error ? error : &unread, .limit = limit ? limit : SIZE_MAX};
    clear_error(current.error);
    scope root = {.run = &current};
    attempt(&root, body, argument);
    empty(&root);
    return current.error->status;
}

void scope_fail(scope *s, tether_status status, const char *field, const char *format, ...) {
    tether_error *error = s->run->error;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->detail, sizeof error->detail, format, arguments);
    va_end(arguments);
    (void)snprintf(error->field, sizeof error->field, "%s", field);
    error->status = status;
    longjmp(*s->run->unwind, 1);
}

void scope_out_of_memory(scope *s) {
    scope_fail(s, TETHER_OUT_OF_MEMORY, "", "Memory ran out. Try again, or send a smaller task.");
}

scope *scope_open(scope *parent) {
    scope *child = malloc(sizeof *child);
    if (!child) {
        scope_out_of_memory(parent);
    }
    *child = (scope){.run = parent->run, .parent = parent, .next_sibling = parent->first_child};
    parent->first_child = child;
    return child;
}

scope *scope_allow(scope *parent, size_t bytes) {
    scope *child = scope_open(parent);
    size_t most = SIZE_MAX - child->run->limit;
    child->allowance = bytes < most ? bytes : most;
    child->run->limit += child->allowance;
    return child;
}

static void leave_parent(scope *s) {
    if (s->parent) {
        scope **link = &s->parent->first_child;
        while (*link != s) {
            link = &(*link)->next_sibling;
        }
        *link = s->next_sibling;
        s->parent = NULL;
    }
}

void scope_close(scope *s) {
    leave_parent(s);
    empty(s);
    free(s);
}

static void leave_run(scope *s) {
    for (scope *child = s->first_child; child; child = child->next_sibling) {
        leave_run(child);
    }
    s->run->bytes -= s->bytes;
    s->run = NULL;
}

void scope_detach(scope *s) {
    leave_parent(s);
    leave_run(s);
}

void scope_defer(scope *s, void (*release)(void *), void *resource) {
    deferred *entry = malloc(sizeof *entry);
    if (!entry) {
        release(resource);
        scope_out_of_memory(s);
    }
    *entry = (deferred){s->deferred, release, resource};
    s->deferred = entry;
}

static void link_block(scope *s, block *b) {
    b->previous = NULL;
    b->next = s->blocks;
    if (b->next) {
        b->next->previous = b;
    }
    s->blocks = b;
    s->bytes += b->bytes;
    s->run->bytes += b->bytes;
}

static void unlink_block(scope *s, block *b) {
    *(b->previous ? &b->previous->next : &s->blocks) = b->next;
    if (b->next) {
        b->next->previous = b->previous;
    }
    s->bytes -= b->bytes;
    s->run->bytes -= b->bytes;
}

void *scope_resize(scope *s, void *items, size_t count, size_t size) {
    block *old = items ? (block *)items - 1 : NULL;
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) ||
        __builtin_add_overflow(bytes, sizeof(block), &bytes)) {
        scope_out_of_memory(s);
    }
    if (bytes > scope_room(s) + (old ? old->bytes : 0)) {
        scope_fail(s, TETHER_TOO_LARGE, "",
                   "The task needs more than its memory limit of %zu MB. Send a smaller task, or "
                   "raise the limit.",
                   s->run->limit >> 20);
    }
    if (old) {
        unlink_block(s, old);
    }
    block *resized = realloc(old, bytes);
    if (!resized) {
        if (old) {
            link_block(s, old);
        }
        scope_out_of_memory(s);
    }
    resized->bytes = bytes;
    link_block(s, resized);
    return resized + 1;
}

void *scope_alloc(scope *s, size_t count, size_t size) {
    return scope_resize(s, NULL, count, size);
}

void *scope_zeroed(scope *s, size_t count, size_t size) {
    return memset(scope_alloc(s, count, size), 0, count * size);
}

void *scope_copy(scope *s, const void *items, size_t count, size_t size) {
    void *copy = scope_alloc(s, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void scope_free(scope *s, void *items) {
    if (items) {
        block *b = (block *)items - 1;
        unlink_block(s, b);
        free(b);
    }
}

void *scope_grow(scope *s, void *items, int32_t *capacity, size_t size) {
    if (*capacity > INT32_MAX / 2) {
        scope_out_of_memory(s);
    }
    int32_t larger = *capacity ? *capacity * 2 : 32;
    items = scope_resize(s, items, (size_t)larger, size);
    *capacity = larger;
    return items;
}

typedef struct slot_list {
    int32_t count;
    scope *slots[];
} slot_list;

static void close_slots(void *resource) {
    const slot_list *list = resource;
    for (int32_t i = 0; i < list->count; i++) {
        if (list->slots[i]) {
            scope_close(list->slots[i]);
        }
    }
}

scope **scope_slots(scope *s, int32_t count) {
    slot_list *list = scope_zeroed(s, 1, sizeof *list + (size_t)count * sizeof(scope *));
    list->count = count;
    scope_defer(s, close_slots, list);
    return list->slots;
}

char *scope_format(scope *s, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return scope_copy(s, text, strlen(text) + 1, 1);
}

size_t scope_bytes(const scope *s) {
    return s->bytes;
}

size_t scope_room(const scope *s) {
    return s->run->limit - s->run->bytes;
}
