"""Feeds the parsers damaged input: python fuzzing.py INPUTS_EACH [TARGET...]

A target may succeed or refuse. Any other exception, a crash or a hang is a fault, which
attempt(target, seed) repeats.
"""

import contextlib
import faulthandler
import functools
import io
import lzma
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import RELEASED, ROOT, write

from mmtools import MeCab, Segmenter, sentences
from mmtools.commands import run_command
from mmtools.errors import Error
from mmtools.formats.templates import Templates, template_writer
from mmtools.kernel.formats.nodes import ExactNodes
from mmtools.kernel.workers.node_objects import NodePool
from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.model.container import MappedSections, pack
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model, open_bundled
from mmtools.pipeline.methods import METHODS
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import Shown, for_text
from mmtools.pipeline.user import User
from mmtools.streams.descriptors import usable_cores
from mmtools.tagsets import TagsetKind

TEXT = (RELEASED / "text.txt").read_bytes()
SPLINTERS = [
    *(bytes([byte]) for byte in b'\0\t\n\r ",-.09:[\\]{}\x7f\x80\xc2\xe3\xed\xf0\xff'),
    *[
        b"\xff\xff\xff\xff",
        b"\0\0\0\0",
        b"9" * 30,
        b"\\ud83d",
        b"EOS\n",
        b"\x1b$B",
        b"\xef\xbb\xbf",
        b"\xff\xfe",
    ],
    *(character.encode() for character in "\u3099\u200d\u3000ﾞ²🇯"),
]
SEGMENTED = [
    '{"text":"山と 2.5","id":[1e3,{"a":null}],"tokens":["山","と","2",".","5"],'
    '"offsets":[[0,1],[1,2],[3,4],[4,5],[5,6]],'
    '"features":["a","b","c","d","e"],"lemmas":["山","と","2",".","5"]}\n{"text":"\\u5c71\\n","tokens":["山"]}\n',
    "山\t名詞,*\n三\t数,*,*,*,三\n万\t数,*,*,*,万\nEOS\nEOS\n",
    "# a\n1-2\t山と\t_\t_\t_\t_\t_\t_\t_\t_\n1\t山\t_\tN\tn\t_\t_\t_\t_\t_\n"
    "3\t川\t_\tN\tn\t_\t_\t_\t_\t_\n\n",
    "山 と  川\t1 , 000 a @ b . c ア イ\n",
]
PROSE = (
    '彼は「行く。（早く！）」と言った。Dr. Li は2.5秒で…！？ 他说：“好。”見よ http://a.b/c?d. "No." e.g. 終\n'
)
LEXICONS = [
    "云计算 5 n\n星 nz\n",
    "北山線,北山 線,キタヤマ セン,名詞\n",
    '山,1,1,9,名詞\n"1,2",,,0,数\n',
    "word,count\na b,0\n",
]


def mutated(data, generator, keep_size=False):
    data = bytearray(data)
    busy = [i for i in generator.choices(range(len(data)), k=400) if data[i]] if data else []
    for _ in range(generator.choice([1, 1, 2, 4, 16])):
        place = (
            generator.choice(busy) if busy and generator.random() < 0.8 else generator.randint(0, len(data))
        )
        copied = data[generator.randint(0, len(data)) :][: generator.choice([1, 4, 8, 40])]
        new = generator.choice([generator.choice(SPLINTERS), generator.randbytes(1), copied])
        removed = len(new) if keep_size else generator.choice([0, 0, 1, len(new), 9, len(data)])
        if not keep_size or place + removed <= len(data):
            data[place : place + removed] = new
    return bytes(data)


def succeeds(command, *arguments):
    with contextlib.redirect_stderr(io.StringIO()):
        return run_command(command, [*map(str, arguments), "-o", "output.mm"]) == 0


@functools.cache
def sections_of(name):
    [path] = ROOT.glob(f"tests/released/*/{name}.xz")
    sections = MappedSections(write(name, lzma.decompress(path.read_bytes())))
    return {section: bytes(data) for section, data in sections.items()}


