#!/usr/bin/env bash
# Writes the package's copy of the protocol, a descriptor and its type stubs, with protoc 3.21.
# With --check it changes nothing, and fails if that copy is out of date.
set -euo pipefail
cd "$(dirname "$0")"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
protoc -I ../../protos --descriptor_set_out="$scratch/matching.binpb" --pyi_out="$scratch" matching/v1/matching.proto
mv "$scratch/matching/v1/matching_pb2.pyi" "$scratch/pb.pyi"
for file in matching.binpb pb.pyi; do
  if [[ ${1-} != --check ]]; then
    cp "$scratch/$file" src/matching_grpc/_protocol
  elif ! cmp -s "$scratch/$file" "src/matching_grpc/_protocol/$file"; then
    echo "$file does not match matching.proto; run clients/python/regenerate.sh" >&2
    exit 1
  fi
done
