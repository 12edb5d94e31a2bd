#include "json/map/yaml_tree.h"

#include "json/syntax/encoding.h"
#include "json/syntax/utf8.h"

#include <string.h>
#include <yaml.h>

enum { LARGEST_FILE = 1 << 20, DEEPEST = 32 };

typedef struct walk {
    const reader *r;
    yaml_parser_t parser;
    yaml_event_t event;
} walk;

static void release_walk(void *argument) {
    walk *w = argument;
    yaml_event_delete(&w->event);
    yaml_parser_delete(&w->parser);
}

static _Noreturn void fail_at(const walk *w, yaml_mark_t mark, const char *complaint) {
    reader_fail(w->r, PROBLEM_INVALID_MAP, NULL,
                "In the YAML file at line %zu, column %zu: %s. Correct it there.", mark.line + 1,
                mark.column + 1, complaint);
}

static yaml_event_type_t advance(walk *w) {
    yaml_event_delete(&w->event);
    if (yaml_parser_parse(&w->parser, &w->event)) {
        return w->event.type;
    }
    if (w->parser.error == YAML_MEMORY_ERROR || !w->parser.problem) {
        reader_out_of_memory(w->r);
    }
    if (w->parser.error == YAML_READER_ERROR) {
        reader_fail(w->r, PROBLEM_INVALID_MAP, NULL,
                    "The `yaml` part is not text (%s, at byte %zu). Send the map's YAML file as "
                    "`yaml`, and its picture as `image`.",
                    w->parser.problem, w->parser.problem_offset);
    }
    fail_at(w, w->parser.problem_mark, w->parser.problem);
}

static cJSON *new_node(const yaml_event_t *event) {
    if (event->type == YAML_MAPPING_START_EVENT) {
        return cJSON_CreateObject();
    }
    if (event->type == YAML_SEQUENCE_START_EVENT) {
        return cJSON_CreateArray();
    }
    /* Never expanded. Under a key that matters, it is refused as the text that it is. */
    if (event->type == YAML_ALIAS_EVENT) {
        return cJSON_CreateString("(a YAML alias)");
    }
    const char *text = (const char *)event->data.scalar.value;
    bool is_null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                   (strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0);
    return is_null ? cJSON_CreateNull() : cJSON_CreateString(text);
}

/* Adds the node that begins with the current event to `parent`, under `key` if that is given. */
static void read_node(walk *w, cJSON *parent, const char *key, size_t depth) {
    if (depth > DEEPEST) {
        fail_at(w, w->event.start_mark, "lists and mappings are nested too deeply");
    }
    cJSON *node = new_node(&w->event);
    if (!(key ? cJSON_AddItemToObject(parent, key, node) : cJSON_AddItemToArray(parent, node))) {
        cJSON_Delete(node);
        reader_out_of_memory(w->r);
    }
    while (cJSON_IsArray(node) && advance(w) != YAML_SEQUENCE_END_EVENT) {
        read_node(w, node, NULL, depth + 1);
    }
    while (cJSON_IsObject(node) && advance(w) != YAML_MAPPING_END_EVENT) {
        if (w->event.type != YAML_SCALAR_EVENT) {
            fail_at(w, w->event.start_mark, "a key must be plain text");
        }
        char *name = scope_copy(w->r->scratch, w->event.data.scalar.value,
                                w->event.data.scalar.length + 1, 1);
        advance(w);
        read_node(w, node, name, depth + 1);
        scope_free(w->r->scratch, name);
    }
}

/* Every value that counts is ASCII, so a comment or a path in an old code page can do no harm.
 * No-break spaces, from text copied off a web page, become plain ones. */
static unsigned char *readable_copy(const reader *r, size_t length) {
    char *copy = scope_copy(r->scratch, r->text, length, 1), *end = copy + length;
    for (char *at = copy; at < end;) {
        size_t character = utf8_length(at, end);
        if (!character) {
            *at = '?';
        } else if (character == 2 && memcmp(at, "\xc2\xa0", 2) == 0) {
            memset(at, ' ', 2);
        }
        at += character;
    }
    return (unsigned char *)copy;
}

field yaml_tree_parse(reader *r, const char *bytes, size_t length) {
    if (length > LARGEST_FILE) {
        reader_fail(r, PROBLEM_TOO_LARGE, NULL,
                    "The `yaml` part is over the limit of %d bytes. Send the map's short YAML file "
                    "as `yaml`, and its picture as `image`.",
                    LARGEST_FILE);
    }
    reader_set_text(r, bytes, length, PROBLEM_INVALID_MAP);
    length = (size_t)(r->end - r->text);
    walk *w = NEW_ZEROED(r->scratch, walk, 1);
    w->r = r;
    if (!yaml_parser_initialize(&w->parser)) {
        reader_out_of_memory(r);
    }
    scope_defer(r->scratch, release_walk, w);
    yaml_parser_set_input_string(&w->parser, readable_copy(r, length), length);
    cJSON *holder = reader_own(r, cJSON_CreateArray());
    advance(w);
    if (advance(w) == YAML_DOCUMENT_START_EVENT) {
        advance(w);
        read_node(w, holder, NULL, 0);
        advance(w); /* finds what is wrong after the last value */
        while (advance(w) == YAML_DOCUMENT_START_EVENT) {
            if (advance(w) != YAML_SCALAR_EVENT || w->event.data.scalar.length > 0) {
                fail_at(w, w->event.start_mark, "a second document follows, but a map is one");
            }
            advance(w);
        }
    }
    return (field){.value = holder->child};
}
