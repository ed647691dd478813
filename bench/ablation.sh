#!/usr/bin/env bash
# Mean gaps of `auto` with one part switched off at a time. FOLDER holds reference.csv and a folder per set.
set -euo pipefail
folder=${1:?usage: bench/ablation.sh FOLDER [NAME=VALUE]...}
shift
bench=$(dirname "${BASH_SOURCE[0]}")/../build/lotflow-bench
(($#)) || set -- "" {drop,shift,swap,segment,break,shake,retime,family,border,carry,runs}_weight=0 repair=0 selection=0 zones=1

# mean_gap SET SECONDS SEEDS [NAME=VALUE]
mean_gap() {
  "$bench" quality "$folder/$1" --reference "$folder/reference.csv" --time-limit "$2" --seeds "$3" --threads 2 \
    ${4:+--set "$4"} | awk '/^Mean gap/ { printf "%.2f", $NF }'
}

echo "| setting | clsd | two-lines | plant |"
echo "| --- | --- | --- | --- |"
for setting in "$@"; do
  echo "| ${setting:-defaults} | $(mean_gap clsd 0.15 6 "$setting") | $(mean_gap two-lines 0.1 15 "$setting")" \
    "| $(mean_gap plant 0.5 10 "$setting") |"
done
