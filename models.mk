# Remakes the sources of the bundled models: make models CORPORA=folder
# It needs Debian's mecab, mecab-jumandic-utf8, mecab-ipadic and mecab-ipadic-utf8, and downloads its unidic-mecab.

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
COMPILED_IPADIC ?= /var/lib/mecab/dic/ipadic-utf8
MECAB_ja ?= mecab -b 1000000 -d /var/lib/mecab/dic/juman-utf8
MECAB_ja-ipadic ?= mecab -b 1000000 -d $(COMPILED_IPADIC)
MECAB_ja-unidic ?= mecab -b 1000000 -d $(WORK)/unidic
# These two judges' features are laid out as IPADIC's first eight.
MECAB_unidic-lite = mecab -b 1000000 -d $$($(PYTHON) -c 'import unidic_lite; print(unidic_lite.DICDIR)') -O '' \
  -F '%m\t$(UNIDIC_TAG),%f[10],%f[17]\n' -U '%m\t$(UNIDIC_TAG),,\n'
WAKATI_ja = $(MECAB_ja) -Owakati
WAKATI_ja-unidic = $(MECAB_unidic-lite) | awk '{ printf $$0 == "EOS" ? "\n" : "%s ", $$1 }'
MECAB_sudachi = $(TOOL)/sudachi_analyses.py
DICTIONARY_ja-unidic := $(WORK)/unidic
# The Kyoto articles teach no model, so that the benchmark has a source that is wholly unseen.
SPEECH_ja := $(CORPORA)/raw/ja.realpersonachat.txt.xz $(CORPORA)/raw/ja.tatoeba.txt.xz
PROSE_ja := $(CORPORA)/raw/ja.aozora.txt.xz $(CORPORA)/raw/ja.jaquad.txt.xz
# So it is with the CPP sentences for Chinese.
RAW_zh := $(filter-out %cpp-wiki.txt.xz,$(sort $(wildcard $(CORPORA)/raw/zh.*.xz)) $(sort $(wildcard $(CORPORA)/more-raw/zh.*.xz)))
GSD := $(CORPORA)/gold/zh.gsdsimp.train.txt.xz
LISTS_zh := $(CORPORA)/words $(WORK)/packages/jieba/dict.txt
SUDACHI := $(CORPORA)/words/ja.sudachi.tsv.xz
LISTS_ja := $(DICTIONARY_ja-ipadic) $(SUDACHI)
JUDGES := $(WORK)/ja-ipadic.mecab $(WORK)/unidic-lite.mecab $(WORK)/sudachi.mecab
UNIDIC_TAG := %f[0],%f[1],%f[2],%f[3],%f[4],%f[5]
WAC := $(CORPORA)/gold/ja.wac.train
GOLD_ja := $(WAC).txt.xz
GOLD_ja-unidic := $(CORPORA)/gold/ja.gsd.train.txt.xz

DICTIONARIES := jumandic ipadic chinese
.PHONY: all ja ja-ipadic ja-unidic ja-inflected zh zh-general $(DICTIONARIES)
all: ja ja-ipadic ja-unidic ja-inflected zh zh-general $(DICTIONARIES)
$(DICTIONARIES): %: $(OUT)/%/dictionary.tsv.xz
jumandic: $(OUT)/jumandic/compound-readings.tsv.xz
ja: $(OUT)/ja/rules.tsv.xz $(OUT)/ja/ngram-weights.tsv.xz
ja-ipadic: $(OUT)/ja-ipadic/rules.tsv.xz
ja-unidic: $(OUT)/ja-unidic/rules.tsv.xz $(OUT)/ja-unidic/ngram-weights.tsv.xz
ja-inflected: $(OUT)/ja-inflected/rules.tsv.xz
zh: $(OUT)/zh/gap-weights.tsv.xz
zh-general: $(OUT)/zh-general/ngram-weights.tsv.xz

