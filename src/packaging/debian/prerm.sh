#!/bin/sh
set -e

if [ "$1" = remove ] && [ -d /run/systemd/system ]; then
    deb-systemd-invoke stop tetherd.service || true
    systemctl disable tetherd.service || true
fi
