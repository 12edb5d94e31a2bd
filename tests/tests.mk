# Tests, benchmarks and lint. A sanitised variant is the same build in a folder of its own.

TEST_PACKAGES := $(BUILD_PACKAGES) check curl python3-pytest python3-yaml nginx-light dpkg-dev
TEST_TARGETS := test-unit test-http test-tools
FUZZ_PACKAGES := $(BUILD_PACKAGES) clang libclang-rt-dev
LINT_PACKAGES := $(BUILD_PACKAGES) check clang-format clang-tidy flake8 mypy shellcheck
# eslint only recommends these, but cannot print its report without them.
LINT_PACKAGES += node-chalk node-strip-ansi node-text-table
LINT_TARGETS := lint-layers lint-c lint-python lint-shell
SLOW_TARGETS := test-tsan test-slow test-asan fuzz
SLOW_PACKAGES := $(FUZZ_PACKAGES)

SANITISED := -O1 -g1 -fno-omit-frame-pointer -fno-sanitize-recover=all
MEMORY_CHECKS := address,undefined,float-cast-overflow
variant = BUILD=$(BUILD)/$(1) CHECKED=1 CFLAGS='$(SANITISED) -fsanitize=$(2)'
# Each target's output comes in one piece. The extra job fills the time that a suite spends waiting.
SIDE_BY_SIDE = $(MAKE) --no-print-directory --output-sync=target \
	$(if $(filter -j%,$(MAKEFLAGS)),,-j$$(($(JOBS) + 1)))

.PHONY: test unit-programs test-unit test-http test-tools test-slow test-asan test-tsan soak fuzz \
	fuzzers bench bench-http lint lint-layers lint-c lint-python lint-shell ci test-packages \
	lint-packages

# All packages come first, because apt cannot run twice at once.
ci:
	+@$(MAKE) --no-print-directory test TEST_SCALE=1
	@$(NEED) $(SLOW_PACKAGES) $(LINT_PACKAGES)
	+@$(SIDE_BY_SIDE) $(SLOW_TARGETS) lint

# After the build's own, because apt cannot run twice at once.
test-packages: | $(BUILD)/requirements.met
	@$(NEED) $(TEST_PACKAGES)

lint-packages:
	@$(NEED) $(LINT_PACKAGES)

test: test-packages
	+@$(SUBMAKE) all unit-programs
	+@$(SIDE_BY_SIDE) $(filter-out test-unit,$(TEST_TARGETS)) test-unit $(SOME_SEEDS)

# ---- Unit tests: each file is a program. UNIT=name picks one. ----

UNIT ?= *
UNIT_PROGRAMS := $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/test_$(UNIT).c))
UNIT_RUNS := $(UNIT_PROGRAMS:=.run)
SOME_SEEDS := TEST_SCALE=$(or $(TEST_SCALE),0.25)
WRAP_ALLOCATION := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

