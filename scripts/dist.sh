#!/bin/sh
# Usage: scripts/dist.sh VERSION
#
# Packs what `make build` wrote into dist/, as an archive that runs wherever it is unpacked.
set -eu
. scripts/common.sh

name=pincer-$1-$(go env GOOS)-$(go env GOARCH)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/$name

scripts/install.sh "$root" >/dev/null

# A system's HiGHS may need other libraries of that system, so the archive takes the pinned one.
scripts/setup.sh pinned-highs
rm "$root/lib/pincer/$HIGHS_FILE"
cp "$PINNED_HIGHS" "$root/lib/pincer/"

mkdir "$root/examples"
cp -R examples/faculty.ectt examples/science "$root/examples/"
cp -R LICENSE README.md docs "$root/"
scripts/licences.sh "$root/licences"

mkdir -p dist
tar -czf "dist/$name.partial" -C "$stage" "$name"
mv "dist/$name.partial" "dist/$name.tar.gz"
echo "Wrote dist/$name.tar.gz"
