#!/bin/sh
# Usage: guard-blas.sh lapacke.h|cblas.h FOLDER...
# Prints a header that includes the system's, and guards each of its routines that FOLDER names.
set -eu
header=$1
shift
echo "#include_next <$header>"
echo '#include "core/machine/blas.h"'
grep -rhoE --include='*.[ch]' '(LAPACKE|cblas)_[a-z0-9_]+' "$@" | grep -i "^${header%.h}" |
    LC_ALL=C sort -u | sed 's/.*/#define &(...) DGW_BLAS_CALL(&(__VA_ARGS__))/'
