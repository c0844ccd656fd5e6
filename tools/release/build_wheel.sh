#!/usr/bin/env bash
# Builds a manylinux wheel from the sdist into dist/, and runs it in a new environment that has no compiler.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build/wheel
rm -rf "$work"

python -m build --quiet --outdir "$work"
auditwheel repair --strip --zip-compression-level 0 --wheel-dir "$work/repaired" "$work"/*.whl
python tools/release/recompress_wheel.py "$work"/repaired/*.whl
python -m venv "$work/new"
"$work/new/bin/pip" install -q --disable-pip-version-check --only-binary :all: "$work"/repaired/*.whl

expect() {
    local output
    output=$(cd / && env -i PATH="$work/new/bin" /bin/sh -c "$1")
    [ "$output" = "$2" ] || { echo "the wheel gives '$output' for: $1" >&2; exit 1; }
}
expect 'echo 98,700円の本棚 | mm-segment | mm-postproc' '98,700 円 の 本棚'
expect 'echo 猫が走った | mm-segment --pos VERB --lemmas' '走る'
expect 'echo 去银行 | mm-segment -m zh-general --readings' 'qù yínháng'

mkdir -p dist
cp "$work"/repaired/*.whl "$work"/*.tar.gz dist/
ls -l dist
