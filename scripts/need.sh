#!/bin/sh
# Usage: need.sh GROUP...
# Prints the packages of those groups in packages.txt that this system lacks, and installs them with apt-get.
# With NO_INSTALL=1, or without apt-get, it only prints them, and fails. It is silent when nothing is missing.
set -eu
list=$(dirname "$0")/packages.txt

have() { command -v "$1" >/dev/null 2>&1; }

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

debian=false
if have dpkg-query && have apt-get; then debian=true; fi

# is_there PACKAGE SIGN. A program on PATH counts wherever it came from, so a user's newer Verilator is enough.
is_there() {
    case $2 in
    - | \<*) ;;
    *) if have "$2"; then return 0; fi ;;
    esac
    if $debian; then
        dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
        return
    fi
    case $2 in
    -) ;;
    \<*) printf '#if !__has_include(%s)\n#error\n#endif\n' "$2" | c++ -E -x c++ - >/dev/null 2>&1 ;;
    *) false ;;
    esac
}

missing=
signs=
for wanted; do
    grep -q "^$wanted " "$list" || fail "$list has no group '$wanted'"
    while read -r group package sign; do
        [ "$group" = "$wanted" ] || continue
        case "$missing " in *" $package "*) continue ;; esac
        if ! is_there "$package" "$sign" </dev/null; then
            missing="$missing $package"
            signs="$signs
  $sign (Debian's $package)"
        fi
    done <"$list"
done
[ -n "$missing" ] || exit 0

$debian || fail "These programs and headers are missing; install them with this system's package manager:$signs"

echo "Missing packages:$missing"
install="apt-get install -y --no-install-recommends$missing"
[ "${NO_INSTALL:-0}" = 0 ] || fail "NO_INSTALL is set, so nothing was installed. To install them, as root:" "  $install"

as_root=
if [ "$(id -u)" != 0 ]; then
    have sudo || fail "There is no sudo here. To install them, as root:" "  apt-get update && $install"
    as_root=sudo
fi

run() {
    echo "+ ${as_root:+$as_root }$1"
    # shellcheck disable=SC2086 # a command and its arguments
    $as_root env DEBIAN_FRONTEND=noninteractive $1
}

# A new system has no package lists, and an old one's may name files that have left the mirror.
if $install --simulate >/dev/null 2>&1 && run "$install"; then exit 0; fi
run "apt-get update" || echo "Not every package list could be updated; trying with those there are." >&2
run "$install" || fail "Could not install:$missing"