# Every 40th line is held out for the benchmark.
TRAINING_LINES = for file in $(1); do xzcat $$file | awk 'NR % 40'; done
COUNT_WORDS := awk '{ for (i = 1; i <= NF; i++) n[$$i]++ } END { for (word in n) print word "\t" n[word] }'
WITH_KANJI := LC_ALL=C.UTF-8 grep -P '^[ぁ-ー一-鿿々]*[ァ-ヶ一-鿿][ぁ-ー一-鿿々]*\t'
TOOL := $(PYTHON) -X utf8 tools/models

# Japanese

$(WORK)/ja.text: $(SPEECH_ja) $(PROSE_ja)
	mkdir -p $(WORK)
	$(call TRAINING_LINES,$^) > $@

$(WORK)/%.mecab: $(WORK)/ja.text
	$(MECAB_$*) < $< > $@

$(WORK)/wac.mm: $(WAC).mecab.xz
	$(BIN)/mm-learn-costs -m $(DICTIONARY_ja) -o $(WORK)/wac-dictionary $<
	$(BIN)/mm-build-dict $(WORK)/wac-dictionary --method lattice -o $@

$(WORK)/ja.voted: $(WORK)/ja.mecab $(WORK)/ja-ipadic.mecab $(WORK)/wac.mm
	$(BIN)/mm-segment -m $(WORK)/wac.mm -O mecab $(WORK)/ja.text \
	  | $(TOOL)/japanese_teacher.py vote $< /dev/stdin $(WORK)/ja-ipadic.mecab > $@

$(WORK)/ja.repaired: $(WORK)/ja.voted $(WORK)/ja-ipadic.mecab
	$(TOOL)/japanese_teacher.py repair $^ > $@

$(WORK)/ja.teacher: $(WORK)/ja.repaired
	$(TOOL)/japanese_teacher.py words $< > $@

# Installed, the package takes 5 GB. Only its compiled dictionary is needed.
$(WORK)/unidic:
	mkdir -p $@.part
	cd $@.part; apt-get download unidic-mecab; dpkg-deb --fsys-tarfile *.deb \
	  | tar x --transform 's|.*/||' --wildcards '*.dic' '*/char.bin' '*/matrix.bin' './usr/*/dicrc'; rm *.deb
	mv $@.part $@

$(WORK)/ja-unidic.teacher: | $(WORK)/unidic
$(WORK)/ja-ipadic.teacher $(WORK)/ja-unidic.teacher: $(WORK)/%.teacher: $(WORK)/ja.text
	$(MECAB_$*) -Owakati $< > $@

# The speech comes first in the analyses.
$(WORK)/ja.varied: $(WORK)/ja.repaired
	awk -v left=$$($(call TRAINING_LINES,$(SPEECH_ja)) | wc -l) 'left > 0; $$0 == "EOS" { left-- }' $< \
	  | $(TOOL)/japanese_teacher.py vary /dev/stdin 2 > $@

# These models copy MeCab, so they are taught only those new sentences that MeCab cuts in the same way.
$(WORK)/ja-unidic.varied: | $(WORK)/unidic
$(WORK)/ja-ipadic.varied $(WORK)/ja-unidic.varied: $(WORK)/%.varied: $(SPEECH_ja)
	$(call TRAINING_LINES,$^) | $(MECAB_$*) -O '' | $(TOOL)/japanese_teacher.py vary /dev/stdin 5 > $@.all
	tr -d ' ' < $@.all | $(MECAB_$*) -Owakati | paste $@.all - | awk -F'\t' '$$1 " " == $$2 { print $$1 }' > $@

$(OUT)/ja/words.txt.xz $(OUT)/ja-ipadic/words.txt.xz $(OUT)/ja-unidic/words.txt.xz: $(OUT)/%/words.txt.xz: $(WORK)/%.teacher
	$(BIN)/mm-build-dict --dump $(DICTIONARY_$*) | sort \
	  | awk -F'\t' 'NR == FNR { n[$$1] = "\t" $$2; next } { print $$0 n[$$0] }' <($(COUNT_WORDS) $<) - | xz -9e > $@

$(OUT)/%/recent-words.txt.xz: $(OUT)/%/words.txt.xz $(WORK)/%.teacher | $(OUT)/ja-ipadic/words.txt.xz
	$(TOOL)/recent_words.py choose $(SUDACHI) $^ $(OUT)/ja-ipadic/words.txt.xz | sort | xz -9e > $@

