/* The shortest decimal that reads back as the same double, many times faster than printf. */
#ifndef DGW_SUPPORT_SHORTEST_H
#define DGW_SUPPORT_SHORTEST_H

#include <stddef.h>

enum { DGW_SHORTEST_TEXT = 32 };

/* Also "inf", "-inf" and "nan"; a zero has no sign. Returns the length. */
size_t dgw_shortest(double value, char text[DGW_SHORTEST_TEXT]);

#endif
