#!/usr/bin/env bash
# Builds examples/go with the commands of docs/languages.md, and runs it while its server is killed and started again.
# It needs the Debian packages that the page names. Usage: go.sh [TOOL]; without a `matching` to use, it builds one.
set -euo pipefail
tool=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
server='' example='' port=0
finish() {
  local status=$? process
  for process in $example $server; do
    { kill -KILL "$process" && wait "$process"; } 2>/dev/null || true
  done
  ((status == 0)) || tail -n 20 "$scratch"/*.log >&2 || true
  rm -rf "$scratch"
}
trap finish EXIT

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# Waits until a process has written some lines with a pattern to its log: await PROCESS LOG PATTERN [LINES].
await() {
  local deadline=$((SECONDS + 180)) alive=true
  until (($(grep -c -- "$3" "$scratch/$2.log") >= ${4:-1})); do
    $alive || fail "the $2 ended without printing '$3'"
    ((SECONDS < deadline)) || fail "the $2 did not print '$3' in time"
    kill -0 "$1" 2>/dev/null || alive=false
    sleep 0.1
  done
}

# The first start takes a free port, and later ones take the same.
start_server() {
  : >"$scratch/server.log"
  "$tool" serve --port "$port" --http-port 0 --data "$scratch/data" >>"$scratch/server.log" 2>&1 &
  server=$!
  await "$server" server '^Ready$'
  port=$(sed -n 's/^gRPC:.*://p' "$scratch/server.log")
}

matching() {
  timeout 3m "$tool" "$@" --server "http://127.0.0.1:$port"
}

start_example() {
  : >"$scratch/example.log"
  ./jobs -server "127.0.0.1:$port" -graph killed -writer the-writer "$@" >"$scratch/held" 2>>"$scratch/example.log" &
  example=$!
}

await_more() {
  await "$example" example "$1" $(($(grep -c -- "$1" "$scratch/example.log") + 1))
}

await_end() {
  await "$example" example ' holding '
  wait "$example" || fail "the example ended with status $?"
  example=
}

# The server's graph must be at this revision, and have the pairs that the example printed.
compare() {
  matching get killed --json --out "$scratch/served.csv" >"$scratch/graph.log"
  grep -qE "\"revision\": ?$1\b" "$scratch/graph.log" || fail "the graph is not at revision $1"
  [[ -s $scratch/held ]] || fail "the example holds no pairs"
  cmp <(sort "$scratch/held") <(tail -n +2 "$scratch/served.csv" | sort) || fail "the pairs are not the server's"
}

if [[ -z $tool ]]; then
  dotnet build -c Release --verbosity quiet src/Cli
  tool=$PWD/src/Cli/bin/Release/net10.0/matching
fi

unformatted=$(gofmt -l examples/go)
[[ -z $unformatted ]] || fail "gofmt would change $unformatted"

# The page's block for Debian leaves this shell in a scratch folder with the stubs and the program, ./jobs.
start_server
awk '/^```/ { inside = $0 == "```bash"; next } inside' docs/languages.md |
  sed -E "s/localhost:5050/localhost:$port/; s/^(go|\.\/jobs) /timeout 5m &/" >"$scratch/commands"
# shellcheck source=/dev/null
TMPDIR=$scratch source "$scratch/commands" >"$scratch/held" 2>"$scratch/commands.log"
grep -q ' holding [1-9][0-9]* pairs at revision 1000$' "$scratch/commands.log" || fail "the page's run fell short"
timeout 5m go vet .

# The example writes until it is told to stop, so it is at work during each step, however slow the machine.
start_example -batches 1000000000
await "$example" example ' got a snapshot '
await_more ' is stored'
kill -KILL "$server"
wait "$server" 2>/dev/null || true
await "$example" example ' retrying '
start_server

# One batch from another writer adds 4 MB of pairs, so its delta and later snapshots come in parts.
awk 'BEGIN { print "job,machine"; for (i = 0; i < 2000; i++) printf "j%01000d,m%01000d\n", i, i }' >"$scratch/long.csv"
matching replay "$scratch/long.csv" --graph killed --bipartite --header yes --batch 2000 >"$scratch/replay.log"
await_more ' is stored'
kill -TERM "$example"
await_end

# Each batch makes one revision, so one that was lost or applied twice shows there.
written=$(sed -n 's/.* wrote \([0-9]*\) batches.*/\1/p' "$scratch/example.log")
compare $((written + 1))
[[ $(grep -c ' got a snapshot ' "$scratch/example.log") == 1 ]] || fail "the watch began anew instead of resuming"

# Whether the kill fell between a batch's commit and its answer is chance. Here stored batches surely come again.
start_example -batches 20
await_end
grep -q ' wrote 20 batches, of which the server already had 20$' "$scratch/example.log" || fail "repeats were applied"
compare $((written + 1))

echo "The Go example wrote $written batches through a restart, each once, and holds the server's pairs."
