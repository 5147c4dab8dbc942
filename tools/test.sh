#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests. Arguments go to CMake.
# Those that need published instances skip unless ROUTESIM_PUBLIC_DATA names their folder.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
use_python_tools tests/requirements.txt
# OSRM's own build of its server, which the tests start on loopback. It needs no Python to run.
[[ -d build/osrm ]] || pip install --quiet --disable-pip-version-check --target build/osrm \
  --python-version 3.12 --only-binary :all: --no-deps osrm-bindings==26.10.0
cmake --preset release --log-level=WARNING -DROUTESIM_BUILD_TESTS=ON -DROUTESIM_BUILD_BENCHMARKS=ON \
  -DROUTESIM_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python" "$@"
cmake --build --preset release
ctest --preset release --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --progress
pytest --numprocesses "$CMAKE_BUILD_PARALLEL_LEVEL"
