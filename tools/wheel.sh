#!/usr/bin/env bash
# Builds dist/routesim-*.whl for the python3 on the PATH. It carries its libraries and the program,
# so it runs wherever that Python does, with this machine's C library or a later one.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}"
use_python_tools tools/python/wheel-requirements.txt
rm -rf build/wheel/plain
pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir build/wheel/plain \
  --config-settings build-dir=build/wheel/cmake .
auditwheel repair --wheel-dir dist build/wheel/plain/*.whl
