#include "analysis/step/eigen/lane_solvers.h"

#if defined(__x86_64__)
#define WIDTH 8
#include "analysis/step/eigen/lane_divide.h"
#include "analysis/step/eigen/lane_eigen.h"

const dgw_lane_solvers dgw_lanes_avx512 = {solve_in_lanes, divide_in_lanes};
#endif
