#!/bin/sh
# Packs a release into dist/, or into the new folder that is named. The Makefile sets VERSION, LDFLAGS and PLATFORMS.
set -eu
cd "$(dirname "$0")/.."
source=$PWD
nfpm=github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.45.2
export CGO_ENABLED=0
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
[ $# -gt 0 ] || rm -rf dist
mkdir "${1:-dist}"
dist=$(cd "${1:-dist}" && pwd)

# A package's version starts with a digit and has no hyphen. In its order, ~ is before a release and + after it.
case $VERSION in
v[0-9]*.* | [0-9]*.*) PACKAGE_VERSION=${VERSION#v} ;;
*) PACKAGE_VERSION=0.0.0+$VERSION ;;
esac
PACKAGE_VERSION=$(echo "$PACKAGE_VERSION" | sed -E 's/-([0-9]+)-g/+\1.g/; s/-dirty$/+dirty/; s/-/~/g')
export PACKAGE_VERSION

common=$work/common
mkdir -p "$common/man/man1" "$common/completions"
go build -trimpath -tags manual -ldflags "$LDFLAGS" -o "$work/stet" ./cmd/stet
"$work/stet" manual "$common/man/man1"
"$work/stet" completion bash >"$common/completions/stet.bash"
"$work/stet" completion zsh >"$common/completions/_stet"
"$work/stet" completion fish >"$common/completions/stet.fish"
cp -R README.md CONTRIBUTING.md LICENSE docs packaging "$common"
cp packaging/stet.service "$common"
chmod -R a+rX,go-w "$common" # whatever the umask of the clone

for platform in $PLATFORMS; do
	name=stet-$VERSION-${platform%/*}-${platform#*/}
	cp -R "$common" "$work/$name"
	GOOS=${platform%/*} GOARCH=${platform#*/} go build -trimpath -ldflags "$LDFLAGS" -o "$work/$name/stet" ./cmd/stet
	tar -C "$work" -czf "$dist/$name.tar.gz" "$name"
	[ "${platform%/*}" = linux ] || continue

	gzip -9n "$work/$name"/man/man1/*.1
	for packager in deb rpm; do
		(cd "$work/$name" && PACKAGE_ARCH=${platform#*/} go run "$nfpm" package \
			--config "$source/packaging/nfpm.yaml" --packager "$packager" --target "$dist" >/dev/null)
	done
done

cd "$dist"
set -- *
if command -v sha256sum >/dev/null; then
	sha256sum -- "$@" >SHA256SUMS
else
	shasum -a 256 -- "$@" >SHA256SUMS
fi
ls
