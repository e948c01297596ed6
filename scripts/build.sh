#!/bin/sh
# Usage: build.sh TREE 'TARGET...' [CMAKE-ARGUMENT...]
# Configures the CMake tree TREE and builds the targets in it. With no targets it only configures.
set -eu
root=$(dirname "$0")/..
tree=$1
targets=$2
shift 2

"$root/scripts/need.sh" build
unset MAKEFLAGS MAKELEVEL MFLAGS # the calling make's, which mean nothing to the tree's own

# A tree that exists keeps its generator.
if [ ! -f "$tree/CMakeCache.txt" ] && command -v ninja >/dev/null; then
    export CMAKE_GENERATOR="${CMAKE_GENERATOR:-Ninja}"
fi
# Every time, so that tools installed since the last run are found.
cmake -S "$root" -B "$tree" "$@"

# shellcheck disable=SC2086 # a list of words
[ -z "$targets" ] || exec cmake --build "$tree" --parallel "${JOBS:-2}" --target $targets
