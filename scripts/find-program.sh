# shellcheck shell=bash
# For the scripts beside this one. Sets SHOPLAB, unless it is set, to the checkout's build, to the program that was
# installed with these scripts, or else to the one on PATH. Sets project to the folder that has configs/.
project=$(dirname -- "$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")")")
for candidate in "$project/build/shoplab" "$project/../../bin/shoplab"; do
  if [[ -x $candidate ]]; then
    : "${SHOPLAB:=$candidate}"
  fi
done
: "${SHOPLAB:=shoplab}"
