#include "analysis/step/spectrum.h"

#include "analysis/step/eigen/small_lu.h"
#include "analysis/step/true_digits.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MAX_ENTRIES = DGW_MAX_MODES * DGW_MAX_MODES };

static double complex *vector_of(dgw_spectrum *spectrum, int l)
{
    return spectrum->vectors + (size_t)l * spectrum->size;
}

void dgw_spectrum_swap(dgw_spectrum *spectrum, int first, int second)
{
    dgw_mode mode = spectrum->mode[first];
    spectrum->mode[first] = spectrum->mode[second];
    spectrum->mode[second] = mode;
    for (int i = 0; i < spectrum->size; i++) {
        double complex entry = vector_of(spectrum, first)[i];
        vector_of(spectrum, first)[i] = vector_of(spectrum, second)[i];
        vector_of(spectrum, second)[i] = entry;
    }
}

static dgw_status diagonalise(const double complex *symbol, dgw_spectrum *spectrum,
                              dgw_error *error)
{
    int n = spectrum->size;
    double complex matrix[MAX_ENTRIES];
    double complex values[DGW_MAX_MODES];
    double complex work[2 * DGW_MAX_MODES];
    double real_work[2 * DGW_MAX_MODES];
    memcpy(matrix, symbol, sizeof *matrix * n * n);
    if (LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, matrix, n, values, NULL, 1,
                           spectrum->vectors, n, work, 2 * n, real_work) != 0) {
        return DGW_FAIL(error, "the eigenvalues did not converge at K = %.17g",
                        spectrum->wavenumber);
    }
    for (int l = 0; l < n; l++) {
        spectrum->mode[l] = (dgw_mode){.eigenvalue = values[l]};
    }
    return DGW_OK;
}

static void put_principal_first(const dgw_stencil *stencil, dgw_spectrum *spectrum)
{
    int principal = 0;
    double best = -1;
    for (int l = 0; l < spectrum->size; l++) {
        const double complex *theta = vector_of(spectrum, l);
        double complex overlap = 0;
        for (int i = 0; i < spectrum->size; i++) {
            overlap += stencil->mass[i] * conj(theta[i]) * spectrum->wave.moments[i];
        }
        double likeness = dgw_abs2(overlap) / dgw_mass_norm2(stencil, theta);
        if (likeness > best) {
            best = likeness;
            principal = l;
        }
    }
    dgw_spectrum_swap(spectrum, 0, principal);
}

static double length2(int n, const double complex *vector)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += dgw_abs2(vector[i]);
    }
    return sum;
}

/* Expands `count` vectors in the eigenvectors, in place. */
static dgw_status expand(const dgw_spectrum *spectrum, int count, double complex *vectors,
                         dgw_error *error)
{
    int n = spectrum->size;
    double complex basis[MAX_ENTRIES];
    memcpy(basis, spectrum->vectors, sizeof *basis * n * n);
    if (!dgw_small_solve(n, basis, count, vectors)) {
        return DGW_FAIL(error, "two modes merge at K = %.17g, so their energies are not defined",
                        spectrum->wavenumber);
    }
    return DGW_OK;
}

/* The defect expands with coefficients nu (e + iK). Where it is small, so are its rounding
 * errors, and dividing gives a tiny nu to full relative accuracy. */
