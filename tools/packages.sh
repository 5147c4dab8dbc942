# shellcheck shell=bash
# Sourced by the other scripts: the Debian 12 packages that each job needs, and how to get them.
# shellcheck disable=SC2034

BUILD_PACKAGES=(g++ cmake ninja-build pkgconf libboost-dev libcctz-dev libcli11-dev
  libcurl4-openssl-dev tzdata
  libexpat1-dev libfmt-dev libhdf5-dev libhwy-dev libkissfft-dev libtbb-dev libtomlplusplus-dev
  libutf8proc-dev libxlsxwriter-dev libzip-dev nlohmann-json3-dev)
PYTHON_PACKAGES=(libcereal-dev python3-dev python3-venv)
TEST_PACKAGES=(libgtest-dev libgmock-dev librapidcheck-dev librandom123-dev libbenchmark-dev
  libopenmpi-dev openmpi-bin hdf5-tools chromium libreoffice-calc time ca-certificates openssl)
LINT_PACKAGES=(clang-16 clang-format-16 clang-tidy-16 libclang-rt-16-dev shellcheck git)
SITE_PACKAGES=(doxygen fonts-dejavu-extra)

install_missing() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt here. If the build fails, install your system's versions of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Puts the Python tools of a requirements file in build/venv, and that first on the PATH.
use_python_tools() {
  [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check -r "$1"
  PATH="$PWD/build/venv/bin:$PATH"
}

# As many jobs as cores: more only compete for them.
export CMAKE_BUILD_PARALLEL_LEVEL="${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"
