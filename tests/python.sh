#!/usr/bin/env bash
# Checks the Python package with the tool of a Release build. It installs nothing but into a folder of its own.
#   tests/python.sh lint     the copy of the protocol, flake8 and mypy
#   tests/python.sh debian   the tests, on the installed wheel, with Debian's grpcio and protobuf
#   tests/python.sh conda    the tests and mypy, with the current ones from conda-forge; needs micromamba
# Further arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly system=/usr/bin/python3 package=$PWD/clients/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ROOT_USER_ACTION=ignore OPENBLAS_NUM_THREADS=1
unset PYTHONPATH

check_types() {
  local mypy=("$1" -m mypy --config-file "$package/pyproject.toml" --cache-dir "$scratch/mypy")
  "${mypy[@]}" "$package/src/matching_grpc" examples/python/{dispatch,matchmaking}.py benchmarks/python_client.py
}

lint() {
  "$package/regenerate.sh" --check
  "$system" -m flake8
  check_types "$system"

  # grpcio has no types, so neither has the service stub that the example on raw stubs calls.
  mkdir -p "$scratch/stubs"
  protoc -I protos --pyi_out="$scratch/stubs" --grpc_out="$scratch/stubs" \
    --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" matching/v1/matching.proto
  cp examples/python/example.py "$scratch/stubs"
  cd "$scratch/stubs"
  "$system" -m mypy --config-file "$package/pyproject.toml" --allow-untyped-calls example.py
}

# Builds the wheel from a copy, so that the checkout gets no build folder, and tests what it installs.
test_wheel() {
  local python=$1
  shift
  cp -r "$package" "$scratch/sources"
  "$system" -m pip wheel -q --no-index --no-deps --no-build-isolation -w "$scratch" "$scratch/sources"
  "$python" -m pip install -q --no-index "$scratch"/matching_grpc-*.whl
  "$python" -c 'import grpc, google.protobuf as p; print("grpcio", grpc.__version__, "and protobuf", p.__version__)'

  # Another check may build the tool again meanwhile.
  cp -r src/Cli/bin/Release/net10.0 "$scratch/tool"
  cd "$scratch"
  PATH=$scratch/tool:$PATH "$python" -m pytest -q -rs -p no:cacheprovider --basetemp "$scratch/tests" "$package" "$@"
}

case ${1-} in
  lint) lint ;;
  debian)
    "$system" -m venv --system-site-packages --without-pip "$scratch/env"
    test_wheel "$scratch/env/bin/python" "${@:2}"
    ;;
  conda)
    micromamba create -q -y -p "$scratch/env" --override-channels -c conda-forge python pip grpcio protobuf \
      numpy scipy pandas networkx pytest pytest-timeout mypy types-protobuf
    check_types "$scratch/env/bin/python"
    test_wheel "$scratch/env/bin/python" "${@:2}"
    ;;
  *)
    echo "usage: tests/python.sh lint|debian|conda" >&2
    exit 2
    ;;
esac
