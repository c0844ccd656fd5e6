"""Writes Sudachi's shortest units in MeCab's format: python sudachi_analyses.py < TEXT

The features are laid out as IPADIC's are: six for the part of speech, the lemma, and the reading.
"""

import sys

import sudachipy

if __name__ == "__main__":
    tokenizer = sudachipy.Dictionary().tokenizer(sudachipy.SplitMode.A)
    for line in sys.stdin:
        for word in tokenizer.tokenize(line.rstrip("\n")):
            features = ",".join([*word.part_of_speech(), word.dictionary_form(), word.reading_form()])
            sys.stdout.write(f"{word.surface()}\t{features}\n")
        sys.stdout.write("EOS\n")
