# What the scripts of this folder share. Sourcing this file moves to the checkout.
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Tools are kept outside the checkout, so that a new clone does not install them again.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/status-core-ci
# Incremental compilation only slows a build that starts from nothing.
export CARGO_INCREMENTAL=0

# Prints the commit of each release, oldest first.
releases() {
    tr -d '\r' <.ci/released.txt | awk '$1 == "release" { print $2 }'
}

timings=() failures=()

# Runs a command and prints its seconds. A failure is kept for `finish`, so that one run shows all failures.
step() {
    local start=$SECONDS result=ok
    printf '\n== %s\n' "$*"
    "$@" || { result=FAILED && failures+=("$*"); }
    timings+=("$(printf '%5d s  %-6s  %s' $((SECONDS - start)) "$result" "$*")")
    echo "${timings[${#timings[@]} - 1]}"
}

# Lists the steps, and exits with an error if any step failed.
finish() {
    printf '\n== %d s in all\n' "$SECONDS"
    printf '%s\n' "${timings[@]}"
    if ((${#failures[@]})); then
        printf '\nThese steps failed:\n' >&2
        printf '  %s\n' "${failures[@]}" >&2
        exit 1
    fi
}
