#!/bin/sh
# Checks that a failing test prints the screen, the last strobes, and a command that does write its waveform.
# Usage: failure_report.sh CORE_TEST
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# expect TEXT FILE
expect() {
    grep -qF -- "$1" "$2" || {
        echo "'$1' is missing from $2:"
        head -n 60 "$2"
        exit 1
    }
}

"$1" --run_test=fails_on_purpose >report || true
expect '|Hi|' report
expect '#...# ..#..' report
expect 'write data        69' report
expect 'LCDSIM_WAVE=failure.vcd' report

sh -c "$(grep LCDSIM_WAVE= report)" >second-report || true
expect 'Its waveform is in failure.vcd' second-report
expect 'b1101001 ' failure.vcd          # 'i' on DB
expect 'b1000000000000000 ' failure.vcd # COM16
