# Remakes the sources of the bundled models: make models CORPORA=folder
# It needs Debian's mecab, mecab-jumandic-utf8, mecab-ipadic and mecab-ipadic-utf8.

SHELL := bash
.SHELLFLAGS := -o pipefail -ec
.DELETE_ON_ERROR:
.SECONDARY:
export LC_ALL := C

BIN ?= bin
PYTHON ?= .venv/bin/python
WORK ?= build/models
OUT := mmtools/bundled
DICTIONARY_ja ?= /usr/share/mecab/dic/juman
DICTIONARY_ja-ipadic ?= /usr/share/mecab/dic/ipadic
MECAB_ja ?= mecab -b 1000000 -d /var/lib/mecab/dic/juman-utf8
MECAB_ja-ipadic ?= mecab -b 1000000 -d /var/lib/mecab/dic/ipadic-utf8
# A rule that mends one cut is mostly noise for ja, but copies more of ja-ipadic's teacher.
MIN_GAIN_ja := 2
MIN_GAIN_ja-ipadic := 1
RAW := $(sort $(wildcard $(CORPORA)/raw/ja.*.txt.xz))

.PHONY: all ja ja-ipadic ja-inflected zh
all: ja ja-ipadic ja-inflected zh
ja: $(OUT)/ja/wac-rules.tsv.xz
ja-ipadic: $(OUT)/ja-ipadic/teacher-rules.tsv.xz

# Every 40th line is held out for the benchmark.
TRAINING_LINES = for file in $(1); do xzcat $$file | awk 'NR % 40'; done

$(WORK)/%.teacher:
	@test -n "$(RAW)" || { echo "no raw/ja.*.txt.xz in CORPORA=$(CORPORA)" >&2; exit 1; }
	mkdir -p $(WORK)
	$(call TRAINING_LINES,$(RAW)) | $(MECAB_$*) -Owakati > $@

# Counts order the trie's nodes. JaQuAD gives none, so that the benchmark has text that had no part in that.
$(WORK)/%.counts: $(WORK)/%.teacher
	$(call TRAINING_LINES,$(filter-out %jaquad.txt.xz,$(RAW))) | $(MECAB_$*) -Owakati \
	  | awk '{ for (i = 1; i <= NF; i++) n[$$i]++ } END { for (word in n) print word "\t" n[word] }' > $@

$(OUT)/%/words.txt.xz: $(WORK)/%.counts
	$(BIN)/mm-build-dict --dump $(DICTIONARY_$*) | sort \
	  | awk -F'\t' 'NR == FNR { n[$$1] = "\t" $$2; next } { print $$0 n[$$0] }' $< - | xz -9e > $@

$(OUT)/%/teacher-rules.tsv.xz: $(OUT)/%/words.txt.xz $(WORK)/%.teacher
	$(BIN)/mm-learn-rules -m $< --min-gain $(MIN_GAIN_$*) $(WORK)/$*.teacher -o $@

$(OUT)/ja/wac-rules.tsv.xz: $(OUT)/ja/words.txt.xz $(OUT)/ja/teacher-rules.tsv.xz
	$(BIN)/mm-build-dict $^ -o $(WORK)/ja-teacher.mm
	$(BIN)/mm-learn-rules -m $(WORK)/ja-teacher.mm $(CORPORA)/gold/ja.wac.train.txt.xz -o $@
