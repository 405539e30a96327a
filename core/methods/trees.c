#include "core/methods/trees.h"

#include <stdlib.h>

/* Cayley's recurrence: (n - 1) r(n) = sum over k of r(n - k) sum over d | k of d r(d). */
static int count_up_to(int nodes)
{
    int r[DGW_MAX_ORDER + 1] = {0, 1};
    int total = 1;
    for (int n = 2; n <= nodes; n++) {
        for (int d = 1; d < n; d++) {
            for (int k = d; k < n; k += d) {
                r[n] += d * r[d] * r[n - k];
            }
        }
        r[n] /= n - 1;
        total += r[n];
    }
    return total;
}

static dgw_tree grafted(const dgw_tree *trees, int trunk, int branch)
{
    dgw_tree base = trees[trunk];
    dgw_tree t = {.nodes = base.nodes + trees[branch].nodes, .trunk = trunk, .branch = branch};
    t.repeats = branch == base.branch ? base.repeats + 1 : 1;
    t.density = base.density / base.nodes * t.nodes * trees[branch].density;
    t.symmetry = base.symmetry * t.repeats * trees[branch].symmetry;
    return t;
}

/* Adding branches only in the order of their numbers yields each tree once. */
dgw_status dgw_trees_up_to(int nodes, dgw_tree **trees, int *count, dgw_error *error)
{
    dgw_tree *all = calloc((size_t)count_up_to(nodes), sizeof *all);
    *trees = all;
    if (!all) {
        return DGW_OUT_OF_MEMORY(error);
    }
    all[0] = (dgw_tree){.nodes = 1, .branch = -1, .density = 1, .symmetry = 1};
    *count = 1;
    int first[DGW_MAX_ORDER + 1] = {0}; /* the number of the first tree with so many nodes */
    for (int n = 2; n <= nodes; n++) {
        first[n] = *count;
        for (int trunk = 0; trunk < first[n]; trunk++) {
            int size = n - all[trunk].nodes;
            int branch = all[trunk].branch > first[size] ? all[trunk].branch : first[size];
            for (; branch < first[size + 1]; branch++) {
                all[(*count)++] = grafted(all, trunk, branch);
            }
        }
    }
    return DGW_OK;
}
