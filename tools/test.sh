#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests. Arguments go to CMake.
# Those that need published instances skip unless ROUTESIM_PUBLIC_DATA names their folder.
# With ROUTESIM_LONG_TESTS=1, those that search many random problems take more of them.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh
source tools/stages.sh

install_python_packages() {
  use_python_tools tests/requirements.txt
  # OSRM's own build of its server, which the tests start on loopback. It needs no Python to run.
  [[ -d build/osrm ]] || pip install --quiet --disable-pip-version-check --target build/osrm \
    --python-version 3.12 --only-binary :all: --no-deps osrm-bindings==26.10.0
}

stage "Debian packages" install_missing "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
stage "Python packages" install_python_packages
stage "configure" cmake --preset release --log-level=WARNING -DROUTESIM_BUILD_TESTS=ON \
  -DROUTESIM_BUILD_BENCHMARKS=ON -DROUTESIM_BUILD_PYTHON=ON \
  -DPython_EXECUTABLE="$PWD/build/venv/bin/python" "$@"
stage "release build" cmake --build --preset release
stage "C++ tests" ctest --preset release --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --progress
stage "Python tests" pytest --numprocesses "$CMAKE_BUILD_PARALLEL_LEVEL" --dist worksteal --durations 10
