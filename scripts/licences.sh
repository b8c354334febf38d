#!/bin/sh
# Usage: scripts/licences.sh FOLDER
#
# Gathers the licences of everything linked into the two commands or shipped beside them, from the
# installed packages. It fails if one is missing, as the archive may not be passed on without it.
set -eu
. scripts/common.sh
folder=$1

# keep COMPONENT FILE. The module cache is read-only, and cp would keep it so.
keep() {
	mkdir -p "$folder/$1"
	cat "$2" >"$folder/$1/$(basename "$2")"
}

# keep_first COMPONENT FILE... keeps the first file that exists.
keep_first() {
	component=$1
	shift
	for file in "$@"; do
		if [ -f "$file" ]; then
			keep "$component" "$file"
			return
		fi
	done
	fail "found no licence for $component; looked for: $*"
}

go_modules() {
	template='{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}'
	modules=$(CGO_ENABLED=1 go list -deps -f "$template" ./cmd/pincer ./cmd/pincer-bound)
	printf '%s\n' "$modules" | sort -u | while read -r module source; do
		for file in "$source"/LICEN[CS]E* "$source"/COPYING* "$source"/NOTICE* "$source"/PATENTS*; do
			if [ -f "$file" ]; then keep "modules/$module" "$file"; fi
		done
		[ -d "$folder/modules/$module" ] || fail "found no licence for $module in $source"
	done
}

highs() {
	home=$DEPS/highs
	keep highs "$home/share/doc/HIGHS/LICENSE.txt"
	LD_LIBRARY_PATH=$home/lib DYLD_LIBRARY_PATH=$home/lib "$home/bin/highs" --notice >"$folder/highs/COMPONENTS.txt"
	# Two components state their terms in the comment that opens their header.
	sed '/\*\//q' "$home/include/highs/pdqsort/pdqsort.h" >"$folder/highs/pdqsort.txt"
	sed '/^$/q' "$home/include/highs/zstr/zstr.hpp" >"$folder/highs/zstr.txt"
	sed -n '/^Permission is hereby granted/,$p' "$home/share/doc/HIGHS/LICENSE.txt" >>"$folder/highs/zstr.txt"
}

# crate_source NAME VERSION prints the folder into which cargo has unpacked a crate.
crate_source() {
	for unpacked in "$CARGO_HOME"/registry/src/*/"$1-$2"; do
		if [ -d "$unpacked" ]; then echo "$unpacked" && return; fi
	done
	return 1
}

# crate NAME VERSION TERMS keeps a crate's licences. Some crates only name theirs, in the manifest.
crate() {
	source=$(crate_source "$1" "$2") || fail "found no source of the crate $1 $2"
	component=crates/$1@$2
	for file in "$source"/LICEN[CS]E* "$source"/COPYING* "$source"/NOTICE*; do
		if [ -f "$file" ]; then keep "$component" "$file"; fi
	done
	if [ "$1" = libmimalloc-sys ]; then keep "$component" "$source/c_src/mimalloc/v2/LICENSE"; fi
	if [ -d "$folder/$component" ]; then return; fi
	keep "$component" "$source/Cargo.toml"
	case $1:$3 in
	veripb-*) keep "$component" "$checker/LICENSE-MIT" ;;
	*:LGPL-3.0*) for text in LGPL-3 GPL-3; do keep_first "$component" "${COMMON_LICENSES:-/usr/share/common-licenses}/$text"; done ;;
	*:MIT) sed -n '/^Permission is hereby granted/,$p' "$checker/LICENSE-MIT" >"$folder/$component/MIT.txt" ;;
	*) fail "found no licence for the crate $1 $2, which is under $3" ;;
	esac
}

# crates takes VeriPB and what is linked into it, which leaves out macros and build tools.
crates() {
	need_cargo
	crate_source veripb $VERIPB_VERSION >/dev/null || cargo info --quiet "veripb@$VERIPB_VERSION" >/dev/null
	checker=$(crate_source veripb $VERIPB_VERSION) || fail "found no source of VeriPB"
	linked=$(cargo tree --quiet --locked --manifest-path "$checker/Cargo.toml" --edges normal,no-proc-macro --prefix none --format '{p}|{l}')
	printf '%s\n' "$linked" | sed 's/ ([^|]*)|/|/; s/ (\*)$//; s/|/ /' | sort -u | while read -r name version terms; do
		crate "$name" "${version#v}" "$terms"
	done
	keep_first rust "$(rustc --print sysroot)/share/doc/rust/COPYRIGHT-library.html" "$(rustc --print sysroot)/share/doc/rust/COPYRIGHT" \
		/usr/share/doc/libstd-rust-dev/copyright
}

goroot=$(go env GOROOT)
keep_first go "$goroot/LICENSE" "$goroot/../LICENSE" "/usr/share/doc/golang-${goroot##*/go-}-go/copyright"
keep_first cadical "${CADICAL_LICENSE:-}" /usr/share/doc/libcadical-dev/copyright \
	"$(brew --prefix cadical 2>/dev/null || true)/LICENSE"
highs
go_modules
crates

cat >"$folder/README.txt" <<TEXT
Pincer's own licence is ../LICENSE. This folder holds those of the software that it comes with.

go/       Go's runtime and standard library, in both commands
cadical/  CaDiCaL, in bin/pincer-bound
highs/    HiGHS and its components, in lib/pincer
modules/  Go modules, one folder for each MODULE@VERSION
crates/   VeriPB and the Rust crates in it, in lib/pincer/veripb; one folder for each CRATE@VERSION
rust/     Rust's standard library, in the same

The modules are unmodified. "go mod download MODULE@VERSION" fetches the source code of any of
them, those under the Mozilla Public License included.

VeriPB is a separate program, and it and its crates are unmodified too. The malachite crates are under
the GNU Lesser General Public License 3, and colored and smartstring under the Mozilla Public License.
"cargo install --locked veripb@$VERIPB_VERSION" fetches the source code of all of them and builds the same
program, so it can be linked again with a changed library. Pincer runs whichever VeriPB PINCER_VERIPB names.
Malachite's source code is also at https://github.com/mhogrefe/malachite.
TEXT
