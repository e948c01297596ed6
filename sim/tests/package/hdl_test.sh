#!/bin/sh
# Usage: hdl_test.sh SOURCE-DIR icarus|verilator|monitor|parameters PROGRAM...
# Simulates with the commands that docs/hdl.md gives. greeter.txt holds the font's glyphs for the example's text.
. "$(dirname "$0")/common.sh"
rtl=$source/rtl
example=$source/sim/examples/verilog
tests=$source/sim/tests/package
tool=$3

# The optimisation levels only save compile time.
verilate() { "$tool" --binary -y "$rtl" -y "$rtl/sim" -MAKEFLAGS 'OPT_FAST=-O1 OPT_GLOBAL=-O0' "$@" >build.log; }

expect_greeting() {
    cat out
    head -n 1 out | grep -q 'greeter_tb\.lcd\.glass at [0-9.]* ms:$' || fail "the heading has no instance and time"
    sed -e 1d -e '/^The greeting/q' out | diff - "$tests/greeter.txt" || fail "the screen (<) is not the greeting (>)"
}

case $2 in
icarus)
    "$tool" -I"$rtl" -y"$rtl" -y"$rtl/sim" -o greeter "$example/greeter_tb.v" "$example/greeter.v"
    "$4" greeter >out
    expect_greeting
    ;;
verilator)
    verilate "$example/greeter_tb.v" "$example/greeter.v"
    obj_dir/Vgreeter_tb >out
    expect_greeting
    ;;
monitor)
    verilate --unroll-count 4 "$tests/monitor_test.v"
    obj_dir/Vmonitor_test >out || true
    grep -qx 'All glasses agree.' out || fail "$(tail -n 40 out)"
    ;;
parameters)
    for bad in ROWS=3 COLUMNS=41 COLUMNS=0 DOT_ROWS=11; do
        ! "$tool" -Phd44780_monitor.$bad "$rtl/sim/hd44780_monitor.v" >out 2>&1 || fail "$bad was accepted"
        grep -q " ${bad%=*}_must_be" out || fail "the error for $bad does not name it: $(cat out)"
    done
    ;;
*) fail "no test is called $2" ;;
esac
