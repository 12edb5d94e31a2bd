/* The inner loop of the dynamic programme: a min-plus product of two rows, with AVX where there is.
 */
#pragma once

#include <stdint.h>

/* Rows are padded to a multiple of this, with INFINITY. */
enum { MIN_PLUS_LANES = 8 };

/* The least a[i] + b[i]. */
typedef float min_plus_kernel(const float *a, const float *b, int32_t count);

/* The fastest that this processor runs. All give the same result, bit for bit. */
min_plus_kernel *min_plus_choose(void);
float min_plus_portable(const float *a, const float *b, int32_t count);
