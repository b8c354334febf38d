#!/bin/sh
# Usage: scripts/setup.sh STEP...
#
# Fetches what is missing, and says nothing when nothing is. The steps are:
#   cadical       a C++ compiler and CaDiCaL, as system packages
#   highs         the system's HiGHS if it is recent enough, else the pinned one; prints its path
#   pinned-highs  the pinned HiGHS, in $DEPS/highs
#   browser       Chromium, as a system package
#   office        LibreOffice Calc, as a system package
#   fet           FET and its examples, as system packages
#   slurm         Debian's Slurm and MUNGE, unpacked in $DEPS/slurm; on Linux only
#   veripb        VeriPB, built with Rust, in $DEPS/bin
#   python        a virtual environment, in $DEPS/venv
#   linter        golangci-lint, in $DEPS/bin
#   proto         buf and the generators of Go code, in $DEPS/bin
#   apidiff       apidiff, in $DEPS/bin
#   utilities     pkg-config and ps, which some tests run, as system packages
set -eu
. scripts/common.sh

HIGHS_MINIMUM=1.15 # 1.14.0 returned wrong optima from presolve
HIGHS_VERSION=1.15.1
LINTER_VERSION=v2.15.0
BUF_VERSION=v1.75.0
GRPC_GENERATOR_VERSION=v1.6.2
APIDIFF_VERSION=v0.0.0-20261211212107-2c960c75c82f

# quietly shows a command's output only if it fails.
quietly() {
	output=$("$@" 2>&1) && return
	say "$output"
	return 1
}

