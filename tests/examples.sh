#!/usr/bin/env bash
# Runs the commands of docs/languages.md, docs/recipes.md and docs/tutorial.md against a real server of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
server='' watcher=''
finish() {
  [[ -z $watcher ]] || kill "$watcher" || true
  [[ -z $server ]] || { kill "$server" && wait "$server"; } || true
  rm -rf "$scratch"
}
trap finish EXIT

dotnet build -c Release --verbosity quiet src/Cli
exec 3< <(exec src/Cli/bin/Release/net10.0/matching serve --port 0 --http-port 0 --data "$scratch")
server=$!
line=
while [[ $line != Ready ]]; do
  read -r -t 120 -u 3 line
  [[ $line != gRPC:* ]] || port=${line##*:}
done

export PATH=$PWD/src/Cli/bin/Release/net10.0:$PATH

# Prints the blocks of some pages that are marked with a language, with this server's port for the default one.
blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "${@:2}" |
    sed "s/localhost:5050/localhost:$port/g"
}

# Debian's Python has the gRPC packages. python.sh tests installing ours.
export PYTHONPATH=$PWD/clients/python/src
blocks sh docs/languages.md docs/recipes.md |
  sed "s|^python3 |/usr/bin/python3 |; s#\(reviews\|dropout\|students\)\.[ctx][a-z]*#$scratch/&#" >"$scratch/commands"
bash -eux "$scratch/commands" | tee "$scratch/output"
[[ $(grep -c 'hold the same pairs\|^minute 10:\|"matching": 1' "$scratch/output") == 4 ]]
grep -q 'rides, none given twice' "$scratch/output"
[[ $(grep -c 'games, each hosted once' "$scratch/output") == 2 ]]
grep -q '^P14 has [0-2] of 3 mates: ' "$scratch/output"
grep -q '^41 pairs with a total value of 73;' "$scratch/output"
grep -q '^Applied to bids as revision 3: ' "$scratch/output"
[[ -s $scratch/reviews.xlsx && $(grep -c '^paper,P' "$scratch/reviews.csv") == 40 ]]
[[ $(grep -c ',R4,' "$scratch/reviews.csv") == 0 ]]
grep -q '^16 pairs with a total cost of 20;' "$scratch/output"
grep -qFx -- "$(blocks text docs/recipes.md | grep Quin)" "$scratch/output"
[[ $(grep -c '^student,' "$scratch/students.csv") == 18 ]]

# Waits until the tutorial's watcher has printed a revision.
await_revision() {
  until grep -q "^revision $1," "$scratch/watched"; do
    kill -0 "$watcher"
    sleep 0.1
  done
}

# The tutorial, but for installing the tool, which packages.sh does, and starting the server. What it says that a
# command prints must be a line of the output.
blocks sh docs/tutorial.md | sed -E "
  /^(dotnet (pack|tool)|matching serve)/d
  s|taxis.csv|$scratch/&|
  s|^dotnet run .*|& >$scratch/watched \& watcher=\$!; await_revision 1|
  s|^matching delete .*|await_revision 3; &; wait \$watcher; watcher=|" >"$scratch/tutorial"
: >"$scratch/watched"
# shellcheck source=/dev/null
source "$scratch/tutorial" >"$scratch/output"
blocks text docs/tutorial.md | while IFS= read -r line; do
  grep -qFx -- "$line" "$scratch/output" "$scratch/watched" || { echo "The tutorial never printed: $line"; exit 1; }
done
