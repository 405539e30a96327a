#include "analysis/kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <sleef.h>

typedef __m512d vector;

#define KERNEL dgw_kernel_avx512
#define vector_log Sleef_logd8_u35avx512f
#define vector_atan2 Sleef_atan2d8_u35avx512f
#define vector_sqrt _mm512_sqrt_pd
#define vector_max _mm512_max_pd
#define any_set(v) _mm512_movepi64_mask((__m512i)(v))

#include "analysis/kernel_body.h"
#endif
