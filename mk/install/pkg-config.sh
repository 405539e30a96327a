#!/bin/sh
# Usage: pkg-config.sh VERSION PREFIX LIBDIR INCLUDEDIR LIBS  Prints dgwave.pc.
set -eu
prefix=$2

escaped() {
    printf '%s' "$1" | sed 's/[ #]/\\&/g'
}

# Written from ${prefix} where possible, so that pkg-config can relocate it.
folder() {
    case $1 in
    "$prefix"/*) escaped "\${prefix}${1#"$prefix"}" ;;
    *) escaped "$1" ;;
    esac
}

cat <<END
prefix=$(escaped "$prefix")
libdir=$(folder "$3")
includedir=$(folder "$4")

Name: dgwave
Description: Dissipation, dispersion and stability of DG + Runge-Kutta schemes
Version: $1
Cflags: -I\${includedir}
Libs: -L\${libdir} -ldgwave
Libs.private: $5
END