apt_get() {
	set -- env DEBIAN_FRONTEND=noninteractive apt-get -y -o DPkg::Lock::Timeout=120 "$@"
	if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Package lists are absent or stale on a fresh machine, but refreshing them is slow.
apt_install() {
	apt_get install --no-install-recommends "$1" && return
	apt_get update || true # one unreachable source must not stand in the way of the others
	apt_get install --no-install-recommends "$1"
}

# install_package DEBIAN_NAME HOMEBREW_NAME
install_package() {
	if have apt-get; then
		say "Installing $1 with apt-get"
		quietly apt_install "$1" || fail "could not install $1; as root, run: apt-get install $1"
	elif have brew && [ -n "$2" ]; then
		say "Installing $2 with Homebrew"
		quietly brew install "$2" || fail "could not install $2; run: brew install $2"
	else
		fail "install what Debian calls $1, then try again; see docs/install.md"
	fi
}

cadical() {
	have go || fail "Go is not on the PATH; see docs/install.md"
	compiler=${CXX:-c++}
	have "${compiler%% *}" || install_package g++ ""
	# shellcheck disable=SC2086 # each holds several words
	echo '#include <ccadical.h>' | $compiler ${CGO_CPPFLAGS:-} -E -x c++ - >/dev/null 2>&1 ||
		install_package libcadical-dev cadical
}

highs() {
	if have pkg-config && pkg-config --atleast-version=$HIGHS_MINIMUM highs; then
		library=$(pkg-config --variable=libdir highs)/$HIGHS_FILE
		if [ -f "$library" ]; then
			echo "$library"
			return
		fi
	fi
	pinned_highs
	echo "$PINNED_HIGHS"
}

pinned_highs() {
	if [ -f "$PINNED_HIGHS" ] && grep -qsx "Version: $HIGHS_VERSION" "$DEPS/highs/lib/pkgconfig/highs.pc"; then
		return
	fi
	python3 -m pip --version >/dev/null 2>&1 || install_package python3-pip python
	say "Installing HiGHS $HIGHS_VERSION into $DEPS/highs"
	# The folder gets its name last, so that a download cut short is not taken for an installation.
	rm -rf "$DEPS/highs" "$DEPS/highs.partial"
	quietly python3 -m pip install --no-deps --only-binary :all: --target "$DEPS/highs.partial" \
		"highsbox==$HIGHS_VERSION" || fail "could not fetch highsbox $HIGHS_VERSION; see docs/install.md"
	mv "$DEPS/highs.partial/highsbox/highs_dist" "$DEPS/highs"
	rm -rf "$DEPS/highs.partial"
	[ -f "$PINNED_HIGHS" ] || fail "highsbox $HIGHS_VERSION has no lib/$HIGHS_FILE for this platform"
}

browser() {
	for name in chromium chromium-browser google-chrome \
		"/Applications/Chromium.app/Contents/MacOS/Chromium" \
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
		if have "$name"; then return; fi
	done
	install_package chromium google-chrome
}

office() {
	have localc || have /Applications/LibreOffice.app/Contents/MacOS/soffice || install_package libreoffice-calc libreoffice
}

python() {
	venv=$DEPS/venv
	wanted=$(cat scripts/requirements.txt examples/python/requirements.txt)
	# The scripts of a virtual environment hold its path, so one that has moved is made again.
	if [ ! -x "$venv/bin/python" ] || ! grep -qsF "$venv" "$venv/bin/pip"; then
		python3 -c 'import ensurepip' 2>/dev/null || install_package python3-venv python
		quietly python3 -m venv --clear "$venv"
	fi
	if [ "$wanted" = "$(cat "$venv/installed" 2>/dev/null)" ]; then return; fi
	say "Installing the Python packages into $venv"
	quietly "$venv/bin/python" -m pip install --no-compile -r scripts/requirements.txt
	printf '%s\n' "$wanted" >"$venv/installed"
}

# built_from PROGRAM VERSION says whether Go built a program from that version of its module.
built_from() { [ "$(go version -m "$1" 2>/dev/null | awk '$1 == "mod" { print $3 }')" = "$2" ]; }

# go_tool PACKAGE VERSION puts a Go program into $DEPS/bin: a link, if the machine has that version.
go_tool() {
	name=${1##*/}
	if built_from "$DEPS/bin/$name" "$2"; then return; fi
	mkdir -p "$DEPS/bin"
	rm -f "$DEPS/bin/$name"
	for found in "$(command -v "$name" || true)" "$(go env GOPATH)/bin/$name"; do
		if built_from "$found" "$2"; then
			ln -s "$found" "$DEPS/bin/$name"
			return
		fi
	done
	say "Installing $name $2 into $DEPS/bin"
	quietly env CGO_ENABLED=0 GOBIN="$DEPS/bin" go install "$1@$2"
}

linter() { go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint $LINTER_VERSION; }

proto() {
	go_tool github.com/bufbuild/buf/cmd/buf $BUF_VERSION
	# The generator comes with the library that its code runs on.
	go_tool google.golang.org/protobuf/cmd/protoc-gen-go "$(go list -m -f '{{.Version}}' google.golang.org/protobuf)"
	go_tool google.golang.org/grpc/cmd/protoc-gen-go-grpc $GRPC_GENERATOR_VERSION
}

apidiff() { go_tool golang.org/x/exp/cmd/apidiff $APIDIFF_VERSION; }

fet() {
	have fet-cl || install_package fet ""
	[ -d /usr/share/doc/fet-data/examples ] || install_package fet-data ""
}

# The packages are unpacked and not installed, which would start their daemons as the system's own.
slurm() {
	if [ "$(uname -s)" != Linux ] || [ -d "$DEPS/slurm" ]; then return; fi
	have apt-get || fail "the tests of Slurm need Debian's packages of it, and so apt-get"
	say "Unpacking Slurm into $DEPS/slurm"
	quietly unpack_slurm || { quietly apt_get update || true; quietly unpack_slurm; } || fail "could not fetch Slurm with apt-get"
	mv "$DEPS/slurm.partial" "$DEPS/slurm"
}

# unpack_slurm also takes whatever the packages need and the system lacks.
unpack_slurm() (
	rm -rf "$DEPS/slurm.partial" && mkdir -p "$DEPS/slurm.partial" && cd "$DEPS/slurm.partial" || exit
	plan=$(apt-get --simulate install --reinstall --no-install-recommends \
		slurmctld slurmd slurm-client slurm-wlm-basic-plugins munge libnss-wrapper) || exit
	echo "$plan" | awk '$1 == "Inst" { print $2 }' | xargs apt-get download || exit
	for package in *.deb; do dpkg-deb --extract "$package" . && rm "$package" || exit; done
)

is_veripb() { "$1" --version 2>/dev/null | grep -qx "veripb $VERIPB_VERSION"; }

# veripb copies the machine's own if that is of the pinned version, since a build takes minutes.
veripb() {
	if is_veripb "$DEPS/bin/veripb"; then return; fi
	staged=$DEPS/veripb.partial
	rm -rf "$staged" && mkdir -p "$staged/bin" "$DEPS/bin"
	found=$(unset -f veripb && command -v veripb || true)
	if is_veripb "$found"; then
		cp "$found" "$staged/bin/veripb"
	else
		need_cargo
		say "Building VeriPB $VERIPB_VERSION into $DEPS/bin, which takes some minutes"
		quietly cargo install --locked --root "$staged" "veripb@$VERIPB_VERSION" || fail "could not build VeriPB; see docs/install.md"
	fi
	mv -f "$staged/bin/veripb" "$DEPS/bin/"
	rm -rf "$staged"
}

utilities() {
	have pkg-config || install_package pkg-config pkgconf
	have ps || install_package procps ""
}

for step in "$@"; do
	case $step in
	cadical | highs | browser | office | fet | slurm | veripb | python | linter | proto | apidiff | utilities) "$step" ;;
	pinned-highs) pinned_highs ;;
	*) fail "unknown step $step; the top of $0 lists them" ;;
	esac
done