def fuzz_model(generator):
    """Mostly behind the checksums, and in sections of their own, where a sanitizer sees each end."""
    names = ["all.mm", "inflected.mm", "tagged.mm", "weighed.mm", "bucketed.mm"]
    sections = dict(sections_of(generator.choice(names)))
    if generator.random() < 0.1:
        return succeeds(
            "build-dict", "--info", write("model.mm", mutated(b"".join(pack(sections)), generator))
        )
    for name in generator.sample(sorted(sections), generator.choice([1, 1, 3])):
        sections[name] = mutated(sections[name], generator, keep_size=generator.random() < 0.9)
    text, words, outcomes = TEXT.decode().replace("\n", generator.choice(["", "\n"])) * 12, Lexicon(), []
    words.add("と川")
    for method in generator.sample(sorted(METHODS), 3):
        with contextlib.suppress(Error):
            model = Model("model", sections)
            user, request = (
                User(words, model),
                Request(method, merge=True, affixes="affixes.rows" in sections),
            )
            pool = WorkerPool(for_text(model, user, request, Shown(method_labels=True)).stages)
            pool.tokens(text)
            assert "".join(pool.words(text)) == "".join(text.split())
            outcomes.append(model.lexicon())
            for option in ("tags", "search", "full"):
                with contextlib.suppress(Error):
                    pool = WorkerPool(for_text(model, user, request._replace(**{option: True})).stages)
                    outcomes.append(pool.tagged(text, tuple) if option == "tags" else pool.tokens(text))
    return bool(outcomes)


def fuzz_lexicon(generator):
    parts = [path for path in sorted(RELEASED.parent.glob("*/*.t??")) if path.name != "text.txt"]
    seed = generator.choice([*(path.read_bytes()[:2000] for path in parts), *map(str.encode, LEXICONS)])
    source, text = write("source", mutated(seed, generator)), RELEASED / "text.txt"
    base = write("base.mm", b"".join(pack(sections_of("all.mm" if b"strings" in seed else "inflected.mm"))))
    uses = [["-m", base, "--merge", "-O", "jsonl"], ["--stop-words", source, "--tags", "-O", "conllu"]]
    succeeds("segment", "-u", source, *generator.choice(uses), text)
    return succeeds("build-dict", base, source) and succeeds(
        "segment", "-m", "output.mm", "-O", "jsonl", text
    )


def fuzz_dictionary(generator):
    folder = Path(shutil.copytree(RELEASED / generator.choice(["dictionary", "compiled"]), "folder"))
    for packed in folder.glob("*.xz"):
        packed.with_suffix("").write_bytes(lzma.decompress(packed.read_bytes()))
    path = generator.choice(sorted(path for path in folder.iterdir() if path.suffix != ".xz"))
    path.write_bytes(mutated(path.read_bytes(), generator, keep_size=generator.random() < 0.7))
    is_built = succeeds("build-dict", folder, "--method", "lattice")
    return is_built and succeeds("segment", "-m", "output.mm", "-O", "mecab", RELEASED / "text.txt")


@functools.cache
def compiled_files():
    files = {path.name: path.read_bytes() for path in (RELEASED / "compiled").iterdir()}
    return {
        name.removesuffix(".xz"): lzma.decompress(data) if name.endswith(".xz") else data
        for name, data in files.items()
    }


def fuzz_in_place(generator):
    """The system's file serves as a user's too."""
    files = dict(compiled_files())
    files["user.dic"] = files["sys.dic"][:8] + b"\1" + files["sys.dic"][9:]
    damaged = generator.choice([*sorted(files), "sys.dic", "sys.dic", "user.dic"])
    files[damaged] = mutated(files[damaged], generator, keep_size=generator.random() < 0.9)
    for name, data in files.items():
        write(name, data)
    text = TEXT.decode() * generator.choice([1, 9])
    with contextlib.suppress(Error):
        tagger = MeCab.Tagger(r"-d . -u user.dic -F '%M%H%f[1]%h%pc%t\n'")
        assert tagger.parse(text)
        node, pieces = tagger.parseToNode(text), []
        while node:
            pieces.append((node.surface, node.feature, node.cost, node.posid))
            node = node.next
        assert without_spaces(piece[0] for piece in pieces) == without_spaces([text]) or damaged == "char.bin"
        return bool(Segmenter(".", method="lattice", words=["と川"]).tag(text))
    return False


