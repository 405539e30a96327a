/* Bluestein's method: jk = (j^2 + k^2 - (k - j)^2) / 2 turns a transform of any length into a
 * convolution with the chirp exp(i pi j^2 / n), which transforms of length 2^m compute. */
#include "solver/assembled/algebra/fourier.h"

#include "core/numbers/complex_parts.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t count;
    size_t padded;
    double complex *turns;  /* exp(-2 pi i j / padded) */
    double complex *kernel; /* the chirp's transform */
    double complex *work;
    double complex *chirp;
} transform;

/* Without the checks for infinities that slow the operator down. */
static double complex times(double complex a, double complex b)
{
    return dgw_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                       creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* The transform, in the order of reversed bits; a convolution needs no other. */
static void scramble(const transform *t, double complex *u)
{
    for (size_t half = t->padded / 2, stride = 1; half >= 1; half /= 2, stride *= 2) {
        for (size_t first = 0; first < t->padded; first += 2 * half) {
            for (size_t j = first; j < first + half; j++) {
                double complex difference = u[j] - u[j + half];
                u[j] += u[j + half];
                u[j + half] = times(difference, t->turns[(j - first) * stride]);
            }
        }
    }
}

/* Its inverse, times t->padded. */
static void unscramble(const transform *t, double complex *u)
{
    for (size_t half = 1, stride = t->padded / 2; half < t->padded; half *= 2, stride /= 2) {
        for (size_t first = 0; first < t->padded; first += 2 * half) {
            for (size_t j = first; j < first + half; j++) {
                double complex turned = times(u[j + half], conj(t->turns[(j - first) * stride]));
                u[j + half] = u[j] - turned;
                u[j] += turned;
            }
        }
    }
}

/* Free t->turns afterwards. */
static bool prepare(transform *t, size_t count, dgw_fourier_direction direction)
{
    *t = (transform){.count = count, .padded = 2};
    while (t->padded < 2 * count - 1) {
        t->padded *= 2;
    }
    t->turns = calloc(3 * t->padded + count, sizeof *t->turns);
    if (!t->turns) {
        return false;
    }
    t->kernel = t->turns + t->padded;
    t->work = t->kernel + t->padded;
    t->chirp = t->work + t->padded;
    for (size_t j = 0; j < t->padded / 2; j++) {
        t->turns[j] = cexp(-2 * M_PI * (double)j / (double)t->padded * I);
    }
    double sign = direction == DGW_TO_WAVES ? -1 : 1;
    double scale = (double)t->padded * (direction == DGW_TO_WAVES ? (double)count : 1);
    for (size_t j = 0; j < count; j++) {
        double half_turns = (double)((unsigned long long)j * j % (2 * count)) / (double)count;
        t->chirp[j] = cexp(sign * M_PI * half_turns * I);
        t->kernel[j] = t->kernel[j ? t->padded - j : 0] = conj(t->chirp[j]) / scale;
    }
    scramble(t, t->kernel);
    return true;
}

static void transform_line(const transform *t, double complex *u, size_t stride)
{
    for (size_t j = 0; j < t->padded; j++) {
        t->work[j] = j < t->count ? times(u[j * stride], t->chirp[j]) : 0;
    }
    scramble(t, t->work);
    for (size_t j = 0; j < t->padded; j++) {
        t->work[j] = times(t->work[j], t->kernel[j]);
    }
    unscramble(t, t->work);
    for (size_t j = 0; j < t->count; j++) {
        u[j * stride] = times(t->work[j], t->chirp[j]);
    }
}

dgw_status dgw_fourier_transform(const dgw_lattice *lattice, size_t size,
                                 dgw_fourier_direction direction, double complex *values,
                                 dgw_error *error)
{
    size_t length = size * dgw_lattice_count(lattice);
    size_t stride = size;
    for (int axis = 0; axis < DGW_AXES; axis++) {
        size_t count = (size_t)lattice->cells[axis];
        if (count == 1) {
            continue;
        }
        transform t;
        if (!prepare(&t, count, direction)) {
            return DGW_OUT_OF_MEMORY(error);
        }
        for (size_t slab = 0; slab < length; slab += stride * count) {
            for (size_t line = 0; line < stride; line++) {
                transform_line(&t, values + slab + line, stride);
            }
        }
        free(t.turns);
        stride *= count;
    }
    return DGW_OK;
}

void dgw_fourier_wave(const dgw_lattice *lattice, size_t wave, double phases[DGW_AXES])
{
    int place[DGW_AXES];
    dgw_lattice_place(lattice, wave, place);
    for (int axis = 0; axis < DGW_AXES; axis++) {
        int count = lattice->cells[axis];
        int periods = 2 * place[axis] > count ? place[axis] - count : place[axis];
        phases[axis] = M_PI * (2.0 * periods / count);
    }
}

size_t dgw_fourier_mirror(const dgw_lattice *lattice, size_t wave)
{
    int place[DGW_AXES];
    dgw_lattice_place(lattice, wave, place);
    const int back[DGW_AXES] = {-2 * place[0], -2 * place[1], -2 * place[2]};
    return dgw_lattice_cell(lattice, place, back);
}
