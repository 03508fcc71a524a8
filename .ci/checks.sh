# Counts the checks of a CI script. Gives it $root, the checkout, and $work, a folder that is removed when it ends.
set -uo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/.ci/common.sh"
work=$(mktemp -d)
passed=0
failed=0
DOTNET_ROOT=$(dirname "$(readlink -f "$(command -v dotnet)")")
export DOTNET_ROOT DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# No build server stays behind, unless the caller asks for the faster shared compiler and stops it afterwards.
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=${UseSharedCompilation:-false}

# check NAME COMMAND...: runs the command until its first failing line, and shows what it printed only if it fails.
check() {
    local name=$1 started=$SECONDS status
    shift
    (set -ex; "$@") >"$work/check.log" 2>&1
    status=$?
    if [ $status -eq 0 ]; then
        echo "ok      $name ($((SECONDS - started)) s)"
        passed=$((passed + 1))
    else
        echo "FAILED  $name"
        tail -n 60 "$work/check.log"
        failed=$((failed + 1))
    fi
}

# A check that the later ones cannot do without.
require() {
    local before=$failed
    check "$@"
    [ $failed -eq $before ] || exit 1
}

build_fama() {
    dotnet build "$root/src/Fama.Cli" -v quiet -p:RunAnalyzers=false
}

# Puts the checkout's build on PATH as fama.
use_built_fama() {
    mkdir "$work/bin"
    ln -s "$root/artifacts/bin/Fama.Cli/debug/Fama.Cli" "$work/bin/fama"
    PATH="$work/bin:$PATH"
}

finish() {
    local status=$?
    [ $status -ne 0 ] && [ $failed -eq 0 ] && failed=1
    rm -rf "$work"
    echo "$passed passed, $failed failed"
    exit $((failed > 0))
}
trap finish EXIT
cd "$work" || exit 1
