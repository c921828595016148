#!/usr/bin/env bash
# Installs the Debian 12 packages of the named groups that are missing: build, test, ci, package, fuzz, irace.
set -euo pipefail

declare -A groups=(
  [build]="g++ cmake ninja-build ccache pkg-config libboost-math-dev libboost-program-options-dev libfmt-dev libhwy-dev
           liblemon-dev libspdlog-dev libsqlite3-dev libsqlitecpp-dev libtbb-dev libxxhash-dev libyaml-cpp-dev
           libpugixml-dev libzip-dev nlohmann-json3-dev coinor-cbc gnuplot-nox fonts-dejavu-core"
  [test]="doctest-dev libbenchmark-dev sqlite3"
  [irace]="r-cran-irace"
  [fuzz]="clang-19 libclang-rt-19-dev"
  [package]="dpkg-dev file"
  [ci]="git clang-format-19 clang-tidy-19 shellcheck chromium poppler-utils texlive-latex-base texlive-latex-recommended
        clang-19 libclang-rt-19-dev r-cran-irace python3-jsonschema python3-yaml python3-openpyxl
        munge slurm-client slurmctld slurmd"
)

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian, so nothing is installed. $0 lists what is needed." >&2
  exit 0
fi

missing=()
for group in "$@"; do
  for package in ${groups[$group]?"no such group; choose from ${!groups[*]}"}; do
    if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
done
((${#missing[@]} > 0)) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Please have these packages installed: ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo "${as_root[@]}")
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2

# The Slurm test starts daemons of its own, so the services that came with these packages are not wanted.
for package in "${missing[@]}"; do
  if [[ $package == @(munge|slurmctld|slurmd) ]]; then
    "${as_root[@]}" service "$package" stop >&2 || echo "Could not stop the service $package." >&2
    "${as_root[@]}" update-rc.d "$package" disable >&2
  fi
done
