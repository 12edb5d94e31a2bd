/* Typed access to a tree. A value of the wrong kind fails the reader, naming the field. */
#pragma once

#include "json/syntax/reader.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Its value is NULL if the member is absent or null. A member given twice fails. */
field field_member(const reader *r, const field *object, const char *key);
bool field_has(const reader *r, const field *object, const char *key);
/* Refuses null, for numbers whose default would be unsafe: JavaScript writes NaN as null. */
field field_not_null(const reader *r, const field *object, const char *key);
field field_required(const reader *r, const field *object, const char *key, const char *meaning);
field field_item(const field *list, const cJSON *value, size_t index);

/* `wanted` completes "must be ...". */
_Noreturn void field_mismatch(const reader *r, const field *at, const char *wanted);

void field_expect_object(const reader *r, const field *at);
/* An object that has only these members. */
void field_expect_members(const reader *r, const field *at, const char *const *names);
/* The same, but it may have others that are null. */
void field_expect_members_or_null(const reader *r, const field *at, const char *const *names);
/* For objects that other software wrote, whose unknown members are ignored. Fails only on a
 * member that looks like a misspelling of one of `names` that is absent. */
void field_refuse_slips(const reader *r, const field *at, const char *const *names);

/* For such objects too: fails on any of these members, which would be ignored against the
 * user's evident intent. `cure` is a sentence. */
void field_refuse_members(const reader *r, const field *at, const char *const *names,
                          const char *cure);

double field_number(const reader *r, const field *at);
double field_not_negative(const reader *r, const field *at);
/* Saturates at SIZE_MAX. */
size_t field_count(const reader *r, const field *at);
bool field_bool(const reader *r, const field *at);
const char *field_string(const reader *r, const field *at);
/* The index of the value among `names`; 0 if the field is absent, and -1 if it is none of them. */
int field_index(const field *at, const char *const *names);
/* The same, but fails instead of returning -1. */
int field_choice(const reader *r, const field *at, const char *const *names);
