/* Complex numbers of a precision chosen at run time, computed by MPFR. They live in an arena and
 * are released with it. Matrices are stored by columns, and results may share an operand. */
#ifndef DGW_CORE_DEEP_H
#define DGW_CORE_DEEP_H

#include "core/numbers/wide.h"

#include <complex.h>
#include <stddef.h>

typedef struct {
    mpfr_t re;
    mpfr_t im;
} dgw_deep;

/* Start from {.bits = precision}. */
typedef struct {
    int bits;
    struct dgw_deep_chunk *chunks;
    dgw_deep *scratch; /* for the functions here */
} dgw_arena;

/* `count` zeros, or NULL if memory ran out. */
dgw_deep *dgw_deep_new(dgw_arena *arena, size_t count);
void dgw_arena_free(dgw_arena *arena);

void dgw_deep_set(dgw_deep *out, double complex value);
void dgw_deep_copy(dgw_deep *out, const dgw_deep *a, size_t count);
/* Past the bits of a wide number, one that is a fraction is continued as that fraction. */
void dgw_deep_set_wide(dgw_deep *out, const dgw_wide *value);
/* exp(i angle), for the real part of `angle`. */
void dgw_deep_turn(dgw_arena *arena, dgw_deep *out, const dgw_deep *angle);
double complex dgw_deep_get(const dgw_deep *a);
/* log2 |a|, to within 1; it does not underflow. */
double dgw_deep_size(const dgw_deep *a);

void dgw_deep_scale(dgw_deep *a, double factor);
void dgw_deep_multiply(dgw_arena *arena, dgw_deep *out, const dgw_deep *a, const dgw_deep *b);
void dgw_deep_divide(dgw_arena *arena, dgw_deep *out, const dgw_deep *a, const dgw_deep *b);
/* sum += factor a */
void dgw_deep_add(dgw_arena *arena, dgw_deep *sum, double factor, const dgw_deep *a);
/* sum += sign a b, where sign is 1 or -1. */
void dgw_deep_add_product(dgw_arena *arena, dgw_deep *sum, int sign, const dgw_deep *a,
                          const dgw_deep *b);
/* The sum of a_i b_i, without conjugates. */
void dgw_deep_dot(dgw_arena *arena, dgw_deep *out, int n, const dgw_deep *a, const dgw_deep *b);
/* sum += a b, where a is rows x inner and b is inner x columns. */
void dgw_deep_add_matrix_product(dgw_arena *arena, dgw_deep *sum, int rows, int inner, int columns,
                                 const dgw_deep *a, const dgw_deep *b);

typedef struct {
    int size;
    dgw_deep *entry;
    int *pivot;
} dgw_deep_lu;

/* Factors `matrix` in place. False if memory ran out. A singular matrix gives infinite solutions.
 */
bool dgw_deep_factor(dgw_arena *arena, int size, dgw_deep *matrix, dgw_deep_lu *lu);
void dgw_deep_solve(dgw_arena *arena, const dgw_deep_lu *lu, dgw_deep *vector);
void dgw_deep_solve_transposed(dgw_arena *arena, const dgw_deep_lu *lu, dgw_deep *vector);

#endif
