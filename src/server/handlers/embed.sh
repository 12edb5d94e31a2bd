#!/bin/sh
# Prints the C table of assets.h for the files named.
set -eu

as_span() {
    od -An -v -tu1 | awk '
        BEGIN { print "{(const char *)(const unsigned char[]){" }
        { count += NF; gsub(/[0-9]+/, "&,"); print }
        END { print "0}, " count + 0 "}," }'
}

echo '#include "server/handlers/assets.h"'
echo 'const asset embedded_assets[] = {'
for file in "$@"; do
    path=${file#src/web}
    echo "{\"${path#api}\","
    as_span <"$file"
    gzip -9n <"$file" | as_span
    echo '},'
done
echo '{0}};'
