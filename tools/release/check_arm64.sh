#!/usr/bin/env bash
# Compiles the kernel for ARM64, runs it under qemu, and holds its bytes equal to this machine's.
# It needs Debian's qemu-user and gcc-aarch64-linux-gnu, and fetches Debian's Python for ARM64.
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD work=$PWD/build/arm64

for program in qemu-aarch64 aarch64-linux-gnu-gcc; do
    command -v $program > /dev/null || { echo "no $program; install qemu-user and gcc-aarch64-linux-gnu" >&2; exit 1; }
done

# apt keeps its state in our folder, so the system's own is left alone and no root is needed.
if [ ! -e "$work/fetched" ]; then
    mkdir -p "$work"/apt/{lists,archives}/partial
    touch "$work/apt/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
        -o Dir::State="$work/apt" -o Dir::State::status="$work/apt/status" -o Dir::Cache="$work/apt"
        -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends python3 libpython3-dev > /dev/null
    for package in "$work"/apt/archives/*.deb; do dpkg -x "$package" "$work/system"; done
    touch "$work/fetched"
fi
python=(qemu-aarch64 -L "$work/system" "$work/system/usr/bin/python3" -s)
version=$("${python[@]}" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
[ -d "$work/packages" ] || .venv/bin/python -m pip install -q --disable-pip-version-check --target "$work/packages" \
    --platform manylinux2014_aarch64 --python-version "$version" --only-binary :all: orjson isal

mkdir -p "$work/lib"
tar c --exclude '*.so' --exclude '*.mm' --exclude '*.xz' --exclude __pycache__ mmtools | tar x -C "$work/lib"
ln -sf "$root"/mmtools/bundled/*.mm "$work/lib/mmtools/bundled/"
mkdir -p "$work/objects"
{ find mmtools/kernel -name '*.pyx' | sed 's/\.pyx$//'; echo unicode_tables; } | xargs -P "$(nproc)" -I MODULE \
    sh -c 'exec "$@" -o "$0/$(echo MODULE | tr / .).o"' "$work/objects" \
    aarch64-linux-gnu-gcc -c -fPIC -O3 -fwrapv -w -I build/generated -I mmtools/kernel \
    -I "$work/system/usr/include/python$version" -idirafter "$work/system/usr/include" build/generated/MODULE.c
suffix=$("${python[@]}" -c 'import importlib.machinery as m; print(m.EXTENSION_SUFFIXES[0])')
aarch64-linux-gnu-gcc -shared "$work"/objects/*.o -o "$work/lib/mmtools/kernel/linked$suffix"

cd "$work"
cat "$root"/README.md "$root"/docs/*.md "$root"/examples/* "$root"/tests/{everyday.tsv,cases.jsonl} > text
{ tr -d '\n' < text; tr -d '\n' < text; echo; } > long-line
"$root/bin/mm-segment" -q text > words
"$root/bin/mm-segment" -q text -O jsonl > words.jsonl
sources=$root/tests/released/format-1

while read -ra arguments; do
    call=${arguments[*]}
    "$root/.venv/bin/python" -I -m mmtools "${arguments[@]}" -q > here < /dev/null
    PYTHONPATH=$work/lib:$work/packages "${python[@]}" -m mmtools "${arguments[@]}" -q > there < /dev/null
    [ -s here ] && cmp here there || { echo "ARM64 differs on: $call" >&2; exit 1; }
    echo "same bytes: ${call//$root\//}"
done << CALLS
segment text long-line
segment text --merge --join +terms -j 2
segment text -m ja-ipadic -O mecab
segment text -m ja-ipadic --method lattice -O mecab
segment text -m ja-inflected --affixes -O jsonl
segment text long-line -m zh-general --merge
segment text -m zh-general --tags -O jsonl
segment text -m zh
segment text -m zh --method both
segment text -m zh --method unigram -u $sources/words.txt
segment text --search --lower --normalize --stop-words ja
postproc words words.jsonl
tag words -O conllu
count words --ngrams 2
keywords text
build-dict $sources/words.txt $sources/inflections.tsv $sources/stems.tsv $sources/gap-weights.tsv -o /dev/stdout
CALLS
