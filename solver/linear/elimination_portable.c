#include "solver/linear/elimination.h"

dgw_elimination_code dgw_elimination_portable(int size)
{
    return code_for_size(size);
}
