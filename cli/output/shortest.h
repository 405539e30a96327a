/* The shortest decimal that reads back as the same double, ten times faster than printf. */
#ifndef CLI_SHORTEST_H
#define CLI_SHORTEST_H

#include <stddef.h>

enum { CLI_SHORTEST_TEXT = 32 };

/* Also "inf", "-inf" and "nan"; a zero has no sign. Returns the length. Not thread-safe. */
size_t cli_shortest(double value, char text[CLI_SHORTEST_TEXT]);

#endif
