/* The earlier names of support/shortest.h. */
#ifndef CLI_SHORTEST_H
#define CLI_SHORTEST_H

#include "support/shortest.h"

#define CLI_SHORTEST_TEXT DGW_SHORTEST_TEXT
#define cli_shortest dgw_shortest

#endif
