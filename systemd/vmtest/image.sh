#!/usr/bin/env bash
# Makes a plain Debian 12 PC in a folder: its disk, kernel and initrd. Needs root, mmdebstrap and e2fsprogs.
set -euo pipefail
folder=$1
[ -f "$folder/disk.img" ] && exit 0
mkdir -p "$folder"
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT

mmdebstrap --variant=apt --include=systemd-sysv,udev,kmod,dbus,linux-image-amd64,sudo,iproute2,procps bookworm "$root"
chmod 755 "$root"
chroot "$root" useradd --create-home --groups sudo engineer
echo 'engineer ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/engineer"
echo wheelhouse >"$root/etc/hostname"
echo '127.0.0.1 localhost wheelhouse' >"$root/etc/hosts"
echo '/dev/vda / ext4 defaults 0 1' >"$root/etc/fstab"

# The test's hands in the PC. They come on a second disk, so that this one can be kept.
cat >"$root/etc/systemd/system/hands.service" <<'UNIT'
[Unit]
After=systemd-udev-trigger.service
[Service]
ExecStartPre=-/bin/mount -o ro /dev/vdb /opt
ExecStart=/opt/hands -hands /dev/virtio-ports/hands
Restart=always
RestartSec=1
[Install]
WantedBy=multi-user.target
UNIT
chroot "$root" systemctl enable hands.service

cp "$root"/boot/vmlinuz-* "$folder/kernel"
cp "$root"/boot/initrd.img-* "$folder/initrd"
mke2fs -q -t ext4 -d "$root" "$folder/disk.part" 3G
mv "$folder/disk.part" "$folder/disk.img"
