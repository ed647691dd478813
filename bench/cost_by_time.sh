#!/usr/bin/env bash
# Mean gaps of `auto` over a range of budgets, as a table and a plot. Needs gnuplot, and about 12 minutes.
# FOLDER holds reference.csv and a folder per set. The table of each run is kept in OUT.
set -euo pipefail
folder=${1:?usage: bench/cost_by_time.sh FOLDER OUT}
out=${2:?usage: bench/cost_by_time.sh FOLDER OUT}
bench=$(dirname "${BASH_SOURCE[0]}")/../build/lotflow-bench
command -v gnuplot >/dev/null || { echo "gnuplot is missing; Debian has it as gnuplot-nox" >&2; exit 1; }
mkdir -p "$out"

# measure SET SECONDS:SEEDS...
measure() {
  local set=$1 budget table
  shift
  for budget in "$@"; do
    table=$out/$set-${budget%:*}s.md
    "$bench" quality "$folder/$set" --reference "$folder/reference.csv" --threads 2 \
      --time-limit "${budget%:*}" --seeds "${budget#*:}" >"$table"
    echo "${budget%:*} $(awk '/^Mean gap/ { print $NF }' "$table")"
  done | tee "$out/$set.txt" | sed "s/^/$set /"
}

measure small 0.05:5 0.5:5
measure clsd 0.03:5 0.3:5 3:5
measure two-lines 0.03:5 0.3:5 3:5
measure plant 0.3:5 1:5 10:5

cd "$out"
gnuplot <<'END'
set terminal svg size 640,360 font "sans-serif,13" background "white"
set output "cost-by-time.svg"
set logscale x
set grid
set xlabel "time limit in seconds, on 2 threads"
set ylabel "mean gap to the best known cost, in %"
plot for [name in "clsd two-lines plant"] name.".txt" with linespoints linewidth 2 title name
END
