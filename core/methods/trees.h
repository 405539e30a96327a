/* Rooted trees. Every tree but the single node is a smaller tree, its trunk, with one more branch
 * at the root, so that Phi(t) = Phi(trunk) * A Phi(branch), stage by stage. */
#ifndef DGW_CORE_TREES_H
#define DGW_CORE_TREES_H

#include "support/fail.h"

enum { DGW_MAX_ORDER = 14 };

typedef struct {
    int nodes;
    int trunk;
    int branch;  /* -1 for the single node */
    int repeats; /* how often that branch occurs at the root */
    double density;
    double symmetry;
} dgw_tree;

/* All trees of 1 to `nodes` <= DGW_MAX_ORDER nodes, numbered by size. The caller frees *trees. */
dgw_status dgw_trees_up_to(int nodes, dgw_tree **trees, int *count, dgw_error *error);

#endif
