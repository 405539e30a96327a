#!/bin/sh
# Usage: find-libraries.sh STAMP COMPILER...  Makes STAMP, or says what to install.
set -eu
stamp=$1
shift
missing=

# Usage: links HEADER FLAG COMPILER...
links() {
    header=$1 flag=$2
    shift 2
    printf '#include <%s>\nint main(void) { return 0; }\n' "$header" |
        "$@" -x c - "$flag" -o "$stamp.probe" 2>"$stamp.log"
}

if ! links stdio.h -fopenmp "$@"; then
    cat "$stamp.log" >&2
    echo "dgwave needs a C compiler with OpenMP, and '$*' did not work." >&2
    echo "On Debian or Ubuntu: sudo apt-get install build-essential" >&2
    exit 1
fi

while read -r name header flag package; do
    if ! links "$header" "$flag" "$@"; then
        echo "dgwave needs $name, but could not build with $flag." >&2
        missing="$missing $package"
    fi
done <<END
LAPACKE  lapacke.h     -llapacke  liblapacke-dev
OpenBLAS stdio.h       -lopenblas libopenblas-dev
cJSON    cjson/cJSON.h -lcjson    libcjson-dev
SLEEF    sleef.h       -lsleef    libsleef-dev
NLopt    nlopt.h       -lnlopt    libnlopt-dev
MPFR     mpfr.h        -lmpfr     libmpfr-dev
GMP      gmp.h         -lgmp      libgmp-dev
END
rm -f "$stamp.probe" "$stamp.log"

if [ -n "$missing" ]; then
    echo "On Debian or Ubuntu: sudo apt-get install$missing" >&2
    echo "For libraries in another place, set CPPFLAGS=-I... and LDFLAGS=-L..." >&2
    exit 1
fi
touch "$stamp"
