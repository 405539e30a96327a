/* The old names, for verify/. */
#include "solver/step/stepper.h"
#define dgw_field dgw_solution
#define dgw_field_block dgw_solution_block
#define dgw_field_cell dgw_solution_cell
#define dgw_field_x dgw_solution_x
#define dgw_field_at dgw_solution_at
#define dgw_exact dgw_exact_solution
#define dgw_exact_of dgw_exact_solution_of
#define dgw_exact_at dgw_exact_solution_at
#define dgw_exact_free dgw_exact_solution_free
