#include "json/syntax/fields.h"

#include "json/syntax/document.h"
#include "json/syntax/spelling.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const cJSON RAW_LIST = {.type = cJSON_Raw};

field field_member(const reader *r, const field *object, const char *key) {
    field member = {.parent = object, .key = key};
    const cJSON *found = NULL;
    for (const cJSON *child = cJSON_IsObject(object->value) ? object->value->child : NULL; child;
         child = child->next) {
        if (child->string[0] == key[0] && strcmp(child->string, key) == 0) {
            if (found) {
                field_fail(r, &member, "is given twice. Keep one.");
            }
            found = child;
        }
    }
    if (found && !cJSON_IsNull(found)) {
        member.raw = document_raw_list(r, found);
        member.value = member.raw ? &RAW_LIST : found;
    }
    return member;
}

bool field_has(const reader *r, const field *object, const char *key) {
    return field_member(r, object, key).value != NULL;
}

field field_not_null(const reader *r, const field *object, const char *key) {
    field member = field_member(r, object, key);
    if (!member.value && cJSON_GetObjectItemCaseSensitive(object->value, key)) {
        field_fail(r, &member, "is null. Give it a value, or leave it out for the default.");
    }
    return member;
}

field field_required(const reader *r, const field *object, const char *key, const char *meaning) {
    field member = field_member(r, object, key);
    if (!member.value) {
        field_fail(r, &member, "is missing. Add %s.", meaning);
    }
    return member;
}

field field_item(const field *list, const cJSON *value, size_t index) {
    return (field){.value = value, .parent = list, .index = index};
}

void field_mismatch(const reader *r, const field *at, const char *wanted) {
    const cJSON *value = at->value;
    if (cJSON_IsString(value)) {
        field_fail(r, at, "must be %s, not the text \"%.40s\".", wanted, value->valuestring);
    }
    if (cJSON_IsNumber(value)) {
        field_fail(r, at, "must be %s, not %.15g.", wanted, value->valuedouble);
    }
    if (cJSON_IsArray(value)) {
        field_fail(r, at, "must be %s, not a list of %d.", wanted, cJSON_GetArraySize(value));
    }
    field_fail(r, at, "must be %s, not %s.", wanted,
               cJSON_IsObject(value)  ? "an object"
               : cJSON_IsRaw(value)   ? "a list"
               : cJSON_IsTrue(value)  ? "true"
               : cJSON_IsFalse(value) ? "false"
                                      : "null");
}

static int index_among(const char *word, const char *const *names) {
    for (int i = 0; names[i]; i++) {
        if (strcmp(word, names[i]) == 0) {
            return i;
        }
    }
    return -1;
}

static const char *join(const reader *r, const char *const *names, const char *quote) {
    const char *joined = "";
    for (size_t i = 0; names[i]; i++) {
        const char *between = names[i + 1] ? ", " : " or ";
        joined = scope_format(r->scratch, "%s%s%s%s%s", joined, i ? between : "", quote, names[i],
                              quote);
    }
    return joined;
}

/* Those of `names` that the object does not have. */
static const char **absent_names(const reader *r, const field *object, const char *const *names) {
    ARRAY(const char *) absent = {0};
    for (; *names; names++) {
        if (!cJSON_GetObjectItemCaseSensitive(object->value, *names)) {
            PUSH(r->scratch, absent, *names);
        }
    }
    PUSH(r->scratch, absent, NULL);
    return absent.items;
}

/* `meant` may be NULL. No name is proposed that the object has already. */
static _Noreturn void fail_unknown(const reader *r, const field *object, const char *key,
                                   const char *meant, const char *const *names) {
    field member = {.parent = object, .key = key};
    const char **absent = absent_names(r, object, names);
    if (meant && index_among(meant, absent) >= 0) {
        field_fail(r, &member, "is not a known field here. Did you mean `%s`?", meant);
    }
    field_fail(r, &member, "is not a known field here. Remove it%s%s.", *absent ? ", or use " : "",
               join(r, absent, "`"));
}

void field_expect_object(const reader *r, const field *at) {
    if (!cJSON_IsObject(at->value)) {
        field_mismatch(r, at, "an object");
    }
}

static void expect_members(const reader *r, const field *at, const char *const *names,
                           bool skip_nulls) {
    field_expect_object(r, at);
    for (const cJSON *child = at->value->child; child; child = child->next) {
        if (index_among(child->string, names) < 0 && !(skip_nulls && cJSON_IsNull(child))) {
            fail_unknown(r, at, child->string, nearest_name(child->string, names), names);
        }
    }
}

void field_expect_members(const reader *r, const field *at, const char *const *names) {
    expect_members(r, at, names, false);
}

void field_expect_members_or_null(const reader *r, const field *at, const char *const *names) {
    expect_members(r, at, names, true);
}

void field_refuse_slips(const reader *r, const field *at, const char *const *names) {
    field_expect_object(r, at);
    for (const char *const *name = names; *name; name++) {
        if (cJSON_GetObjectItemCaseSensitive(at->value, *name)) {
            continue;
        }
        for (const cJSON *child = at->value->child; child; child = child->next) {
            if (is_slip_for(child->string, *name)) {
                fail_unknown(r, at, child->string, *name, names);
            }
        }
    }
}

void field_refuse_members(const reader *r, const field *at, const char *const *names,
                          const char *cure) {
    for (; *names; names++) {
        field member = field_member(r, at, *names);
        if (member.value) {
            field_fail(r, &member, "would have no effect here. %s", cure);
        }
    }
}

double field_number(const reader *r, const field *at) {
    if (!cJSON_IsNumber(at->value)) {
        field_mismatch(r, at, "a number");
    }
    if (!isfinite(at->value->valuedouble)) {
        field_fail(r, at, "is too large to be a number. Send a finite value.");
    }
    return at->value->valuedouble;
}

double field_not_negative(const reader *r, const field *at) {
    double number = field_number(r, at);
    if (number < 0) {
        field_mismatch(r, at, "0 or more");
    }
    return number;
}

size_t field_count(const reader *r, const field *at) {
    double number = field_not_negative(r, at);
    if (number != floor(number)) {
        field_mismatch(r, at, "a whole number");
    }
    return number < (double)SIZE_MAX ? (size_t)number : SIZE_MAX;
}

bool field_bool(const reader *r, const field *at) {
    if (!cJSON_IsBool(at->value)) {
        field_mismatch(r, at, "true or false");
    }
    return cJSON_IsTrue(at->value);
}

const char *field_string(const reader *r, const field *at) {
    if (!cJSON_IsString(at->value)) {
        field_mismatch(r, at, "text");
    }
    return at->value->valuestring;
}

int field_index(const field *at, const char *const *names) {
    if (!at->value) {
        return 0;
    }
    return cJSON_IsString(at->value) ? index_among(at->value->valuestring, names) : -1;
}

int field_choice(const reader *r, const field *at, const char *const *names) {
    int index = field_index(at, names);
    if (index < 0) {
        field_mismatch(r, at, join(r, names, "\""));
    }
    return index;
}
