#include "analysis/step/branches.h"

#include "core/numbers/complex_parts.h"

#include <math.h>
#include <stdlib.h>

/* The path starts off K = 0, where branches may touch, and runs for one period of S. */
static const double start = 1e-3;
static const double longest_step = M_PI / 64;
static const double shortest_step = 1e-7;

typedef struct {
    double wavenumber;
    double complex eigenvalue[DGW_MAX_MODES];
    double complex slope[DGW_MAX_MODES];
} waypoint;

struct dgw_branches {
    int size;
    int next[DGW_MAX_MODES]; /* after a period, branch l is where branch next[l] began */
    size_t count;
    waypoint path[];
};

static waypoint waypoint_of(const dgw_spectrum *spectrum)
{
    waypoint point = {.wavenumber = spectrum->wavenumber};
    for (int l = 0; l < spectrum->size; l++) {
        point.eigenvalue[l] = spectrum->mode[l].eigenvalue;
        point.slope[l] = spectrum->mode[l].slope;
    }
    return point;
}

/* Pairs each branch, carried forward by `step`, with a mode, closest pairs first. Slopes count a
 * little, to tell apart branches that cross. Returns how much worse the next best choice was. */
static double match(int size, const waypoint *from, double step, const waypoint *to, int *mode_of)
{
    double distance[DGW_MAX_MODES][DGW_MAX_MODES];
    bool taken[DGW_MAX_MODES] = {false};
    for (int l = 0; l < size; l++) {
        mode_of[l] = -1;
        for (int m = 0; m < size; m++) {
            distance[l][m] =
                dgw_abs2(from->eigenvalue[l] + step * from->slope[l] - to->eigenvalue[m]) +
                1e-12 * dgw_abs2(from->slope[l] - to->slope[m]);
        }
    }
    double margin = INFINITY;
    for (int paired = 0; paired < size; paired++) {
        int best = -1;
        for (int at = 0; at < size * size; at++) {
            bool open = mode_of[at / size] < 0 && !taken[at % size];
            if (open &&
                (best < 0 || distance[at / size][at % size] < distance[best / size][best % size])) {
                best = at;
            }
        }
        if (best < 0) {
            break;
        }
        mode_of[best / size] = best % size;
        taken[best % size] = true;
        for (int m = 0; m < size; m++) {
            double ratio = distance[best / size][m] / distance[best / size][best % size];
            margin = m == best % size ? margin : fmin(margin, sqrt(ratio));
        }
    }
    return margin;
}

static void reorder(dgw_spectrum *spectrum, const int *mode_of)
{
    for (int l = 0; l < spectrum->size; l++) {
        int place = mode_of[l];
        while (place < l) {
            place = mode_of[place];
        }
        dgw_spectrum_swap(spectrum, l, place);
    }
}

static dgw_status spectrum_with_slopes(const dgw_stencil *stencil, double wavenumber,
                                       dgw_spectrum *spectrum, dgw_error *error)
{
    DGW_TRY(dgw_spectrum_at(stencil, wavenumber, DGW_NORM_EUCLIDEAN, spectrum, error));
    return dgw_spectrum_slopes(stencil, spectrum, error);
}

static void order_spurious_modes(dgw_spectrum *spectrum)
{
    for (int l = 2; l < spectrum->size; l++) {
        for (int m = l; m > 1; m--) {
            double complex later = spectrum->mode[m].eigenvalue;
            double complex earlier = spectrum->mode[m - 1].eigenvalue;
            bool first = creal(later) == creal(earlier) ? cabs(later) < cabs(earlier)
                                                        : creal(later) > creal(earlier);
            if (first) {
                dgw_spectrum_swap(spectrum, m, m - 1);
            }
        }
    }
}

static dgw_status append(dgw_branches **branches, size_t count, const dgw_spectrum *spectrum,
                         dgw_error *error)
{
    if ((count & (count - 1)) == 0) {
        dgw_branches *grown =
            realloc(*branches, sizeof *grown + (2 * count + 1) * sizeof(waypoint));
        if (!grown) {
            return DGW_OUT_OF_MEMORY(error);
        }
        *branches = grown;
    }
    (*branches)->size = spectrum->size;
    (*branches)->path[count] = waypoint_of(spectrum);
    (*branches)->count = count + 1;
    return DGW_OK;
}

static dgw_status follow(const dgw_stencil *stencil, dgw_branches **branches, dgw_error *error)
{
    dgw_spectrum spectrum;
    DGW_TRY(spectrum_with_slopes(stencil, start, &spectrum, error));
    order_spurious_modes(&spectrum);
    DGW_TRY(append(branches, 0, &spectrum, error));
    const double end = start + 2 * M_PI;
    waypoint last = (*branches)->path[0];
    for (double step = longest_step; last.wavenumber < end;) {
        DGW_TRY(spectrum_with_slopes(stencil, fmin(last.wavenumber + step, end), &spectrum, error));
        waypoint ahead = waypoint_of(&spectrum);
        int mode_of[DGW_MAX_MODES] = {0};
        double margin =
            match(spectrum.size, &last, ahead.wavenumber - last.wavenumber, &ahead, mode_of);
        if (margin < 8 && step > shortest_step) {
            step /= 2;
            continue;
        }
        reorder(&spectrum, mode_of);
        DGW_TRY(append(branches, (*branches)->count, &spectrum, error));
        last = waypoint_of(&spectrum);
        step = fmin(1.5 * step, longest_step);
    }
    match(stencil->size, &last, 0, &(*branches)->path[0], (*branches)->next);
    return DGW_OK;
}

dgw_status dgw_branches_new(const dgw_stencil *stencil, dgw_branches **branches, dgw_error *error)
{
    *branches = NULL;
    dgw_status status = follow(stencil, branches, error);
    if (status != DGW_OK) {
        free(*branches);
        *branches = NULL;
    }
    return status;
}

static int after_periods(const dgw_branches *branches, int branch, long periods)
{
    long cycle = 1;
    for (int l = branches->next[branch]; l != branch; l = branches->next[l]) {
        cycle++;
    }
    for (long left = (periods % cycle + cycle) % cycle; left > 0; left--) {
        branch = branches->next[branch];
    }
    return branch;
}

void dgw_branches_sort(const dgw_branches *branches, dgw_spectrum *spectrum)
{
    double periods = floor(spectrum->wavenumber / (2 * M_PI));
    double k = spectrum->wavenumber - 2 * M_PI * periods;
    size_t low = 0;
    for (size_t high = branches->count - 1; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(branches->path[middle].wavenumber <= k ? &low : &high) = middle;
    }
    const waypoint *near = &branches->path[low];
    near += k - near[0].wavenumber > near[1].wavenumber - k;
    waypoint here = waypoint_of(spectrum);
    int in_first_period[DGW_MAX_MODES] = {0};
    match(branches->size, near, k - near->wavenumber, &here, in_first_period);
    int mode_of[DGW_MAX_MODES] = {0};
    for (int l = 0; l < branches->size; l++) {
        mode_of[l] = in_first_period[after_periods(branches, l, (long)periods)];
    }
    reorder(spectrum, mode_of);
}
