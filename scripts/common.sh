# What the scripts share. They run from the root of the checkout.
# shellcheck shell=sh disable=SC2034

DEPS=${DEPS:-$PWD/.deps}

case $(uname -s) in
Darwin) HIGHS_FILE=libhighs.dylib ;;
*) HIGHS_FILE=libhighs.so ;;
esac
PINNED_HIGHS=$DEPS/highs/lib/$HIGHS_FILE
VERIPB_VERSION=3.0.2

# rustup puts cargo here, and leaves the PATH to the next login.
CARGO_HOME=${CARGO_HOME:-${HOME:-}/.cargo}
PATH=$PATH:$CARGO_HOME/bin

say() { printf '%s\n' "$*" >&2; }

fail() {
	say "error: $*"
	exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

need_cargo() {
	have cargo || fail "VeriPB needs Rust 1.84 or later; install it as https://rustup.rs says, then try again; see docs/install.md"
}
