#!/usr/bin/env bash
# master, worker and submit start Spark; anything else is a command of Manyfold's.
set -euo pipefail

bin="${MANYFOLD_HOME:-/opt/manyfold}/bin"
case "${1:-}" in
  master | worker | submit) exec "$bin/manyfold-spark" "$@" ;;
  *) exec "$bin/manyfold" "$@" ;;
esac
