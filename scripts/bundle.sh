#!/usr/bin/env bash
# Makes an archive that runs on any Linux of this processor family, without root and whatever its C library.
# Usage: scripts/bundle.sh [ARCHIVE [BUILD]]. The default is build/shoplab-MACHINE.tar.gz, from a new release build.
set -euo pipefail
project=$(dirname -- "$(dirname -- "$(realpath -- "$0")")")
archive=$(realpath -m -- "${1:-$project/build/shoplab-$(uname -m).tar.gz}")
build=$(realpath -m -- "${2:-$project/build}")
if (($# < 2)); then
  "$project/scripts/dependencies.sh" build
  [[ -e $build/build.ninja ]] || cmake -S "$project" --preset release
  cmake --build "$build" --parallel "$(nproc)" --target shoplab
fi
cmake --build "$build" --target launcher

stage=$(mktemp -d)
trap 'rm -rf -- "$stage"' EXIT
root=$stage/shoplab
libraries=$root/lib/shoplab
cmake --install "$build" --prefix "$stage/installed" >/dev/null
mkdir -p "$root/bin" "$libraries" "$root/licences"
mv "$stage/installed/share" "$root/share"
strip -o "$root/bin/shoplab" "$build/launcher"
strip -o "$libraries/program" "$build/shoplab"

# Takes a file of the system and its name in the bundle. Its package's licence goes along.
carry() {
  cp -RL -- "$1" "$libraries/$2"
  local package
  package=$(dpkg -S "*/$(basename -- "$(realpath -- "$1")")" 2>/dev/null | sed -n '1s/[:,].*//p') || true
  if [[ -e /usr/share/doc/$package/copyright ]]; then
    cp "/usr/share/doc/$package/copyright" "$root/licences/$package.txt"
  fi
}
while read -r name arrow path _; do
  if [[ $name == /* ]]; then
    carry "$name" loader
  elif [[ $arrow == '=>' ]]; then
    carry "$path" "$name"
  fi
  # These two are loaded only at run time: oneTBB's allocator, and the C library's code pages.
  case $name in
    libtbb.so*) carry "$(dirname -- "$path")/libtbbmalloc.so.2" libtbbmalloc.so.2 ;;
    libc.so*) carry "$(dirname -- "$(realpath -- "$path")")/gconv" gconv ;;
  esac
done < <(ldd "$build/shoplab")
rm -f "$libraries/gconv/gconv-modules.cache"

tar -C "$stage" --owner=0 --group=0 --mode=a+rX -caf "$archive" shoplab
echo "Wrote $archive. Unpack it anywhere, and run shoplab/bin/shoplab."
