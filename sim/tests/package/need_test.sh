#!/bin/sh
# Usage: need_test.sh SOURCE-DIR
# Runs scripts/need.sh and the Makefile on made-up systems: PATH holds only basic tools and mocks that keep a log.
. "$(dirname "$0")/common.sh"
bin=$work/bin

mock() {
    printf '#!/bin/sh\ncd "%s"\n%s\n' "$work" "$2" >"$bin/$1"
    chmod +x "$bin/$1"
}

# debian USER-ID PACKAGE...: a Debian with current package lists, which has all but those packages.
# shellcheck disable=SC2016 # the mocks expand their own arguments
debian() {
    rm -rf "${work:?}"/*
    mkdir "$bin"
    for tool in dirname env grep make sh; do ln -s "$(command -v $tool)" "$bin"; done
    mock id "echo $1"
    shift
    printf '%s\n' "$@" >"$work/absent"
    touch "$work/log" "$work/lists"
    mock dpkg-query 'for name; do :; done; if grep -qxF "$name" absent; then echo config-files; else echo installed; fi'
    mock sudo 'printf "sudo " >>log; exec "$@"'
    mock apt-get '
        case "$*" in *--simulate) test -f lists; exit ;; esac
        echo "apt-get $*" >>log
        [ "$1" != update ] || { : >lists; : >fresh; exit; }
        test ! -f broken && { test ! -f stale || test -f fresh; } && : >absent'
}

# expect NAME STATUS LOG TEXT COMMAND...: the command ends so, calls the mocks so, and prints that line.
expect() {
    name=$1 status=$2 log=$3 text=$4
    shift 4
    got=0
    env -i PATH="$bin" "$@" >"$work/out" 2>&1 || got=$?
    if [ "$got" = "$status" ] && [ "$(tr '\n' ';' <"$work/log")" = "$log" ] &&
        if [ -z "$text" ]; then [ ! -s "$work/out" ]; else grep -qxF -- "$text" "$work/out"; fi; then
        echo "ok: $name"
        return
    fi
    printf 'FAILED: %s\nwanted status %s, calls "%s" and the line "%s"; got status %s and\n' \
        "$name" "$status" "$log" "$text" "$got"
    cat "$work/log" "$work/out"
    exit 1
}

need=$source/scripts/need.sh
install='apt-get install -y --no-install-recommends'

debian 0
expect "nothing is missing" 0 "" "" "$need" build test deb fpga formal avr lint bench clang newer

debian 0 libfmt-dev yosys z3
expect "only what the groups lack" 0 "$install libfmt-dev;" "Missing packages: libfmt-dev" "$need" build
debian 0 yosys z3
expect "a package of two groups" 0 "$install yosys z3;" "Missing packages: yosys z3" "$need" fpga formal

debian 1000 yosys
expect "sudo when not root" 0 "sudo $install yosys;" "+ sudo $install yosys" "$need" fpga
debian 1000 yosys
rm "$bin/sudo"
expect "no sudo" 1 "" "  apt-get update && $install yosys" "$need" fpga

debian 1000 yosys
rm "$work/lists"
expect "no package lists" 0 "sudo apt-get update;sudo $install yosys;" "Missing packages: yosys" "$need" fpga
debian 0 yosys
touch "$work/stale"
expect "stale lists" 0 "$install yosys;apt-get update;$install yosys;" "Missing packages: yosys" "$need" fpga
debian 0 yosys
touch "$work/broken"
expect "apt-get fails" 1 "$install yosys;apt-get update;$install yosys;" "Could not install: yosys" "$need" fpga

debian 0 verilator
mock verilator :
expect "the user's own Verilator" 0 "" "" "$need" build

debian 0 libgif-dev libboost-test-dev yosys gcc-avr z3
expect "make demo only lists" 2 "" "Missing packages: libgif-dev" make -C "$source" JOBS=1 demo NO_INSTALL=1
expect "make test only lists" 2 "" "Missing packages: libgif-dev libboost-test-dev yosys gcc-avr" \
    NO_INSTALL=1 make -C "$source" JOBS=1 test

debian 0
rm "$bin/dpkg-query" "$bin/apt-get"
mock c++ '! grep -q gif_lib'
expect "another system lacks a program" 1 "" "  verilator (Debian's verilator)" "$need" build
for tool in cmake pkg-config verilator; do mock $tool :; done
expect "another system lacks a header" 1 "" "  <gif_lib.h> (Debian's libgif-dev)" "$need" build
mock c++ :
expect "another system has it all" 0 "" "" "$need" build

expect "a misspelt group" 1 "" "$source/scripts/packages.txt has no group 'biuld'" "$need" biuld
