#!/bin/sh
# Usage: build-deb.sh WORK VERSION OUTPUT, after `make install` into WORK/debian/tetherd.
set -eu
umask 022

work=$1 version=$2 output=$3
here=$(dirname "$0")/debian
root=$work/debian/tetherd
docs=$root/usr/share/doc/tetherd

install -Dm644 -t "$root/lib/systemd/system" "$here/tetherd.service"
install -Dm644 "$here/default" "$root/etc/default/tetherd"
install -Dm644 LICENSE "$docs/copyright"
# The manual keeps the checkout's layout and takes along what it links to, so that its links work.
linked=$(grep -oh '](\.\./[^)#]*' docs/*.md | sed 's|](\.\./||')
# The examples import this.
clients=$(find src/python -not -type d -not -path '*/__pycache__/*')
for file in README.md LICENSE docs/*.* docs/design/* examples/*.* docker/* $linked $clients; do
    install -Dm644 "$file" "$docs/$file"
done
strip --strip-unneeded --remove-section=.comment "$root/usr/bin/tetherd" "$root"/usr/lib/*/libtether.*
gzip -9n "$root/usr/share/man/man1/tetherd.1"

cp "$here/control" "$work/debian"
printf 'tetherd (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
    "$version" "$version" "$(sed -n 's/^Maintainer: //p' "$here/control")" \
    "$(date -R ${SOURCE_DATE_EPOCH:+-d "@$SOURCE_DATE_EPOCH"})" >"$work/debian/changelog"
gzip -9n <"$work/debian/changelog" >"$docs/changelog.gz"

for script in postinst prerm; do
    install -Dm755 "$here/$script.sh" "$root/DEBIAN/$script"
done
echo /etc/default/tetherd >"$root/DEBIAN/conffiles"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
echo "libtether ${version%%.*} tetherd (>= $version)" >"$root/DEBIAN/shlibs"
(
    cd "$work"
    dpkg-shlibdeps debian/tetherd/usr/bin/tetherd debian/tetherd/usr/lib/*/libtether.so."$version"
    dpkg-gencontrol -Pdebian/tetherd
    cd debian/tetherd
    find usr lib -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums
)
dpkg-deb --root-owner-group --build "$root" "$output"