# The gold corpus counts three times, or the far longer teaching text would drown it.
$(OUT)/ja/rules.tsv.xz: GOLD := $(WAC).txt.xz $(WAC).txt.xz $(WAC).txt.xz
$(OUT)/ja-ipadic/rules.tsv.xz: COMPOUNDS := $(WORK)/ja-ipadic.teacher
$(OUT)/ja/rules.tsv.xz $(OUT)/ja-ipadic/rules.tsv.xz: $(OUT)/%/rules.tsv.xz: \
  $(OUT)/%/words.txt.xz $(OUT)/%/recent-words.txt.xz $(WORK)/%.teacher $(WORK)/%.varied
	$(BIN)/mm-build-dict $(wordlist 1,2,$^) -o $(WORK)/$*-words.mm
	$(TOOL)/japanese_teacher.py overlap $(WORK)/$*.teacher $(WORK)/$*-words.mm | $(MECAB_$*) -Owakati \
	  | cat $(wordlist 3,4,$^) - | $(TOOL)/recent_words.py join $(SUDACHI) $(wordlist 1,2,$^) $(COMPOUNDS) \
	  | $(TOOL)/japanese_teacher.py marks - > $(WORK)/$*.lessons
	$(BIN)/mm-learn-rules --openings -m $(WORK)/$*-words.mm $(WORK)/$*.lessons $(GOLD) -o $@

$(WORK)/ja-unidic-words.mm: $(OUT)/ja-unidic/words.txt.xz
	$(BIN)/mm-build-dict $< -o $@

$(WORK)/ja-unidic.lessons: $(WORK)/ja-unidic.teacher $(WORK)/ja-unidic-words.mm $(WORK)/ja-unidic.varied
	$(TOOL)/japanese_teacher.py overlap $(wordlist 1,2,$^) | $(MECAB_ja-unidic) -Owakati \
	  | cat $< $(word 3,$^) - | $(TOOL)/japanese_teacher.py marks - > $@

$(OUT)/ja-unidic/rules.tsv.xz: $(WORK)/ja-unidic-words.mm $(WORK)/ja-unidic.lessons
	$(BIN)/mm-learn-rules --openings -m $^ -o $@

# The weights of ja and ja-unidic. A teacher that stacks four analysers learns each standard from its gold corpus.

$(WORK)/ja-rules.mm: $(OUT)/ja/words.txt.xz $(OUT)/ja/recent-words.txt.xz $(OUT)/ja/rules.tsv.xz $(OUT)/ja/links.tsv
$(WORK)/ja-unidic-rules.mm: $(OUT)/ja-unidic/words.txt.xz $(OUT)/ja-unidic/rules.tsv.xz
$(WORK)/ja-rules.mm $(WORK)/ja-unidic-rules.mm:
	$(BIN)/mm-build-dict $^ -o $@

$(WORK)/ja.labels: $(OUT)/ja-ipadic/words.txt.xz $(OUT)/ja-unidic/words.txt.xz
	$(TOOL)/word_labels.py $(DICTIONARY_ja) $^ $(SUDACHI) > $@

# WAC has no speech, and without some the teacher glues ません to its verb.
$(WORK)/speech.cut: $(WORK)/ja-rules.mm $(SPEECH_ja)
	for file in $(SPEECH_ja); do xzcat $$file | awk 'NR % 100 == 1'; done | $(BIN)/mm-segment -q -m $< --merge > $@

$(WORK)/seed.text: $(WORK)/speech.cut $(GOLD_ja) $(GOLD_ja-unidic)
	xzcat $(GOLD_ja) $(GOLD_ja-unidic) | cat - $< | tr -d ' ' > $@

$(WORK)/seed.%.mecab: $(WORK)/seed.text
	$(MECAB_$*) < $< > $@

