/* The solver is linear, so one signal can carry all the waves at once: stepping it in one unknown
 * gives that column of every matrix. */
#include "verify/rig.h"

#include "core/tables/table.h"
#include "solver/assembled/algebra/fourier.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void dgw_rig_free(dgw_rig *rig)
{
    dgw_linear_system_free(&rig->system);
    free(rig->waves);
    free(rig->matrices);
    free(rig->probe);
    free(rig->signal);
    free(rig->states);
    free(rig->response);
}

/* Equal amplitudes with scattered phases spread the signal over all the cells. */
static dgw_status make_signal(dgw_rig *rig, dgw_error *error)
{
    size_t cells = dgw_lattice_count(&rig->lattice);
    for (size_t wave = 0; wave < cells; wave++) {
        size_t mirror = dgw_fourier_mirror(&rig->lattice, wave);
        if (mirror >= wave) {
            rig->waves[rig->wave_count++] = wave;
            rig->probe[wave] = mirror == wave ? 1 : cexp((double)wave * (double)wave * I);
            rig->probe[mirror] = conj(rig->probe[wave]);
        }
    }
    memcpy(rig->response, rig->probe, cells * sizeof *rig->probe);
    DGW_TRY(dgw_fourier_transform(&rig->lattice, 1, DGW_TO_CELLS, rig->response, error));
    for (size_t cell = 0; cell < cells; cell++) {
        rig->signal[cell] = creal(rig->response[cell]);
    }
    return DGW_OK;
}

dgw_status dgw_rig_init(dgw_rig *rig, const dgw_model *model, const dgw_setting *setting,
                        int levels, int cells, dgw_error *error)
{
    *rig = (dgw_rig){.lattice = dgw_lattice_of(model->dimension, cells)};
    DGW_TRY(dgw_linear_system_of(model, setting, &rig->system, error));
    size_t count = dgw_lattice_count(&rig->lattice);
    size_t most_waves = count / 2 + 4; /* up to 8 waves are their own mirror images */
    rig->rows = (size_t)rig->system.size * levels;
    rig->waves = calloc(most_waves, sizeof *rig->waves);
    rig->probe = calloc(count, sizeof *rig->probe);
    rig->signal = calloc(count, sizeof *rig->signal);
    rig->states = calloc(count * rig->rows, sizeof *rig->states);
    rig->response = calloc(count * rig->rows, sizeof *rig->response);
    if (!rig->waves || !rig->probe || !rig->signal || !rig->states || !rig->response) {
        return DGW_OUT_OF_MEMORY(error);
    }
    DGW_TRY(make_signal(rig, error));
    rig->matrices = calloc(rig->wave_count * rig->rows * rig->rows + 1, sizeof *rig->matrices);
    return rig->matrices ? DGW_OK : DGW_OUT_OF_MEMORY(error);
}

/* The states hold one level of time after another. */
static double *unknown_of(const dgw_rig *rig, size_t cell, size_t row)
{
    size_t size = (size_t)rig->system.size;
    return rig->states + (row / size * dgw_lattice_count(&rig->lattice) + cell) * size + row % size;
}

static dgw_status measure_column(dgw_rig *rig, dgw_marcher *marcher, double courant, size_t column,
                                 dgw_error *error)
{
    size_t cells = dgw_lattice_count(&rig->lattice);
    size_t rows = rig->rows;
    memset(rig->states, 0, cells * rows * sizeof *rig->states);
    for (size_t cell = 0; cell < cells; cell++) {
        *unknown_of(rig, cell, column) = rig->signal[cell];
    }
    DGW_TRY(dgw_marcher_step(marcher, courant, rig->states, error));
    for (size_t i = 0; i < cells * rows; i++) {
        rig->response[i] = *unknown_of(rig, i / rows, i % rows);
    }
    DGW_TRY(dgw_fourier_transform(&rig->lattice, rows, DGW_TO_WAVES, rig->response, error));
    for (size_t k = 0; k < rig->wave_count; k++) {
        size_t wave = rig->waves[k];
        for (size_t row = 0; row < rows; row++) {
            rig->matrices[(k * rows + column) * rows + row] =
                rig->response[wave * rows + row] * conj(rig->probe[wave]);
        }
    }
    return DGW_OK;
}

dgw_status dgw_rig_measure(dgw_rig *rig, const dgw_recipe *recipe, double courant, dgw_table *table,
                           double progress, dgw_error *error)
{
    dgw_marcher *marcher = NULL;
    dgw_status status = dgw_marcher_new(&rig->system, &rig->lattice, recipe, &marcher, error);
    for (size_t column = 0; status == DGW_OK && column < rig->rows; column++) {
        status = measure_column(rig, marcher, courant, column, error);
        if (status == DGW_OK) {
            status = dgw_table_progress(table, progress, error);
        }
    }
    dgw_marcher_free(marcher);
    return status;
}
