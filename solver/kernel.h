/* Help for inner loops. A kernel is written once for any size, and its caller passes the common
 * sizes as constants, so that the compiler makes an unrolled copy for each. */
#ifndef DGW_SOLVER_KERNEL_H
#define DGW_SOLVER_KERNEL_H

#include <math.h>

#define DGW_KERNEL static inline __attribute__((always_inline))

/* Unrolling would only make a sanitized build slow to compile. */
#if defined(__SANITIZE_ADDRESS__) || defined(__clang__)
#define DGW_UNROLLED
#else
#define DGW_UNROLLED _Pragma("GCC unroll 9")
#endif

/* Calls kernel(moments, variables, ...), with constants for the shapes that are used most. */
#define DGW_FOR_SHAPE(kernel, moments, variables, ...)                                             \
    do {                                                                                           \
        switch ((moments)*10 + (variables)) {                                                      \
            DGW_SHAPE_CASE(kernel, 1, 1, __VA_ARGS__)                                              \
            DGW_SHAPE_CASE(kernel, 2, 1, __VA_ARGS__)                                              \
            DGW_SHAPE_CASE(kernel, 3, 1, __VA_ARGS__)                                              \
            DGW_SHAPE_CASE(kernel, 1, 3, __VA_ARGS__)                                              \
            DGW_SHAPE_CASE(kernel, 2, 3, __VA_ARGS__)                                              \
            DGW_SHAPE_CASE(kernel, 3, 3, __VA_ARGS__)                                              \
        default:                                                                                   \
            kernel(moments, variables, __VA_ARGS__);                                               \
        }                                                                                          \
    } while (0)

#define DGW_SHAPE_CASE(kernel, moments, variables, ...)                                            \
    case (moments)*10 + (variables):                                                               \
        kernel(moments, variables, __VA_ARGS__);                                                   \
        break;

/* One instruction each, where fmax and fmin are calls. A NaN in `b` is ignored. */
DGW_KERNEL double dgw_larger(double a, double b)
{
    return b > a ? b : a;
}

DGW_KERNEL double dgw_smaller(double a, double b)
{
    return b < a ? b : a;
}

#endif