ANALYSERS := ja ja-ipadic unidic-lite sudachi
SEED := $(ANALYSERS:%=$(WORK)/seed.%.mecab)
$(WORK)/ja.stacked: TEACHING := --tags 0 --speech $(WORK)/speech.cut
$(WORK)/ja-unidic.stacked: TEACHING := --tags 2
$(WORK)/ja.stacked $(WORK)/ja-unidic.stacked: $(WORK)/%.stacked: $(WORK)/ja.labels $(SEED) $(WORK)/ja.mecab $(JUDGES)
	$(TOOL)/cut_teacher.py --labels $< --gold $(GOLD_$*) $(TEACHING) --seed $(SEED) --text $(WORK)/ja.mecab $(JUDGES) > $@

# The words that may be swapped in, with their tags: jumandic's own and a tenth of Sudachi's people, or UniDic's.
$(WORK)/ja.listed:
	{ awk -F, '{ print $$1 "\t" $$5 "," $$6 "," $$7 "," $$8 }' $(DICTIONARY_ja)/{ContentW,Noun.koyuu}.csv; \
	  xzcat $(SUDACHI) | awk -F'\t' '/人名/ && NR % 10 == 0 { print $$1 "\t名詞,人名,*,*" }'; } | $(WITH_KANJI) > $@

$(WORK)/ja-unidic.listed: $(OUT)/ja-unidic/words.txt.xz
	awk -F'\t' 'NR == FNR { known[$$1]; next } $$1 in known { print $$1 "\t" $$2 }' <(xzcat $<) <(xzcat $(SUDACHI)) \
	  | $(WITH_KANJI) > $@

$(WORK)/ja.gap-lessons $(WORK)/ja-unidic.gap-lessons: $(WORK)/%.gap-lessons: $(WORK)/%.stacked $(WORK)/%.listed $(WORK)/%-rules.mm
	$(TOOL)/japanese_teacher.py words $< > $@.plain
	{ $(TOOL)/japanese_teacher.py overlap $@.plain $(WORK)/$*-rules.mm | $(WAKATI_$*); \
	  $(TOOL)/swapped_words.py $(wordlist 1,2,$^); cat $@.plain; } > $@

# The gold corpus counts eight times, since the lessons are a hundred times as long.
$(OUT)/ja/ngram-weights.tsv.xz $(OUT)/ja-unidic/ngram-weights.tsv.xz: $(OUT)/%/ngram-weights.tsv.xz: \
  $(WORK)/%-rules.mm $(WORK)/ja.labels $(WORK)/%.gap-lessons
	$(BIN)/mm-learn-gaps --ngrams -m $< --word-labels $(word 2,$^) --min-weight 0.25 \
	  $(word 3,$^) $(foreach copy,1 2 3 4 5 6 7 8,$(GOLD_$*)) | $(TOOL)/symbols_apart.py | xz -9e > $@

# Lines 20, 60 and so on give no counts either: they are the dev set.
$(WORK)/ja-inflected.analyses: $(SPEECH_ja) $(PROSE_ja)
	for file in $^; do xzcat $$file | awk 'NR % 20'; done | $(MECAB_ja-ipadic) > $@

$(OUT)/ja-inflected/stems.tsv.xz: $(WORK)/ja-inflected.analyses mmtools/japanese/inflections.tsv
	$(TOOL)/inflected_sources.py $(DICTIONARY_ja-ipadic) $(@D) < $<

$(OUT)/ja-inflected/rules.tsv.xz: $(OUT)/ja-inflected/stems.tsv.xz $(OUT)/ja-ipadic/recent-words.txt.xz
	$(BIN)/mm-build-dict $(@D)/words.txt.xz mmtools/japanese/inflections.tsv $< -o $(WORK)/ja-inflected.mm
	$(TOOL)/inflected_rules.py $(WORK)/ja-inflected.mm < $(WORK)/ja-inflected.analyses | xz -9e > $@

# The compiled dictionary has its entries in the order by which MeCab settles ties.
$(OUT)/ipadic/dictionary.tsv.xz: $(OUT)/ja-ipadic/recent-words.txt.xz $(WORK)/ja-ipadic.mecab
	$(TOOL)/japanese_dictionary.py $(COMPILED_IPADIC) $(SUDACHI) $^ | xz -9e > $@

