#!/bin/sh
# Usage: embed.sh NAME FILE...  Prints C source for the list dgw_embedded_NAME.
set -eu
list=$1
shift
echo '#include "support/embedded.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "0};"
    index=$((index + 1))
done
echo "const dgw_embedded dgw_embedded_${list}[] = {"
index=0
for file in "$@"; do
    name=${file##*/}
    echo "{\"${name%.*}\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo "{0, 0, 0}};"
