"""The slow, obvious form of each way to segment. None uses the kernel."""

import itertools
import math
import unicodedata

import regex

LATIN, DIGIT = regex.compile(r"(?V1)[\p{Script=Latin}&&\p{L}]"), regex.compile(r"\p{Nd}")


def stretches(text):
    return regex.findall(r"\P{White_Space}+", text)


def atoms(stretch, keep_runs=True):
    def run_of(cluster):
        return keep_runs and next((run for run in (LATIN, DIGIT) if run.match(cluster)), None) or object()

    return ["".join(group) for _, group in itertools.groupby(regex.findall(r"\X", stretch), run_of)]


def fold(text):
    return unicodedata.normalize("NFKC", text)


def segment(text, lengths_of, keep_runs=True):
    """`lengths_of` takes a stretch's folded atoms, and gives the number of atoms in each word."""
    words = []
    for stretch in stretches(text):
        pieces = atoms(stretch, keep_runs)
        edges = itertools.accumulate(lengths_of([fold(piece) for piece in pieces]), initial=0)
        words += ["".join(pieces[start:end]) for start, end in itertools.pairwise(edges)]
    return words


def ends_of_entries(entries, units, start):
    ends = range(start + 1, min(start + 20, len(units)) + 1)
    return [end for end in ends if "".join(units[start:end]) in entries]


def forward(entries, units):
    """`entries` has for each folded string its words."""
    lengths, start = [], 0
    while start < len(units):
        end = max(ends_of_entries(entries, units, start), default=start + 1)
        cuts = set(itertools.accumulate(map(len, entries.get("".join(units[start:end]), []))))
        inner = [i for i in range(start + 1, end) if len("".join(units[start:i])) in cuts]
        lengths += [b - a for a, b in itertools.pairwise([start, *inner, end])]
        start = end
    return lengths


def backward(words, units):
    mirrored = {word[::-1]: [word] for word in words}
    return forward(mirrored, [unit[::-1] for unit in reversed(units)])[::-1]


def both(words, units):
    def badness(lengths):
        starts = itertools.accumulate(lengths, initial=0)
        return len(lengths), sum(
            n == 1 and len(regex.findall(r"\X", units[start])) == 1
            for n, start in zip(lengths, starts, strict=False)
        )

    return min(backward(words, units), forward({word: [word] for word in words}, units), key=badness)


def score(count):
    return round(100 * math.log(count))


def cheapest(size, edges):
    """`edges` are (start, end, cost), by start. The lengths on the cheapest path; earlier edges win ties."""
    best = {0: (0, [])}
    for start, end, cost in edges:
        if best[start][0] + cost < best.get(end, (math.inf,))[0]:
            best[end] = best[start][0] + cost, [*best[start][1], end - start]
    return best[size][1]


def word_edges(counts, units, start, total):
    yield start, start + 1, score(total) - score(0.5)
    for end in ends_of_entries(counts, units, start):
        yield start, end, score(total) - score(counts["".join(units[start:end])])


def unigram(counts, units):
    total = sum(counts.values())
    return cheapest(
        len(units), (edge for i in range(len(units)) for edge in word_edges(counts, units, i, total))
    )