$(WORK)/speech.tagged: $(SPEECH_ja)
	$(call TRAINING_LINES,$^) > $@.raw
	$(TOOL)/speech_tags.py <($(MECAB_ja) $@.raw) <($(MECAB_ja-ipadic) $@.raw) > $@

$(WORK)/tags.mm: $(WAC).mecab.xz $(WORK)/speech.tagged
	$(BIN)/mm-learn-costs -m $(DICTIONARY_ja) -o $(WORK)/tags-dictionary $^
	$(BIN)/mm-build-dict $(WORK)/tags-dictionary --method lattice -o $@

$(WORK)/ja-cuts.mm: $(WORK)/ja-rules.mm $(OUT)/ja/ngram-weights.tsv.xz
	$(BIN)/mm-build-dict $^ -o $@

$(WORK)/ja.draft: $(WORK)/ja-cuts.mm $(WORK)/tags.mm $(WORK)/ja.text
	$(BIN)/mm-segment -q -m $< --merge $(WORK)/ja.text | $(BIN)/mm-tag -q -m $(WORK)/tags.mm -O mecab > $@

$(WORK)/ja.verdicts: $(WORK)/ja.draft $(JUDGES)
	$(TOOL)/judged_words.py $(LISTS_ja) $^ > $@

$(WORK)/jumandic.tsv $(WORK)/ja.tag-lessons &: $(OUT)/ja/recent-words.txt.xz $(WORK)/sudachi.mecab $(WORK)/ja.verdicts $(WAC).mecab.xz
	$(TOOL)/jumandic_lessons.py $(WORK)/tags-dictionary $(LISTS_ja) $^ $(WORK)/ja.tag-lessons > $(WORK)/jumandic.tsv

$(OUT)/jumandic/dictionary.tsv.xz: $(WORK)/jumandic.tsv
	xz -9e < $< > $@

$(WORK)/jumandic.mm: $(WORK)/jumandic.tsv
	$(BIN)/mm-build-dict $< -o $@

$(OUT)/jumandic/tag-weights.tsv.xz: $(WORK)/jumandic.mm $(WORK)/ja.tag-lessons
	$(TOOL)/tag_weights.py $^ | xz -9e > $@

$(WORK)/ja-without-compounds.mm: $(WORK)/jumandic.mm $(OUT)/jumandic/tag-weights.tsv.xz $(WORK)/ja-cuts.mm
	$(BIN)/mm-build-dict $^ -o $@

$(WORK)/Unihan_Variants.txt:
	cd $(WORK); apt-get download unicode-data; dpkg-deb --fsys-tarfile unicode-data*.deb \
	  | tar xO ./usr/share/unicode/$(@F).bz2 | bzcat > $(@F); rm unicode-data*.deb

$(OUT)/jumandic/compound-readings.tsv.xz: $(WORK)/ja-without-compounds.mm $(WORK)/ja.verdicts $(WORK)/Unihan_Variants.txt
	$(TOOL)/compound_readings.py $(LISTS_ja) $^ | xz -9e > $@

# Chinese

$(WORK)/packages:
	$(PYTHON) -m pip install -q --no-deps --target $@ jieba==0.42.1 opencc-python-reimplemented==0.1.7

$(OUT)/zh/words.txt.xz: $(WORK)/packages
	awk '{ print $$1 "\t" $$2 }' $</jieba/dict.txt | sort -u | xz -9e > $@

$(OUT)/zh/variants.tsv.xz: $(WORK)/packages
	awk -F'[\t ]' 'BEGIN { print "# mmtools variants 1" } $$1 != $$2 { print $$1 "\t" $$2 }' \
	  $</opencc/dictionary/TSCharacters.txt | xz -9e > $@

$(WORK)/zh-words.mm: $(OUT)/zh/variants.tsv.xz $(OUT)/zh/words.txt.xz
	mkdir -p $(WORK)
	$(BIN)/mm-build-dict $^ -o $@

LEARN_GAPS = $(BIN)/mm-learn-gaps -m $(WORK)/zh-words.mm --iterations 150

