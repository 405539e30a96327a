/* Suggesting the name that a user meant. Start from {.typed = word}, offer every valid name,
 * then append the hint to the message. */
#ifndef DGW_SUPPORT_NEAREST_H
#define DGW_SUPPORT_NEAREST_H

#include <stddef.h>

typedef struct {
    const char *typed;
    size_t distance;
    char hint[96]; /* "; did you mean 'name'?", or "" when nothing is close */
} dgw_nearest;

void dgw_nearest_offer(dgw_nearest *nearest, const char *name);

#endif