def fuzz_template(generator):
    seed = generator.choice(
        [r"%m\t%F-[0,1,2,3]\t%f[7]\n", r"%pS%M%{reading}%{lemma}%pC%phl%%\s", "%S%L%H%h%s%t"]
    )
    template = mutated(seed.encode(), generator).decode("utf-8", "surrogateescape")
    with contextlib.suppress(Error):
        templates = Templates(template, template, template, template)
        pool, dictionary = exact_pool()
        writer = template_writer(templates, dictionary, TagsetKind("jumandic", 6, 0, 1), '"a""b", *,')
        return isinstance(pool.written(TEXT.decode(), writer), str)
    return False


@functools.cache
def exact_pool():
    dictionary = dictionary_of(open_bundled("ipadic"))
    return NodePool([ExactNodes(dictionary)], dictionary, ""), dictionary


def fuzz_segmented(generator):
    choice = generator.randrange(len(SEGMENTED))
    source = write("source", mutated(SEGMENTED[choice].encode(), generator))
    formats = [
        "-I",
        ["jsonl", "mecab", "conllu", "text"][choice],
        "-O",
        generator.choice(["text", "jsonl", "mecab"]),
    ]
    field = generator.choice(["text", "id.a"])
    calls = [
        ["segment", "-m", RELEASED / "words.txt", "--skip-bad", *formats],
        ["score", "--tags", 2, "--show-errors", 1, source],
        ["learn-rules"],
        ["tag", "-m", generator.choice(["ja-inflected", "zh"]), *formats],
        ["count", "--ngrams", generator.randint(1, 2), *formats[:2]],
        ["keywords", "--normalize", "--keep-bad", "--field", field, *formats[:2]],
    ]
    for call in generator.sample(calls, 2):
        succeeds(*call, source)
    return succeeds("postproc", *formats, *["--drop-punctuation"][: generator.randrange(2)], source)


def fuzz_csv(generator):
    table = '題,,\r\nid,body,note\r\n1,"山と\n""川""",=a\r\n\r\n2,三万円,"b,c"\r\n'.replace(
        ",", generator.choice(",;\t")
    )
    source = write(
        "source.csv", mutated(table.encode(generator.choice(["utf-8", "utf-8-sig", "utf-16"])), generator)
    )
    options = ["-I", "csv", "--field", generator.choice(["body", "2", "3"]), source]
    succeeds("postproc", "--keep-bad", "--rejects", "rejects", "--lower", *options)
    succeeds("count", *options)
    succeeds("score", *options, source)
    return succeeds(
        "segment", "-m", RELEASED / "words.txt", "-O", generator.choice(["csv", "jsonl"]), *options
    )


def fuzz_decoder(generator):
    codec = generator.choice(["utf-8", "utf-8", "utf-8", "utf-16", "cp932", "iso2022_jp"])
    source = write(
        "source", mutated(TEXT.decode().encode(codec, "ignore") * generator.choice([1, 30]), generator)
    )
    model = write("model.mm", b"".join(pack(sections_of("all.mm"))))
    options = [
        "--method",
        generator.choice(sorted(set(METHODS) - {"ngram"})),
        "--unknown",
        generator.choice(["run", "char"]),
    ]
    options += ["--errors", generator.choice(["pass", "strict"]), "-O", generator.choice(["text", "jsonl"])]
    succeeds("postproc", source)
    return succeeds("segment", "-m", model, *options, "--merge", source)