$(BUILD)/obj/tests/%.o: LANGUAGE += -Itests/unit
# For solve_unlisted() and support/clock.c.
$(UNIT_PROGRAMS): private LDFLAGS += -Wl,--wrap=gcp_cap,--wrap=gcp_for_goals,--wrap=clock_gettime
# A test's time goes into the library and the oracles, so its own file is compiled quickly.
$(BUILD)/obj/tests/unit/test_%.o: private override CFLAGS += -O1 -g1
$(BUILD)/unit/test_allocation_failure: private LDFLAGS += $(WRAP_ALLOCATION)

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(call objects,tests/unit/support/*.c) \
		$(call checked,$(JSON_OBJECTS) $(LIBRARY_OBJECTS))
	@mkdir -p $(@D)
	$(call show,LINK) $(LINK) -o $@ $^ $(call libs,$(JSON_MODULES) check)

# The benchmark shares scenes.o, and needs no Check.
$(filter-out %/scenes.o,$(call objects,tests/unit/*.c tests/unit/support/*.c)): | test-packages

unit-programs: $(UNIT_PROGRAMS)

.PHONY: $(UNIT_RUNS)
$(UNIT_RUNS): %.run: %
	@$<

test-unit:
	+@$(SIDE_BY_SIDE) $(or $(UNIT_RUNS),$(error There is no tests/unit/test_$(UNIT).c))

# ---- HTTP tests, against the real daemon. ARGS goes to pytest. ----

with_build = BUILD=$(1) PYTHONDONTWRITEBYTECODE=1 $(PYTHON)
pytest = $(call with_build,$(1)) -m pytest -q -p no:cacheprovider $(ARGS)
# These cap the address space, replace libc's calls or build packages, which sanitisers cannot bear.
SLOW_HTTP := $(patsubst %,tests/http/test_%.py,default_limits allocation_failure stale_handles packages)
QUICK_HTTP := tests/http $(addprefix --ignore=,$(SLOW_HTTP))
# Sanitisers older than the kernel cannot live with all of its address randomisation.
FIXED_ADDRESSES := $(shell setarch -R true 2>/dev/null && echo setarch -R)

$(BUILD)/failing_malloc.so $(BUILD)/stale_handles.so: $(BUILD)/%.so: tests/http/%.c
	$(call show,CC) $(COMPILE) -shared -o $@ $<

test-http: $(BUILD)/tetherd
	$(call pytest,$(BUILD)) $(QUICK_HTTP)

test-tools:
	$(call pytest,$(BUILD)) tests/tools

test-slow: test-packages
	+@$(SUBMAKE) all $(BUILD)/failing_malloc.so $(BUILD)/stale_handles.so
	$(call pytest,$(BUILD)) $(SLOW_HTTP)

test-asan: ASAN := $(call variant,asan,$(MEMORY_CHECKS))
test-asan: test-packages
	+@$(SUBMAKE) $(ASAN) all unit-programs
	+@$(FIXED_ADDRESSES) $(SIDE_BY_SIDE) $(ASAN) test-http test-unit $(SOME_SEEDS)

test-tsan: test-packages
	+@$(SUBMAKE) $(call variant,tsan,thread) all
	$(FIXED_ADDRESSES) env $(call pytest,$(BUILD)/tsan) \
		$(patsubst %,tests/http/test_%.py,concurrency clients microhttpd_traps relay gzip names)

soak:
	@$(NEED) $(BUILD_PACKAGES) python3
	+@$(SUBMAKE) all
	$(call with_build,$(BUILD)) tests/http/soak.py $(ARGS)

# ---- Fuzzing: a short seeded run, unless ARGS has other flags for libFuzzer. FUZZ=name picks one.

FUZZ ?= *
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/fuzz_$(FUZZ).c))

$(BUILD)/fuzz_%: $(call objects,tests/fuzz/support.c src/server/handlers/multipart.c) \
		$(BUILD)/obj/tests/fuzz/fuzz_%.o $(JSON_OBJECTS) $(LIBRARY_OBJECTS)
	$(call show,LINK) $(LINK) -fsanitize=fuzzer -o $@ $^ $(call libs,$(JSON_MODULES))

$(BUILD)/fuzz_plan $(BUILD)/fuzz_coverage: $(call objects,tests/fuzz/scene.c)

# Tracing comparisons finds a parser's keywords. In geometry it only slows the fuzzer down.
ifneq ($(findstring fuzzer,$(CFLAGS)),)
$(call objects_under,src/geometry src/map/growing src/gtsp src/plan): \
	private override CFLAGS += -fno-sanitize-coverage=trace-cmp
endif

fuzzers: $(addprefix $(BUILD)/,$(FUZZERS))

fuzz:
	@$(NEED) $(FUZZ_PACKAGES)
	+@$(SUBMAKE) $(call variant,fuzz,$(MEMORY_CHECKS) -fsanitize=fuzzer-no-link) CC=clang fuzzers
	for fuzzer in $(FUZZERS); do \
		$(FIXED_ADDRESSES) sh tests/fuzz/run.sh $(BUILD)/fuzz/$$fuzzer $(ARGS) || exit; done

# ---- Benchmarks ----

$(BUILD)/bench: $(call objects,tests/bench/*.c tests/unit/support/scenes.c) $(JSON_OBJECTS) \
		$(LIBRARY_OBJECTS)
	$(call show,LINK) $(LINK) -o $@ $^ $(call libs,$(JSON_MODULES))

bench:
	@$(NEED) $(BUILD_PACKAGES)
	+@$(SUBMAKE) $(BUILD)/bench
	$(BUILD)/bench $(ARGS)

bench-http:
	@$(NEED) $(BUILD_PACKAGES) python3 wrk
	+@$(SUBMAKE) all
	$(call with_build,$(BUILD)) tests/http/bench.py $(ARGS)

# ---- Lint. LINT_C=files picks some. ----

sources = $(shell find .ci include src tests examples docker -name '$(1)' \
	-not -path '*/node_modules/*' 2>/dev/null)
LINT_C ?= $(call sources,*.[ch])
ANALYSED := $(LANGUAGE) -Itests/unit -DTETHER_CHECKED $(WARNINGS)

# For editors and other tools built on clang.
compile_commands.json: FORCE
	$(call show,WRITE) printf '{"directory": "$(CURDIR)", "file": "%s", "command": "cc $(ANALYSED) -c %s"}\n' \
		$(foreach file,$(call sources,*.c),$(file) $(file)) | sed '1s/^/[/; $$!s/$$/,/; $$s/$$/]/' >$@

lint-layers:
	$(PYTHON) tests/tools/layers.py .

# The analyser is faster on huge pages.
lint-c: export GLIBC_TUNABLES := glibc.malloc.hugetlb=1
lint-c:
	@clang-format --dry-run --Werror $(LINT_C)
	@printf '%s\n' $(filter %.c,$(LINT_C)) | xargs -P$(JOBS) -I{} \
		clang-tidy --quiet {} -- $(ANALYSED) -Werror

lint-python:
	$(PYTHON) -m flake8 --max-line-length 100 $(call sources,*.py)
	$(PYTHON) -m mypy --strict --config-file src/python/pyproject.toml --cache-dir $(BUILD)/mypy \
		src/python/tetherd examples tests/tools/layers.py

lint-shell:
	shellcheck .ci/run $(call sources,*.sh)

# Each of these adds its own targets and packages to the lists at the top of this file.
include $(filter-out tests/tests.mk,$(sort $(wildcard tests/*.mk)))

lint: $(LINT_TARGETS)
$(LINT_TARGETS): | lint-packages
$(TEST_TARGETS): | test-packages
