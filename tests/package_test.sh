#!/usr/bin/env bash
# Makes the packages of a build folder, and uses what they hold from an empty folder.
set -euo pipefail

build=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

expect() {
  grep -qF -- "$1" <<<"$2" || {
    echo "expected '$1' in: $2" >&2
    exit 1
  }
}

cpack --config "$build/CPackConfig.cmake" -B packages >/dev/null
expect libedit2 "$(dpkg-deb --field packages/*.deb Depends)"
expect /bin/sysd "$(tar -tzf packages/*.tar.gz)"
dpkg-deb --extract packages/*.deb root
prefix=$folder/root/usr
examples=$prefix/share/doc/sysd/examples

expect "Proved optimal." "$("$prefix/bin/sysd" run "$examples/payroll.sysd")"
page=$(groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/sysd.1" 2>&1)
expect "sysd import jcl" "$page"
expect "--time-limit" "$page"
[[ $page != *warning:* ]]

# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/sysd"
completed() {
  COMP_WORDS=(sysd "$@")
  COMP_CWORD=$#
  _sysd
  echo "${COMPREPLY[*]}"
}
[[ $(completed sim) == simulate ]]
[[ $(completed import j) == jcl ]]
[[ $(completed import jcl a --pro) == --proclib ]]
[[ $(completed run --engine i) == interpreter ]]

cmake -S "$examples/runtime" -B example -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build example >/dev/null
expect "time: 5575 s" "$(example/tape_update)"
# No installed header needs one that is not installed.
(cd "$prefix/include/sysd" && find . -name '*.h' -printf '#include "%P"\n') |
  c++ -std=c++20 -fsyntax-only -I "$prefix/include/sysd" -x c++ -
