#include "plan/tour/exact/min_plus.h"

#include <math.h>

float min_plus_portable(const float *a, const float *b, int32_t count) {
    float lanes[MIN_PLUS_LANES], least = INFINITY;
    for (int lane = 0; lane < MIN_PLUS_LANES; lane++) {
        lanes[lane] = INFINITY;
    }
    for (int32_t i = 0; i < count; i += MIN_PLUS_LANES) {
        for (int lane = 0; lane < MIN_PLUS_LANES; lane++) {
            float sum = a[i + lane] + b[i + lane];
            lanes[lane] = sum < lanes[lane] ? sum : lanes[lane];
        }
    }
    for (int lane = 0; lane < MIN_PLUS_LANES; lane++) {
        least = lanes[lane] < least ? lanes[lane] : least;
    }
    return least;
}

#ifdef __x86_64__
#include <immintrin.h>

__attribute__((target("avx"))) static float min_plus_avx(const float *a, const float *b,
                                                         int32_t count) {
    __m256 even = _mm256_set1_ps(INFINITY), odd = even;
    int32_t i = 0;
    for (; i + 16 <= count; i += 16) {
        even = _mm256_min_ps(even, _mm256_loadu_ps(a + i) + _mm256_loadu_ps(b + i));
        odd = _mm256_min_ps(odd, _mm256_loadu_ps(a + i + 8) + _mm256_loadu_ps(b + i + 8));
    }
    if (i < count) {
        even = _mm256_min_ps(even, _mm256_loadu_ps(a + i) + _mm256_loadu_ps(b + i));
    }
    even = _mm256_min_ps(even, odd);
    __m128 half = _mm_min_ps(_mm256_castps256_ps128(even), _mm256_extractf128_ps(even, 1));
    half = _mm_min_ps(half, _mm_movehl_ps(half, half));
    return _mm_cvtss_f32(_mm_min_ss(half, _mm_movehdup_ps(half)));
}
#endif

min_plus_kernel *min_plus_choose(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx")) {
        return min_plus_avx;
    }
#endif
    return min_plus_portable;
}
