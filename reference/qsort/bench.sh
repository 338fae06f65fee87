#!/bin/sh
# Measures the schemes with and without bounds checks, prints benchstat's
# tables, and rewrites the data, tables and chart of docs/quicksort.md.
#
# usage: reference/qsort/bench.sh [ROUNDS]
set -eu

rounds=${1:-20}
case $rounds in
'' | *[!0-9]* | 0* | [1-5])
	echo "usage: $0 [ROUNDS], where ROUNDS is at least the 6 that a confidence interval needs" >&2
	exit 2
	;;
esac

benchstat() {
	go run golang.org/x/perf/cmd/benchstat@v0.0.0-20260908200009-22c9c6c9d4da "$@"
}

cd "$(dirname "$0")"
raw=$(mktemp -d)
echo "raw results: $raw" >&2
benchstat /dev/null # fail now, if it cannot be fetched

printf 'go: %s\nrounds: %s\n' "$(go env GOVERSION)" "$rounds" >"$raw/bench.txt"

# Each round times every case once, and links the functions in a new order:
# loops this tight change speed with their alignment.
for round in $(seq "$rounds"); do
	echo "round $round of $rounds" >&2
	for bounds in checked unchecked; do
		gcflags=
		[ $bounds = checked ] || gcflags=-B
		echo "bounds: $bounds" >>"$raw/bench.txt"
		go test -gcflags="$gcflags" -ldflags="-randlayout=$round" -vet=off \
			-run '^$' -bench . -benchtime 30ms -cpu 1 >>"$raw/bench.txt"
	done
done

set -- -table go,goos,goarch,cpu,rounds,bounds,/input -row /n \
	-col '/scheme@(Prepared SingleLoop DoWhile SentinelNested SentinelSingle Lomuto slices.Sort)' "$raw/bench.txt"
benchstat "$@"
benchstat -format csv "$@" >"$raw/bench.csv"
cp "$raw/bench.csv" ../../docs/quicksort.csv
go run ./internal/figures ../../docs