def gap_features(counts, units):
    """For each of a stretch of Han characters that are no numerals, its features by template."""
    size, path = len(units), unigram(counts, units)
    found = [(i, end) for i in range(size) for end in ends_of_entries(counts, units, i) if end - i > 1]
    word_at = [
        (end - n, end) for n, end in zip(path, itertools.accumulate(path), strict=True) for _ in range(n)
    ]

    def longest(condition):
        return str(min(max((end - start for start, end in found if condition(start, end)), default=0), 5))

    def place(i):
        if not 0 <= i < size:
            return dict.fromkeys(["starts", "ends", "spans", "length", "position", "kind"], "0") | {"c": "B"}
        start, end = word_at[i]
        word = "".join(units[start:end])
        return {
            "c": units[i],
            "starts": longest(lambda a, _: a == i),
            "ends": longest(lambda _, b: b == i + 1),
            "spans": longest(lambda a, b: a <= i < b - 1),
            "length": str(min(end - start, 5)),
            "position": "S" if end - start == 1 else "B" if i == start else "E" if i == end - 1 else "M",
            "common": str(min((score(counts[word]) + 1) // 150, 9) if word in counts else 0),
            "kind": "R" if i and units[i] == units[i - 1] else "H",
        }

    for i in range(size):
        a, b, c, d, e = map(place, range(i - 2, i + 3))
        yield {
            "C0": c["c"],
            "C1": d["c"],
            "C-1C0": b["c"] + c["c"],
            "C0C1": c["c"] + d["c"],
            "C1C2": d["c"] + e["c"],
            "C-2C-1": a["c"] + b["c"],
            "classes": b["kind"] + c["kind"] + d["kind"],
            "rules": "--",
            "words-after": c["ends"] + d["starts"] + c["spans"],
            "words-before": b["ends"] + c["starts"] + b["spans"],
            "path": c["position"] + c["length"] + c["common"],
            "C0-path": c["c"] + c["position"] + c["length"],
            "C1-path": d["c"] + d["position"] + d["length"],
            "C-1-path": b["c"] + b["position"] + b["length"],
            "path-lengths": b["length"] + c["position"] + d["length"],
            "C0-lengths": c["c"] + b["length"] + d["length"],
        }


def gap_weight(counts, weights, units, lengths):
    """Of one way to cut. `weights` has four for each (template, value)."""
    splits = set(itertools.accumulate(lengths, initial=0))
    return sum(
        weights.get(feature, [0] * 4)[2 * (i not in splits) + (i + 1 not in splits)]
        for i, features in enumerate(gap_features(counts, units))
        for feature in features.items()
    )


def all_cuts(size):
    for splits in itertools.product([False, True], repeat=size - 1):
        edges = [0, *itertools.compress(range(1, size), splits), size]
        yield [end - start for start, end in itertools.pairwise(edges)]


def is_ending(table, state, kana):
    """`table` is a list of (state, ending, next state)."""
    if state == ".":
        return not kana
    rows = [(ending.strip("-"), target) for source, ending, target in table if source == state]
    return any(
        kana.startswith(ending) and is_ending(table, target, kana[len(ending) :]) for ending, target in rows
    )


def inflected(counts, table, stems, units):
    """`stems` is a list of (stem, state, count). The text has no prefix, number or katakana."""
    total = sum(counts.values()) + sum(count for _, _, count in stems)

    def edges():
        for start in range(len(units)):
            yield from word_edges(counts, units, start, total)
            for (stem, state, count), end in itertools.product(stems, range(start + 1, len(units) + 1)):
                form = "".join(units[start:end])
                if form.startswith(stem) and is_ending(table, state, ending := form[len(stem) :]):
                    yield (
                        start,
                        end,
                        score(total) - score(count) + (250 + 70 * len(ending) if ending else 700),
                    )

    return cheapest(len(units), edges())


def lattice_paths(entries, unknown, text):
    """Every path of (surface, left id, right id, cost, features), where an unknown word is one character."""
    if not text:
        yield []
        return
    for word in [entry for entry in entries if text.startswith(entry[0])] or [(text[0], *unknown)]:
        yield from ([word, *rest] for rest in lattice_paths(entries, unknown, text[len(word[0]) :]))


def path_cost(matrix, path):
    rights, lefts = [0, *(word[2] for word in path)], [*(word[1] for word in path), 0]
    return sum(word[3] for word in path) + sum(matrix[pair] for pair in zip(rights, lefts, strict=True))


def ngram_cuts(weights, text):
    """The words of Han text, by weights for up to six gaps from one character before each n-gram."""
    sums = [0] * (len(text) + 7)
    for start in range(len(text)):
        for end in range(start + 1, min(start + 4, len(text)) + 1):
            for offset, weight in enumerate(weights.get(text[start:end], ())):
                sums[start - 1 + offset] += weight
    edges = [0, *(gap for gap in range(1, len(text)) if sums[gap] > 0), len(text)]
    return [text[start:end] for start, end in itertools.pairwise(edges)]


def saturating_cuts(weights, text):
    """The same, with an edge at either end, and with the sum at each place held within a signed byte."""
    edged, sums = f"␣{text}␣", [0] * (len(text) + 7)
    for start in range(len(edged) - 1):
        six = [0] * 6
        for end in range(start + 1, min(start + 4, len(edged)) + 1):
            more = weights.get(edged[start:end], [0] * 6)
            six = [max(-128, min(127, a + b)) for a, b in zip(six, more, strict=True)]
        for offset, weight in enumerate(six):
            sums[start - 2 + offset] += weight
    edges = [0, *(gap for gap in range(1, len(text)) if sums[gap] > 0), len(text)]
    return [text[start:end] for start, end in itertools.pairwise(edges)]


def tagged(entries, unknown, matrix, words):
    """The features on the cheapest path through each word's entries. An earlier entry wins a tie."""
    paths = [(0, 0, None)]  # a cost, the last right id, and the features as a linked list
    for word in [*words, None]:
        own = [entry[1:] for entry in entries if entry[0] == word] or [unknown if word else (0, 0, 0, None)]
        before, paths = paths, []
        for left, right, cost, features in own:
            total, last, chosen = min(before, key=lambda path, left=left: path[0] + matrix[path[1], left])
            paths.append((total + matrix[last, left] + cost, right, (features, chosen)))
    found, chosen = [], paths[0][2][1]
    while chosen:
        found.append(chosen[0])
        chosen = chosen[1]
    return found[::-1]


def class_of(offered):
    return " ".join(features.rpartition(",")[0] for features, _ in offered)


def weighed(offers, weights, words):
    """The features that learned weights pick for words in kanji, among those that each word offers."""

    def scores(*features):
        return [0, *(sum(weights.get(feature, [0] * 6)[lane] for feature in features) for lane in range(6))]

    def prior(word):
        offered, own_class = offers[word], class_of(offers[word])
        learned = scores(
            ("word", word),
            ("class", own_class),
            ("class, first character", own_class, word[0]),
            ("class, last character", own_class, word[-1]),
        )
        totals = [
            int((offered[0][1] - cost) / 50) + score
            for (_, cost), score in zip(offered, learned, strict=False)
        ]
        return [max(-128, min(total, 127)) for total in totals] + [-128] * (7 - len(offered))

    def best(word, totals):
        return offers[word][min(totals.index(max(totals)), len(offers[word]) - 1)][0]

    names = ["<edge>", *words, "<edge>"]
    tags = ["<edge>", *(best(word, prior(word)).rpartition(",")[0] + "/H" for word in words), "<edge>"]
    found = []
    for k, word in enumerate(words, 1):
        own_class = class_of(offers[word])
        in_context = scores(
            ("word, left word", word, names[k - 1]),
            ("word, right word", word, names[k + 1]),
            ("word, left tag", word, tags[k - 1]),
            ("word, right tag", word, tags[k + 1]),
            ("class, left tag", own_class, tags[k - 1]),
            ("class, right tag", own_class, tags[k + 1]),
            ("class, right word", own_class, names[k + 1]),
        )
        found.append(best(word, [a + b for a, b in zip(prior(word), in_context, strict=True)]))
    return found
