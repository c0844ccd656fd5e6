PYTHON ?= python3
CORPORA ?= ../shared/data
FUZZ_INPUTS ?= 50000
PIP := .venv/bin/python -m pip install -q --disable-pip-version-check
SOURCES := setup.py $(wildcard tools/building/*.py) $(shell find mmtools -type f ! -name '*.so' ! -name '*.mm' ! -name '*.pyc' ! -name '.*')

.PHONY: all demo test test-spark test-pipelines test-sanitized test-arm64 lint man bench models fuzz wheel clean
all: .venv/built

# The checkout is put on the path, not installed, since an editable install slows every start.
.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	.venv/bin/python tools/building/requirements.py > .venv/requirements.txt
	$(PIP) -r .venv/requirements.txt --group dev
	for folder in .venv/lib/python*/site-packages; do echo ../../../.. > $$folder/mmtools.pth; done
	touch $@

.venv/built: .venv/ready $(SOURCES)
	.venv/bin/python setup.py -q build_ext --inplace
	.venv/bin/python -m compileall -q mmtools
	touch $@

demo: all
	cat examples/ja.txt | bin/mm-segment | bin/mm-postproc
	cat examples/zh.txt | bin/mm-segment -m zh-general | bin/mm-postproc
	bin/mm-segment --merge --tags examples/ja.txt
	bin/mm-segment -m zh-general --merge --readings examples/zh.txt
	bin/mm-segment -m zh-general --merge --search --drop-punctuation examples/zh.txt
	@echo; echo 'Six reviews of a bakery:'; cat examples/reviews.ja.txt
	@echo; echo 'What is each one about?'
	bin/mm-keywords -m ja-ipadic --top 3 examples/reviews.ja.txt
	@echo; echo 'What do they mention most?'
	bin/mm-segment -m ja-ipadic --content --lemmas --stop-words ja examples/reviews.ja.txt \
	  | bin/mm-count --min-count 2

test: all
	.venv/bin/python -m pytest -q -n auto --dist worksteal

.venv/spark .venv/pipelines: .venv/%: .venv/ready
	$(PIP) --group $*
	touch $@

test-spark test-pipelines: test-%: .venv/% all
	.venv/bin/python -m pytest -q -m $*

lint: .venv/ready
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports --no-cache

man: all
	.venv/bin/python tools/release/man_pages.py

bench: all
	$(PIP) --group bench
	.venv/bin/python -m bench --corpora $(CORPORA) $(PARTS)

models: all
	$(PIP) --group judges
	$(MAKE) -f models.mk CORPORA=$(CORPORA)
	$(MAKE) all

wheel: .venv/ready
	$(PIP) --group wheel
	PATH=$(CURDIR)/.venv/bin:$$PATH tools/release/build_wheel.sh

test-arm64: all
	tools/release/check_arm64.sh

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-wrapv -O1 -g1 -DMM_CHECK_INVARIANTS
# Python itself is not built with the sanitizers, so their libraries are loaded ahead of it. So is C++'s,
# or AddressSanitizer stops at the first exception that pyarrow throws.
SANITIZED := LD_PRELOAD=$$($(CC) -print-file-name=libasan.so):$$($(CC) -print-file-name=libubsan.so):$$($(CXX) -print-file-name=libstdc++.so) \
  ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc PYTHONPATH=$(CURDIR)/build/fuzz/lib

build/fuzz/built: .venv/built
	rm -rf build/fuzz/lib
	MM_SKIP_MODELS=1 MM_CFLAGS='$(SANITIZERS)' .venv/bin/python setup.py -q build --build-base build/fuzz \
	  --build-lib build/fuzz/lib
	ln -f mmtools/bundled/*.mm build/fuzz/lib/mmtools/bundled/
	.venv/bin/python -m compileall -q build/fuzz/lib
	touch $@

test-sanitized: build/fuzz/built
	$(SANITIZED) .venv/bin/pytest -q -n auto --dist worksteal -m 'not spark and not pipelines and not installed'

fuzz: build/fuzz/built
	$(SANITIZED) .venv/bin/python tests/fuzzing.py $(FUZZ_INPUTS) $(PARTS)

clean:
	rm -rf .venv build dist *.egg-info mmtools/bundled/*.mm
	find mmtools -name '*.so' -delete