static dgw_status share_energy(const dgw_stencil *stencil, dgw_norm norm, dgw_spectrum *spectrum,
                               dgw_error *error)
{
    int n = spectrum->size;
    double complex parts[2 * DGW_MAX_MODES];
    memcpy(parts, spectrum->wave.moments, sizeof *parts * n);
    memcpy(parts + n, spectrum->wave.defect, sizeof *parts * n);
    double defect2 = length2(n, parts + n) / length2(n, parts);
    DGW_TRY(expand(spectrum, 2, parts, error));
    double total = 0;
    for (int l = 0; l < n; l++) {
        dgw_mode *mode = &spectrum->mode[l];
        double complex offset = creal(mode->eigenvalue) + mode->lag * I;
        bool use_defect = l > 0 && dgw_abs2(offset) > defect2;
        mode->amplitude = use_defect ? parts[n + l] * conj(offset) / dgw_abs2(offset) : parts[l];
        const double complex *theta = vector_of(spectrum, l);
        double size2 = norm == DGW_NORM_L2 ? dgw_mass_norm2(stencil, theta) : length2(n, theta);
        total += mode->energy = dgw_abs2(mode->amplitude) * size2;
        spectrum->crowded |= l > 0 && spectrum->wavenumber != 0 &&
                             dgw_abs2(offset) < 1e-16 * stencil->scale * stencil->scale;
    }
    for (int l = 0; l < n; l++) {
        spectrum->mode[l].energy /= total;
    }
    return DGW_OK;
}

/* The diagonal of Theta^-1 S' Theta. */
dgw_status dgw_spectrum_slopes(const dgw_stencil *stencil, dgw_spectrum *spectrum, dgw_error *error)
{
    int n = spectrum->size;
    double complex slope[MAX_ENTRIES];
    double complex product[MAX_ENTRIES];
    dgw_stencil_symbol_slope(stencil, spectrum->wavenumber, slope);
    for (int l = 0; l < n; l++) {
        for (int i = 0; i < n; i++) {
            product[i + l * n] = 0;
            for (int k = 0; k < n; k++) {
                product[i + l * n] += slope[i + k * n] * vector_of(spectrum, l)[k];
            }
        }
    }
    DGW_TRY(expand(spectrum, n, product, error));
    for (int l = 0; l < n; l++) {
        spectrum->mode[l].slope = product[l + l * n];
    }
    return DGW_OK;
}

/* At multiples of pi S is real, and rounding would pick the side of the real axis on which a real
 * eigenvalue lies, and with it the branch of arg R. Take the side that K arrives from; at K = 0,
 * where the imaginary part is a signed zero, the side that it leaves to. */
static dgw_status pick_side_of_real_axis(const dgw_stencil *stencil, dgw_spectrum *spectrum,
                                         int first_mode, dgw_error *error)
{
    double k = spectrum->wavenumber;
    double rounding = 4 * DBL_EPSILON * fabs(k);
    if (fabs(k - M_PI * rint(k / M_PI)) > 1e-12 + rounding) {
        return DGW_OK;
    }
    double past = k != 0 && fabs(tan(k)) < rounding ? -copysign(tan(k), k) : tan(k);
    DGW_TRY(dgw_spectrum_slopes(stencil, spectrum, error));
    for (int l = first_mode; l < spectrum->size; l++) {
        dgw_mode *mode = &spectrum->mode[l];
        if (fabs(cimag(mode->eigenvalue)) < 1e-9 * stencil->scale) {
            mode->eigenvalue = dgw_complex(creal(mode->eigenvalue), cimag(mode->slope) * past);
            mode->lag = cimag(mode->eigenvalue) + k;
        }
    }
    return DGW_OK;
}

dgw_status dgw_spectrum_at(const dgw_stencil *stencil, double wavenumber, dgw_norm norm,
                           dgw_spectrum *spectrum, dgw_error *error)
{
    spectrum->size = stencil->size;
    spectrum->wavenumber = wavenumber;
    spectrum->crowded = false;
    double complex symbol[MAX_ENTRIES];
    dgw_stencil_symbol(stencil, wavenumber, symbol);
    stencil->wave(stencil, wavenumber, &spectrum->wave);
    DGW_TRY(diagonalise(symbol, spectrum, error));
    put_principal_first(stencil, spectrum);
    bool principal_is_exact = dgw_restore_digits(stencil, symbol, spectrum);
    DGW_TRY(pick_side_of_real_axis(stencil, spectrum, principal_is_exact, error));
    return share_energy(stencil, norm, spectrum, error);
}
