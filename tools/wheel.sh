#!/usr/bin/env bash
# Builds dist/routesim-*.whl for the python3 on the PATH. It carries its libraries and the program,
# so it runs wherever that Python does, with this machine's C library or a later one.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh

install_missing "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}"
work="build/wheel/$(python3 -c 'import sys; print(sys.implementation.cache_tag)')"
[[ -x $work/venv/bin/pip ]] || python3 -m venv "$work/venv"
PATH="$PWD/$work/venv/bin:$PATH"
pip install --quiet --disable-pip-version-check -r tools/python/wheel-requirements.txt
rm -rf "$work"/{plain,repaired,unpacked} dist/routesim-*.whl
pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir "$work/plain" \
  --config-settings "build-dir=$work/cmake" .
auditwheel repair --wheel-dir "$work/repaired" "$work"/plain/*.whl

# Each bundled library goes with the notice of the Debian package that it came from.
wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl >/dev/null
unpacked=$(echo "$work"/unpacked/routesim-*)
notices="$(echo "$unpacked"/routesim-*.dist-info)/licenses/bundled"
mkdir -p "$notices" dist
for library in "$unpacked"/routesim.libs/*; do
  name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')
  package=$(dpkg-query --search "*/$name" | sed -n '1s/[:,].*//p')
  cp "/usr/share/doc/$package/copyright" "$notices/$package.txt"
done
wheel pack --dest-dir dist "$unpacked"
