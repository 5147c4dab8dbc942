#!/usr/bin/env bash
# Installs what is missing, builds routesim, and plans the example town.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${BUILD_PACKAGES[@]}"
cmake --preset release --log-level=WARNING -DROUTESIM_BUILD_TESTS=OFF -DROUTESIM_BUILD_BENCHMARKS=OFF
cmake --build --preset release

echo
build/release/bin/routesim solve data/rounds --traffic data/traffic/weekday.csv \
  --travel-variance-per-mean 25s --travel-day-cv 0.05 -o build/report.html -o build/plan.xlsx
echo
echo "The program is $PWD/build/release/bin/routesim"
echo "To go on, read $PWD/docs/index.md"
echo "The drivers' sheets are in $PWD/build/plan.xlsx"
echo "Open the report in a browser: $PWD/build/report.html"
