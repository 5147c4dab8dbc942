#!/usr/bin/env bash
# Runs every linter, with warnings as errors. Run tools/test.sh first: clang-tidy uses its build.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${LINT_PACKAGES[@]}"
use_python_tools tools/lint-requirements.txt

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format-16 --dry-run --Werror
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources
ruff check --quiet
ruff format --check --quiet
mypy bench tools/python/routesim
# shellcheck disable=SC2016
sed -n '/^```python$/,/^```$/{/^```/!p}' docs/python.md >build/manual_examples.py
python -c 'import nbformat, sys
print(*(cell.source for cell in nbformat.read(sys.stdin, 4).cells if cell.cell_type == "code"), sep="\n")' \
  <docs/example.ipynb >build/notebook_examples.py
mypy build/manual_examples.py build/notebook_examples.py
biome ci --error-on-warnings models/src/io/page

# clang-tidy spends most of its time in library headers, so it gets each target's folders as one unit.
# The unit lies beside them, where clang-tidy takes their compiler flags for it.
units=()
for folder in build/release/*/CMakeFiles/*.dir/Unity; do
  printf '#include "%s"\n' "$PWD/$folder"/unity_*.cxx >"$folder/all.cxx"
  units+=("$folder/all.cxx")
done
mapfile -t -O ${#units[@]} units < <(
  sed -n 's/^ *"file": "\(.*\)".*/\1/p' build/release/compile_commands.json | grep -v '/build/release/' | sort -u
)
tidy=(clang-tidy-16 --quiet --config-file=.clang-tidy --extra-arg=-Wno-unknown-warning-option)
printf '%s\0' "${units[@]}" | xargs -0 -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" "${tidy[@]}" -p build/release
"${tidy[@]}" tests/package/example.cpp -- -std=c++20 -I{libsim,librouting,librouting/support,models}/include
