#!/usr/bin/env bash
# Runs the commands of docs/languages.md and docs/recipes.md against a real server of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
server=
finish() {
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

# Every block marked "sh", with this server's port for the default one. Debian's Python has the gRPC packages.
awk '/^```/ { inside = $0 == "```sh"; next } inside' docs/languages.md docs/recipes.md |
  sed "s/localhost:5050/localhost:$port/g; s|^python3 |/usr/bin/python3 |; s|reviews.csv|$scratch/&|" \
    >"$scratch/commands"
PATH=$PWD/src/Cli/bin/Release/net10.0:$PATH bash -eux "$scratch/commands" | tee "$scratch/output"
[[ $(grep -c 'hold the same pairs\|^minute 10:\|"matching": 1' "$scratch/output") == 4 ]]
grep -q 'rides, none given twice' "$scratch/output"
grep -q '^P14 has [0-2] of 3 mates: ' "$scratch/output"
grep -q '^40 pairs with a total value of 73;' "$scratch/output"
[[ $(sort -u "$scratch/reviews.csv" | grep -c '^P') == 40 ]]

cd examples/python
/usr/bin/python3 -m mypy example.py dispatch.py
