#!/bin/sh
# Usage: run.sh FUZZER [LIBFUZZER FLAG]... Findings and the log land beside the fuzzer.
set -eu

fuzzer=$1
shift
name=${fuzzer##*/fuzz_}
runs=10000
[ "$name" != plan ] || runs=4000
[ "$name" != coverage ] || runs=200
[ $# -gt 0 ] || set -- -seed=1 -runs=$runs
corpus=$fuzzer.corpus

rm -rf "$corpus"
mkdir "$corpus"
"${PYTHON:-/usr/bin/python3}" -B tests/fuzz/seeds.py "$name" "$corpus"
if "$fuzzer" -dict=tests/fuzz/words.dict -max_len=4096 -timeout=30 -artifact_prefix="$fuzzer." \
    "$@" "$corpus" >"$fuzzer.log" 2>&1; then
    echo "$name: $(grep '^Done' "$fuzzer.log")"
else
    tail -n 60 "$fuzzer.log"
    exit 1
fi
