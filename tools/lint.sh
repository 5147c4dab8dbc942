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
mypy bench
biome ci --error-on-warnings tools/report/page

# The build's own units, each a folder of sources, and the few files that it does not compile.
tidy=(clang-tidy-16 --quiet --config-file=.clang-tidy --extra-arg=-Wno-unknown-warning-option -p build/release)
{
  sed -n 's/^ *"file": "\(.*\)".*/\1/p' build/release/compile_commands.json | grep -v page_template | sort -u
  git ls-files 'tests/package/*.cpp'
} | xargs -d '\n' -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" "${tidy[@]}" 2> >(grep -v ' generated\.$' >&2)
