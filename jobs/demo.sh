#!/usr/bin/env bash
# Installs what is missing, builds wedge, and solves and verifies a tall problem on two ranks.
set -euo pipefail
# shellcheck source=jobs/prepare.sh
source "$(dirname "$0")/prepare.sh"

# shellcheck disable=SC2119  # the build's own packages are enough
install_packages
build_wedge build

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

show mpirun -n 2 build/wedge generate minimax 1000000 30 "$folder/problem.h5"
show mpirun -n 2 build/wedge solve "$folder/problem.h5" -o "$folder/solution.h5"
# The verdict comes first. What follows it classifies the point, and is left out here.
show mpirun -n 2 build/wedge verify "$folder/problem.h5" "$folder/solution.h5" | sed '2,${/^$/,$d}'
echo "The optimum is verified on all 1,000,000 rows."
