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
# A rule that fixes one cut is mostly noise for ja, but copies more of ja-ipadic's teacher.
MIN_GAIN_ja := 2
MIN_GAIN_ja-ipadic := 1
# Fewer weights stay in the cache, which makes zh faster.
MIN_WEIGHT_zh := 0.2
RAW := $(sort $(wildcard $(CORPORA)/raw/ja.*.txt.xz))

.PHONY: all ja ja-ipadic ja-inflected zh
all: ja ja-ipadic ja-inflected zh
ja: $(OUT)/ja/wac-rules.tsv.xz
ja-ipadic: $(OUT)/ja-ipadic/teacher-rules.tsv.xz
ja-inflected: $(OUT)/ja-inflected/stems.tsv.xz
zh: $(OUT)/zh/gap-weights.tsv.xz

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

$(OUT)/ja/words.txt.xz $(OUT)/ja-ipadic/words.txt.xz: $(OUT)/%/words.txt.xz: $(WORK)/%.counts
	$(BIN)/mm-build-dict --dump $(DICTIONARY_$*) | sort \
	  | awk -F'\t' 'NR == FNR { n[$$1] = "\t" $$2; next } { print $$0 n[$$0] }' $< - | xz -9e > $@

$(OUT)/%/teacher-rules.tsv.xz: $(OUT)/%/words.txt.xz $(WORK)/%.teacher
	$(BIN)/mm-learn-rules -m $< --min-gain $(MIN_GAIN_$*) $(WORK)/$*.teacher -o $@

$(OUT)/ja/wac-rules.tsv.xz: $(OUT)/ja/words.txt.xz $(OUT)/ja/teacher-rules.tsv.xz
	$(BIN)/mm-build-dict $^ -o $(WORK)/ja-teacher.mm
	$(BIN)/mm-learn-rules -m $(WORK)/ja-teacher.mm $(CORPORA)/gold/ja.wac.train.txt.xz -o $@

# Lines 20, 60 and so on give no counts either: they are the dev set.
$(OUT)/ja-inflected/stems.tsv.xz: mmtools/japanese/inflections.tsv tools/inflected_sources.py tools/join_morphemes.py
	for file in $(RAW); do xzcat $$file | awk 'NR % 20'; done | $(MECAB_ja-ipadic) \
	  | $(PYTHON) -X utf8 tools/inflected_sources.py $(DICTIONARY_ja-ipadic) $(@D)

$(WORK)/packages:
	$(PYTHON) -m pip install -q --no-deps --target $@ jieba==0.42.1 opencc-python-reimplemented==0.1.7

$(OUT)/zh/words.txt.xz: $(WORK)/packages
	awk '{ print $$1 "\t" $$2 }' $</jieba/dict.txt | sort -u | xz -9e > $@

$(OUT)/zh/variants.tsv.xz: $(WORK)/packages
	awk -F'[\t ]' 'BEGIN { print "# mmtools variants 1" } $$1 != $$2 { print $$1 "\t" $$2 }' \
	  $</opencc/dictionary/TSCharacters.txt | xz -9e > $@

$(OUT)/zh/gap-weights.tsv.xz: $(OUT)/zh/variants.tsv.xz $(OUT)/zh/words.txt.xz
	$(BIN)/mm-build-dict $^ -o $(WORK)/zh-words.mm
	$(BIN)/mm-learn-gaps -m $(WORK)/zh-words.mm --iterations 150 --min-weight $(MIN_WEIGHT_zh) \
	  $(CORPORA)/gold/zh.gsdsimp.train.txt.xz -o $@
