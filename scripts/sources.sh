#!/bin/sh
# Usage: sources.sh EXTENSION...
# Lists the project's own files that end so, from the top of the source tree. It needs no git.
set -eu
cd "$(dirname "$0")/.."
for extension; do
    find rtl sim fpga scripts -name obj_dir -prune -o -name build -prune -o -type f -name "*.$extension" -print
done | sort
