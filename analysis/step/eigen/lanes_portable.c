#define WIDTH 2
#include "analysis/step/eigen/lane_divide.h"
#include "analysis/step/eigen/lane_eigen.h"

const dgw_lane_solvers dgw_lanes_portable = {solve_in_lanes, divide_in_lanes};