def fuzz_sentences(generator):
    data = mutated(PROSE.encode(), generator)
    text = data.decode("utf-8", "ignore")
    assert without_spaces(sentences(text)) == without_spaces([text])
    options = ["--errors", generator.choice(["pass", "strict"]), "-O", generator.choice(["text", "jsonl"])]
    return succeeds("sentences", *options, write("source", data))


def without_spaces(pieces):
    return "".join("".join(pieces).split())


@functools.cache
def table_bytes(compression):
    import pyarrow.parquet

    texts, sink = ["山と川", None, "", "2.5 ア\n。"], io.BytesIO()
    columns = {
        "text": texts,
        "kind": pyarrow.array(texts).dictionary_encode(),
        "meta": [{"body": text} for text in texts],
        "tokens": [list(text) if text else None for text in texts],
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), sink, compression=compression, row_group_size=3)
    return sink.getvalue()


def fuzz_parquet(generator):
    """pyarrow parses the file, and our code takes whatever columns come of it."""
    data = mutated(table_bytes(generator.choice(["none", "none", "snappy"])), generator, keep_size=True)
    options = ["--field", generator.choice(["text", "kind", "meta.body"]), write("source.parquet", data)]
    command = generator.choice([["segment", "-m", RELEASED / "words.txt"], ["sentences"], ["count"]])
    if command != ["count"]:
        options += ["--prefix", "our_", "-O", generator.choice(["parquet", "parquet", "jsonl", "text"])]
    return succeeds(*command, *options)


TARGETS = {
    "model": fuzz_model,
    "lexicon": fuzz_lexicon,
    "dictionary": fuzz_dictionary,
    "in-place": fuzz_in_place,
    "template": fuzz_template,
    "segmented": fuzz_segmented,
    "csv": fuzz_csv,
    "decoder": fuzz_decoder,
    "sentences": fuzz_sentences,
    "parquet": fuzz_parquet,
}


def attempt(target, seed):
    """Whether the input was accepted."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return TARGETS[target](random.Random(seed))


def fuzz_here(inputs, target):
    first, start = random.randrange(1 << 40), time.monotonic()
    log = ROOT / f"build/fuzz/{target}.seed"
    accepted, faults, end = 0, set(), start + float(os.environ.get("FUZZ_SECONDS", "inf"))
    with log.open("wb", buffering=0) as file:
        for seed in range(first, first + inputs):
            os.pwrite(file.fileno(), b"%d\n" % seed, 0)  # after a crash, this is the one to repeat
            faulthandler.dump_traceback_later(60, exit=True, file=sys.__stderr__)
            try:
                accepted += attempt(target, seed)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1][:2]
                if place not in faults:
                    print(f"{target}, seed {seed}:", traceback.format_exc(), flush=True)
                faults.add(place)
            if time.monotonic() > end:
                break
    faulthandler.cancel_dump_traceback_later()
    log.unlink()
    seconds = time.monotonic() - start
    print(f"{target}: {seed + 1 - first} inputs, {accepted} accepted, {len(faults)} faults, {seconds:.0f} s")
    return bool(faults)


def fuzz_apart(inputs, targets):
    """Each has one process, so that a crash ends no other. Returns those that failed."""
    with ThreadPoolExecutor(usable_cores()) as pool:
        statuses = pool.map(lambda name: subprocess.call([sys.executable, __file__, inputs, name]), targets)
        return [target for target, status in zip(targets, statuses, strict=True) if status]


if __name__ == "__main__":
    if os.access("/dev/shm", os.W_OK):
        tempfile.tempdir = "/dev/shm"  # -o waits for the disk
    if len(sys.argv) == 3:
        sys.exit(fuzz_here(int(sys.argv[1]), sys.argv[2]))
    elif failed := fuzz_apart(sys.argv[1], sys.argv[2:] or list(TARGETS)):
        sys.exit(f"faults in {', '.join(failed)}; the seed of a crash is in build/fuzz/")
