#!/usr/bin/env bash
# Runs every linter, with warnings as errors. Run tools/test.sh first: clang-tidy uses its build.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh
source tools/stages.sh

install_linters() {
  install_missing "${LINT_PACKAGES[@]}"
  use_python_tools tools/lint-requirements.txt
}

check_layout_and_scripts() {
  git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format-16 --dry-run --Werror
  git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources
  ruff check --quiet
  ruff format --check --quiet
  biome ci --error-on-warnings models/src/io/page
}

check_types() {
  mypy bench examples tools/python/generate tools/python/routesim tools/tidy_units.py tools/site
  # shellcheck disable=SC2016
  sed -n '/^```python$/,/^```$/{/^```/!p}' docs/python.md >build/manual_examples.py
  python -c 'import nbformat, sys
print(*(cell.source for cell in nbformat.read(sys.stdin, 4).cells if cell.cell_type == "code"), sep="\n")' \
    <docs/example.ipynb >build/notebook_examples.py
  mypy build/manual_examples.py build/notebook_examples.py
}

check_cpp() {
  local tidy=(clang-tidy-16 --quiet --config-file=.clang-tidy --extra-arg=-Wno-unknown-warning-option)
  python tools/tidy_units.py build/release build/tidy |
    xargs -d '\n' -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" "${tidy[@]}" -p build/tidy
  "${tidy[@]}" tests/package/example.cpp -- -std=c++20 -I{libsim,librouting,librouting/support,models}/include
}

stage "install the linters" install_linters
stage "clang-format, shellcheck, ruff and Biome" check_layout_and_scripts
stage "mypy" check_types
stage "clang-tidy" check_cpp
