#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests. Arguments go to CMake.
# Those that need published instances skip unless ROUTESIM_PUBLIC_DATA names their folder.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
use_python_tools tests/requirements.txt
cmake --preset release --log-level=WARNING -DROUTESIM_BUILD_TESTS=ON -DROUTESIM_BUILD_BENCHMARKS=ON "$@"
cmake --build --preset release
ctest --preset release --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --progress
pytest --numprocesses "$CMAKE_BUILD_PARALLEL_LEVEL"
