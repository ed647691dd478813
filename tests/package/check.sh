#!/usr/bin/env bash
# Uses lotflow from outside the checkout: the .deb's program and CMake package and, with `fetch`, the last commit
# through FetchContent.
#
# usage: check.sh BUILD_FOLDER [fetch]
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$here" planner

cpack --config "$build/CPackConfig.cmake" -B deb >/dev/null
dpkg-deb --extract deb/lotflow_*.deb root
dpkg-deb --field deb/lotflow_*.deb Depends | grep 'libtbb.*libzip'
example=root/usr/share/lotflow/examples/dairy.json
expected=$(root/usr/bin/lotflow solve "$example" --max-candidates 20000 --quiet)

# solve_with NAME [CMAKE OPTION]...
solve_with() {
  cmake -S planner -B "$1" "${@:2}" >/dev/null
  cmake --build "$1" --parallel "$(nproc)" >/dev/null
  [[ $("$1/planner" "$example") == "$(printf 'feasible, cost %g' "${expected##* }")" ]]
  echo "$1: $expected"
}

solve_with find_package -DCMAKE_PREFIX_PATH="$scratch/root/usr"
if [[ ${2:-} == fetch ]]; then
  solve_with FetchContent -DLOTFLOW_URL="file://$(git -C "$here" rev-parse --show-toplevel)" \
    -DLOTFLOW_COMMIT="$(git -C "$here" rev-parse HEAD)"
fi
