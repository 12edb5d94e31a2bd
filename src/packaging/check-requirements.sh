#!/bin/sh
# Says what this machine lacks for a build. Usage: check-requirements.sh VERSIONS COMPILER [FLAG]...
set -eu

versions=$1
shift
status=0
lacks() {
    echo "tetherd needs $*" >&2
    status=1
}

if ! command -v pkg-config >/dev/null || ! macros=$("$@" -dM -E -x c /dev/null); then
    lacks "pkg-config and a C compiler. 'make setup' installs them."
    exit 1
fi

# The exact geometric predicates multiply in 128 bits, which compilers offer only there.
case $macros in
*__SIZEOF_INT128__*) ;;
*) lacks "a 64-bit processor and system, such as amd64 or arm64, but $1 builds for 32 bits." ;;
esac

while read -r module least package; do
    case $module in '#'* | '') continue ;; esac
    if ! found=$(pkg-config --modversion "$module" 2>/dev/null); then
        lacks "$module $least or later. Install $package, as 'make setup' does."
    elif ! pkg-config --atleast-version="$least" "$module"; then
        lacks "$module $least or later, but this machine has $found. Upgrade $package."
    fi
done <"$versions"
exit $status
