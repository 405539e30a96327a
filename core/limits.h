/* Sizes beyond which input is refused. */
#ifndef DGW_CORE_LIMITS_H
#define DGW_CORE_LIMITS_H

enum {
    DGW_MAX_DEGREE = 20,
    DGW_MAX_MOMENTS = DGW_MAX_DEGREE + 1,
    DGW_MAX_STAGES = 64,
    DGW_MAX_FILE_BYTES = 1 << 20,
    DGW_MAX_NESTING = 200,
    DGW_MAX_GRID_POINTS = 10000000,
    DGW_MAX_CELLS = 10000000,
    DGW_MAX_THREADS = 1024
};

#endif
