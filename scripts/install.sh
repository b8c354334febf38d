#!/bin/sh
# Usage: scripts/install.sh [--remove] PREFIX
#
# Installs what `make build` wrote, or removes it again.
set -eu
. scripts/common.sh

BASH_COMPLETION=share/bash-completion/completions/pincer
ZSH_COMPLETION=share/zsh/site-functions/_pincer
FISH_COMPLETION=share/fish/vendor_completions.d/pincer.fish
VERIPB_LINK=../lib/pincer/veripb

# place MODE SOURCE TARGET replaces the target in one step, so that a run in progress is unharmed.
place() {
	mkdir -p "$(dirname "$prefix/$3")"
	cat "$2" >"$prefix/$3.partial"
	chmod "$1" "$prefix/$3.partial"
	mv -f "$prefix/$3.partial" "$prefix/$3"
}

# The pinned HiGHS is copied. The system's is linked, so that it follows the system's upgrades.
place_highs() {
	library=$(readlink "bin/$HIGHS_FILE")
	if [ "$library" = "$PINNED_HIGHS" ]; then
		place 755 "$library" "lib/pincer/$HIGHS_FILE"
	else
		mkdir -p "$prefix/lib/pincer"
		ln -sf "$library" "$prefix/lib/pincer/$HIGHS_FILE"
	fi
}

# VeriPB comes along if it has been built. The link to it never replaces a VeriPB of the user's own.
place_veripb() {
	if [ ! -x bin/veripb ]; then return; fi
	place 755 bin/veripb lib/pincer/veripb
	[ -e "$prefix/bin/veripb" ] || ln -sf $VERIPB_LINK "$prefix/bin/veripb"
}

place_completion() {
	script=$(bin/pincer completion "$1")
	printf '%s\n' "$script" | place 644 - "$2"
}

install_all() {
	if ! mkdir -p "$prefix/bin" || [ ! -w "$prefix/bin" ]; then
		fail "cannot write to $prefix; choose another folder, as in: make install PREFIX=~/.local"
	fi
	place 755 bin/pincer bin/pincer
	place 755 bin/pincer-bound bin/pincer-bound
	place_highs
	place_veripb
	place_completion bash $BASH_COMPLETION
	place_completion zsh $ZSH_COMPLETION
	place_completion fish $FISH_COMPLETION
	echo "Installed pincer and pincer-bound in $prefix/bin"
}

remove_all() {
	if [ "$(readlink "$prefix/bin/veripb")" = $VERIPB_LINK ]; then rm "$prefix/bin/veripb"; fi
	for file in bin/pincer bin/pincer-bound "lib/pincer/$HIGHS_FILE" lib/pincer/veripb \
		$BASH_COMPLETION $ZSH_COMPLETION $FISH_COMPLETION; do
		rm -f "$prefix/$file"
	done
	rmdir "$prefix/lib/pincer" 2>/dev/null || true
}

action=install_all
if [ "${1:-}" = --remove ]; then
	action=remove_all
	shift
fi
prefix=${1:?PREFIX is empty}
case $prefix in
\~/*) prefix=$HOME/${prefix#??} ;; # only some shells expand the tilde in PREFIX=~/.local
esac
$action
