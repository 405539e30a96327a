#include "analysis/kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <sleef.h>

typedef __m256d vector;

#define KERNEL dgw_kernel_avx2
#define vector_log Sleef_logd4_u35avx2
#define vector_atan2 Sleef_atan2d4_u35avx2
#define vector_sqrt _mm256_sqrt_pd
#define vector_max _mm256_max_pd
#define any_set _mm256_movemask_pd

#include "analysis/kernel_body.h"
#endif
