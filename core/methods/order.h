/* The classical order, from the conditions of rooted trees. */
#ifndef DGW_CORE_ORDER_H
#define DGW_CORE_ORDER_H

#include "core/methods/tableau.h"
#include "core/methods/trees.h"

typedef struct {
    int order; /* DGW_MAX_ORDER means at least that */
    /* Of the conditions of the next order: */
    char condition[192]; /* the one that fails most, such as "b.((Ac)*c) = 1/8" */
    double residual;     /* its left side less its right side */
    double miss;         /* the size of that residual relative to the right side */
    double error_norm;   /* the 2-norm of the principal error coefficients */
} dgw_order;

/* A condition holds if rounding the entries to the digits given can explain its residual. */
dgw_status dgw_order_of(const dgw_tableau *tableau, dgw_order *order, dgw_error *error);

/* The largest q <= order with A c^(k-1) = c^k / k for all k <= q. */
int dgw_stage_order_of(const dgw_tableau *tableau, int order);

#endif
