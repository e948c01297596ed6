# shellcheck shell=sh
# For the tests that run lcdsim itself. Their arguments are LCDSIM FOLDER.
lcdsim=$1
mkdir -p "$2"
cd "$2" || exit

# expect STATUS PATTERN FILE OPTION...
expect() {
    wanted=$1 pattern=$2
    shift 2
    echo "lcdsim $*"
    status=0
    "$lcdsim" "$@" >output 2>&1 || status=$?
    cat output
    if [ $status != "$wanted" ] || ! tr '\n' ' ' <output | tr -s ' ' | grep -q -- "$pattern"; then
        echo "FAILED: the status is $status; expected $wanted and '$pattern'"
        exit 1
    fi
}
