#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include "json/answers/answer.h"
#include "json/answers/answer_maps.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Small enough that no input is slow by right. */
extern const input_limits fuzz_limits;

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* Frees the text. */
void require_json(json_text text);
/* The input's fault, explained in valid JSON. */
void require_refusal(const problem *failure);
/* Checks a reader's outcome, that the map would survive the store, and builds it. Frees it. */
void require_map_or_refusal(map_spec *spec, problem *failure);

#endif
