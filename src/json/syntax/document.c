#include "json/syntax/document.h"

#include "json/syntax/encoding.h"
#include "json/syntax/tokens.h"

#include <stdlib.h>
#include <string.h>

/* A list left as text is replaced by a string: this byte, which no valid string holds, and then
 * the list's offset in octal. */
#define RAW_MARK '\xff'
enum { OFFSET_DIGITS = 16 };

typedef struct scan {
    const reader *r;
    size_t values;
    bool in_raw_list;
    const char *copied_to; /* the text before this is in `shortened` */
    char *shortened;       /* the text without its raw lists; NULL until there is one */
    size_t length, capacity;
} scan;

static const char *scan_value(scan *s, const char *at, size_t depth);

static void append_shortened(scan *s, const char *text, size_t length) {
    if (!s->shortened || s->capacity - s->length < length) {
        s->capacity = s->length + s->length / 2 + length + 512;
        s->shortened = scope_resize(s->r->scratch, s->shortened, s->capacity, 1);
    }
    memcpy(s->shortened + s->length, text, length);
    s->length += length;
}

static bool names_long_list(const char *name, size_t length) {
    static const char *const names[] = {"data",     "boundary", "obstacles", "line",       "tether",
                                        "path",     "poses",    "region",    "covered",    "holes",
                                        "keep_out", "points",   "protected", "coordinates"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strlen(names[i]) == length && memcmp(names[i], name, length) == 0) {
            return true;
        }
    }
    return false;
}

/* `key` has its quotes, and may be spelt with escapes. */
static bool is_long_list_key(const reader *r, const char *key, size_t length) {
    if (!memchr(key, '\\', length)) {
        return names_long_list(key + 1, length - 2);
    }
    cJSON *name = cJSON_ParseWithLength(key, length);
    if (!name) {
        reader_out_of_memory(r);
    }
    bool found = names_long_list(name->valuestring, strlen(name->valuestring));
    cJSON_Delete(name);
    return found;
}

static const char *scan_raw_list(scan *s, const char *at, size_t depth) {
    char placeholder[OFFSET_DIGITS + 3] = {'"', RAW_MARK, [OFFSET_DIGITS + 2] = '"'};
    size_t offset = (size_t)(at - s->r->text);
    for (size_t i = OFFSET_DIGITS; i > 0; i--, offset /= 8) {
        placeholder[i + 1] = (char)('0' + offset % 8);
    }
    append_shortened(s, s->copied_to, (size_t)(at - s->copied_to));
    append_shortened(s, placeholder, sizeof placeholder);
    s->values++;
    s->in_raw_list = true;
    s->copied_to = scan_value(s, at, depth);
    s->in_raw_list = false;
    return s->copied_to;
}

static bool is_at(const reader *r, const char *at, char c) {
    return at < r->end && *at == c;
}

static const char *scan_member(scan *s, const char *key, size_t depth) {
    const reader *r = s->r;
    if (!is_at(r, key, '"')) {
        syntax_fail(r, key, "expected a field name in double quotes");
    }
    const char *key_end = scan_string(r, key), *at = skip_space(r, key_end);
    if (!is_at(r, at, ':')) {
        syntax_fail(r, at, "expected ':' after the field name");
    }
    at = skip_space(r, at + 1);
    if (!s->in_raw_list && is_at(r, at, '[') && is_long_list_key(r, key, (size_t)(key_end - key))) {
        return scan_raw_list(s, at, depth);
    }
    return scan_value(s, at, depth);
}

static const char *scan_container(scan *s, const char *at, size_t depth) {
    const reader *r = s->r;
    size_t deepest = r->limits->json_depth;
    deepest = deepest < CJSON_NESTING_LIMIT ? deepest : CJSON_NESTING_LIMIT;
    if (depth > deepest) {
        reader_over_limit(r, NULL, "levels of JSON nesting", deepest, "--max-json-depth");
    }
    char closing = *at == '{' ? '}' : ']';
    at = skip_space(r, at + 1);
    while (!is_at(r, at, closing)) {
        at = skip_space(r, closing == '}' ? scan_member(s, at, depth) : scan_value(s, at, depth));
        if (is_at(r, at, ',')) {
            const char *comma = at;
            at = skip_space(r, at + 1);
            if (is_at(r, at, closing)) {
                syntax_fail(r, comma, "remove this comma, which nothing follows");
            }
        } else if (!is_at(r, at, closing)) {
            syntax_fail(r, at, closing == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
        }
    }
    return at + 1;
}

static const char *scan_value(scan *s, const char *at, size_t depth) {
    const reader *r = s->r;
    if (!s->in_raw_list) {
        s->values++;
    }
    if (s->values > r->limits->json_values) {
        reader_over_limit(r, NULL, "JSON values", r->limits->json_values, "--max-json-values");
    }
    if (is_at(r, at, '{') || is_at(r, at, '[')) {
        return scan_container(s, at, depth + 1);
    }
    return is_at(r, at, '"') ? scan_string(r, at) : scan_scalar(r, at);
}

const cJSON *document_parse_value(const reader *r, const char **cursor) {
    const char *start = *cursor;
    scan s = {.r = r, .copied_to = start};
    *cursor = scan_value(&s, start, 0);
    /* The text is valid by now, so cJSON can only fail for want of memory. */
    if (!s.shortened) {
        return reader_own(r, cJSON_ParseWithLength(start, (size_t)(*cursor - start)));
    }
    append_shortened(&s, s.copied_to, (size_t)(*cursor - s.copied_to));
    const cJSON *tree = reader_own(r, cJSON_ParseWithLength(s.shortened, s.length));
    scope_free(r->scratch, s.shortened);
    return tree;
}

field document_parse(reader *r, const char *body, size_t length) {
    reader_set_text(r, body, length, PROBLEM_INVALID_JSON);
    const char *at = skip_space(r, r->text);
    if (at == r->end) {
        syntax_fail(r, at, "the body is empty; send a JSON object");
    }
    const cJSON *tree = document_parse_value(r, &at);
    at = skip_space(r, at);
    if (at != r->end) {
        syntax_fail(r, at, "there is more text after the JSON value; send only one");
    }
    return (field){.value = tree};
}

const char *document_raw_list(const reader *r, const cJSON *member) {
    if (!cJSON_IsString(member) || member->valuestring[0] != RAW_MARK) {
        return NULL;
    }
    return r->text + strtoull(member->valuestring + 1, NULL, 8);
}
