#!/bin/sh
# Usage: archive.sh NAME ARCHIVE  Packs the source into the folder NAME of ARCHIVE.
set -eu

# The tracked files; in an unpacked archive, all that .gitignore does not name.
list_files() {
    if [ -e .git ] && command -v git >/dev/null; then
        git ls-files
        return
    fi
    set -- -name .git
    while read -r pattern; do
        pattern=${pattern%/}
        case $pattern in
        '' | '#'*) ;;
        /*) set -- "$@" -o -path ".$pattern" ;;
        *) set -- "$@" -o -name "$pattern" ;;
        esac
    done <.gitignore
    find . \( "$@" \) -prune -o ! -type d -print | cut -c3- | LC_ALL=C sort
}

files=$(list_files)
trap 'rm -f "$2.new"' EXIT
printf '%s\n' "$files" | tar -czf "$2.new" --owner=0 --group=0 --numeric-owner \
    --transform "s,^,$1/,S" --verbatim-files-from -T -
mv "$2.new" "$2"
echo "$2"
