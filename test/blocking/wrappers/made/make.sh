#!/usr/bin/env bash
# Makes the files beside it with Info-ZIP, GNU tar, bzip2, xz, zstd and Python. Each sound one holds z.txt, then a.txt.
set -euo pipefail
out=$(cd "$(dirname "$0")" && pwd)
find "$out" -type f ! -name make.sh -delete
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

for n in 1 2 3 4 5 6; do echo "ZULU RECORD $n"; done >z.txt
for n in 1 2 3 4 5 6; do echo "ALPHA RECORD $n"; done >a.txt
long=$(printf 'folder%.0s' {1..15})/$(printf 'name%.0s' {1..10})
mkdir -p day __MACOSX/day "$(dirname "$long")"
cp z.txt a.txt day
cp a.txt "$long"
litter=(__MACOSX/day/._z.txt day/.DS_Store day/._a.txt day/Thumbs.db day/desktop.ini day/a.txt:Zone.Identifier)
for name in "${litter[@]}"; do printf '\0\5\26\7litter' >"$name"; done
ln -s a.txt link
truncate -s 1M sparse
: >empty

zip -q "$out/deflated.zip" z.txt a.txt
zip -q -0 -X "$out/stored.zip" z.txt a.txt
zip -q -fz "$out/zip64.zip" z.txt a.txt
zip -q - z.txt a.txt | cat >"$out/piped.zip"
zip -q "$out/litter.zip" day day/z.txt "${litter[@]}" day/a.txt
zip -q "$out/only-litter.zip" day "${litter[@]}"
zip -q -P secret "$out/password.zip" z.txt
zip -q -y "$out/link.zip" z.txt link
zip -q "$out/empty-member.zip" z.txt empty
python3 - "$out" <<'PYTHON'
import sys, zipfile
for name, method in (("bzip2", zipfile.ZIP_BZIP2), ("lzma", zipfile.ZIP_LZMA)):
    with zipfile.ZipFile(f"{sys.argv[1]}/{name}.zip", "w", method) as archive:
        archive.write("z.txt"), archive.write("a.txt")
        archive.comment = b"a comment"
with zipfile.ZipFile(f"{sys.argv[1]}/workbook.zip", "w") as archive:
    archive.writestr("[Content_Types].xml", "<Types/>")
with zipfile.ZipFile(f"{sys.argv[1]}/report.zip", "w") as archive:
    archive.write("z.txt"), archive.writestr("report.pdf", "%PDF-1.7\n")
PYTHON

pack() { tar -b1 --owner=0 --group=0 --no-recursion -cf "$out/$1" "${@:2}"; }
pack v7.tar --format=v7 z.txt a.txt
for format in ustar gnu pax; do pack "$format.tar" --format=$format z.txt "$long"; done
pack litter.tar.gz -z day day/z.txt "${litter[@]}" day/a.txt
pack both.tar.bz2 -j z.txt a.txt
pack link.tar z.txt link
pack sparse.tar --format=pax --sparse sparse
gzip -k z.txt
zip -q inner.zip a.txt
pack nested.tar z.txt.gz inner.zip

cat z.txt a.txt | bzip2 >"$out/one.bz2"
cat <(bzip2 <z.txt) <(bzip2 </dev/null) <(bzip2 <a.txt) >"$out/joined.bz2"
head -c 100M /dev/zero | tr '\0' A | bzip2 >"$out/bomb.bz2"
xz <z.txt >"$out/z.xz"
zstd -q <z.txt >"$out/z.zst"
