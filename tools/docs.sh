#!/usr/bin/env bash
# Builds the manual as a site in build/site. A warning, a broken link or an undocumented public name
# fails it. The Python reference is read from the built package.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh
source tools/stages.sh

install_site_tools() {
  install_missing "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}" "${SITE_PACKAGES[@]}"
  use_python_tools tools/site/requirements.txt
}

build_package() {
  cmake --preset release --log-level=WARNING -DROUTESIM_BUILD_PYTHON=ON \
    -DPython_EXECUTABLE="$PWD/build/venv/bin/python" "${without_tests[@]}"
  cmake --build --preset release
}

build_site() {
  rm -rf build/doxygen build/site build/doctrees
  doxygen tools/site/Doxyfile
  PYTHONPATH=build/release/python sphinx-build --quiet --fail-on-warning --conf-dir tools/site \
    --doctree-dir build/doctrees --jobs "$CMAKE_BUILD_PARALLEL_LEVEL" docs build/site
}

without_tests=()
[[ -f build/release/CMakeCache.txt ]] ||
  without_tests=(-DROUTESIM_BUILD_TESTS=OFF -DROUTESIM_BUILD_BENCHMARKS=OFF)
stage "install the site's tools" install_site_tools
stage "Python package" build_package
stage "site" build_site
echo "Open the manual in a browser: $PWD/build/site/index.html"
