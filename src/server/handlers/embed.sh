#!/bin/sh
# Prints the C table of assets.h for the files named.
set -eu

echo '#include "server/handlers/assets.h"'
echo 'const asset embedded_assets[] = {'
for file in "$@"; do
    path=${file#src/web}
    echo "{\"${path#api}\", $(wc -c <"$file"), (const unsigned char[]){"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0}};'
