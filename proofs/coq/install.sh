#!/bin/sh
# Installs Debian's Coq if there is no Coq, or else says what to install.
set -eu
command -v coqc >/dev/null && command -v coqchk >/dev/null && exit 0

as_root=$([ "$(id -u)" = 0 ] || echo sudo)
if command -v apt-get >/dev/null && $as_root apt-get update --quiet=2 &&
  $as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install --quiet=2 --yes --no-install-recommends coq libcoq-stdlib; then
  exit 0
fi
echo "The proofs need Coq with its standard library, and were written for version 8.16." >&2
echo "Install the packages coq and libcoq-stdlib (Debian, Ubuntu), or run: opam install coq.8.16.1" >&2
exit 1