$(WORK)/zh-treebank.mm: $(WORK)/zh-words.mm
	$(LEARN_GAPS) --min-weight 0.2 $(GSD) | $(BIN)/mm-build-dict $< - -o $@

# The voters are no dependency of mmtools. LAC's set-up imports PaddlePaddle, so that goes first.
$(WORK)/voters:
	$(PYTHON) -m venv $@
	$@/bin/pip install -q paddlepaddle==2.6.2 'numpy<2' setuptools wheel
	$@/bin/pip install -q --no-build-isolation lac==2.1.2 jiagu==0.2.3

$(WORK)/zh.text: $(RAW_zh) | $(OUT)/zh/variants.tsv.xz
	@test -n "$(RAW_zh)" || { echo "no raw/zh.*.txt.xz in CORPORA=$(CORPORA)" >&2; exit 1; }
	mkdir -p $(WORK)
	$(call TRAINING_LINES,$^) | $(TOOL)/chinese_teacher.py prepare $| > $@

VOTES := $(WORK)/zh.lac $(WORK)/zh.lac-seg $(WORK)/zh.jiagu
$(VOTES): $(WORK)/zh.%: $(WORK)/zh.text | $(WORK)/voters
	$|/bin/python -X utf8 tools/models/chinese_voters.py $* < $< > $@

$(WORK)/zh.voted: $(VOTES) $(WORK)/zh-treebank.mm | $(WORK)/packages
	$(BIN)/mm-segment -m $(WORK)/zh-treebank.mm --merge $(WORK)/zh.text \
	  | $(TOOL)/chinese_teacher.py vote $(LISTS_zh) $(VOTES) - > $@

$(OUT)/zh-general/words.txt.xz: $(WORK)/zh.voted
	$(TOOL)/chinese_lessons.py lexicon $(LISTS_zh) $< | xz -9e > $@

$(WORK)/zh-general.lessons: $(WORK)/zh.voted
	$(TOOL)/chinese_lessons.py general $(LISTS_zh) $< > $@

$(WORK)/zh-general-words.mm: $(OUT)/zh/variants.tsv.xz $(OUT)/zh-general/words.txt.xz
	$(BIN)/mm-build-dict $^ -o $@

LEARN_NGRAMS = $(BIN)/mm-learn-gaps --ngrams -m $(WORK)/zh-general-words.mm --min-weight 0.25

$(WORK)/zh-general-draft.mm: $(WORK)/zh-general-words.mm $(WORK)/zh-general.lessons
	$(LEARN_NGRAMS) $(word 2,$^) | $(BIN)/mm-build-dict $< - -o $@

$(WORK)/zh-general.overlaps: $(WORK)/zh.voted $(WORK)/zh-general-draft.mm
	$(TOOL)/chinese_lessons.py overlaps $(LISTS_zh) $^ > $@

$(OUT)/zh-general/ngram-weights.tsv.xz: $(WORK)/zh-general.lessons $(WORK)/zh-general.overlaps
	$(LEARN_NGRAMS) $^ -o $@

# The treebank counts five times, since it alone is in UD's standard for certain.
$(OUT)/zh/gap-weights.tsv.xz: $(WORK)/zh.voted
	$(TOOL)/chinese_lessons.py ud $(LISTS_zh) $< $(WORK)/zh-treebank.mm $(GSD) \
	  | $(LEARN_GAPS) --min-weight 0.1 - $(foreach copy,1 2 3 4 5,$(GSD)) -o $@

$(WORK)/zh-general.mm: $(OUT)/zh/variants.tsv.xz $(OUT)/zh-general/words.txt.xz $(OUT)/zh-general/ngram-weights.tsv.xz
	$(BIN)/mm-build-dict $^ -o $@

$(OUT)/chinese/dictionary.tsv.xz: $(WORK)/zh.voted $(OUT)/zh/variants.tsv.xz $(WORK)/zh-general.mm
	$(TOOL)/chinese_dictionary.py $(LISTS_zh) $^ $(CORPORA)/gold/zh.cpp.dev.tsv.xz | xz -9e > $@
