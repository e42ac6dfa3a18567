#!/bin/sh
# Packs a release into dist/. The Makefile sets VERSION, LDFLAGS and PLATFORMS.
set -eu
cd "$(dirname "$0")/.."
export CGO_ENABLED=0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rm -rf dist
mkdir dist

common=$work/common
mkdir -p "$common/man/man1" "$common/completions"
go build -trimpath -tags manual -ldflags "$LDFLAGS" -o "$work/stet" ./cmd/stet
"$work/stet" manual "$common/man/man1"
"$work/stet" completion bash >"$common/completions/stet.bash"
"$work/stet" completion zsh >"$common/completions/_stet"
"$work/stet" completion fish >"$common/completions/stet.fish"
cp -R README.md CONTRIBUTING.md LICENSE docs packaging/stet.service "$common"

for platform in $PLATFORMS; do
	name=stet-$VERSION-${platform%/*}-${platform#*/}
	echo "dist/$name.tar.gz"
	cp -R "$common" "$work/$name"
	GOOS=${platform%/*} GOARCH=${platform#*/} go build -trimpath -ldflags "$LDFLAGS" -o "$work/$name/stet" ./cmd/stet
	tar -C "$work" -czf "dist/$name.tar.gz" "$name"
done

echo 'compiling for Windows, which has no archive'
GOOS=windows GOARCH=amd64 go build -trimpath -o "$work/stet.exe" ./cmd/stet

cd dist
if command -v sha256sum >/dev/null; then
	sha256sum -- *.tar.gz >SHA256SUMS
else
	shasum -a 256 -- *.tar.gz >SHA256SUMS
fi
echo dist/SHA256SUMS
