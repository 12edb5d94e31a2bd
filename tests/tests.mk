# Tests, benchmarks and lint. A sanitised variant is the same build in a folder of its own.

TEST_PACKAGES := $(BUILD_PACKAGES) check python3 curl
TEST_TARGETS := test-unit test-asan
LINT_PACKAGES := $(BUILD_PACKAGES) check clang-format clang-tidy flake8 mypy shellcheck
LINT_TARGETS := lint-c lint-python lint-shell
-include tests/web.mk

SANITISED := -O1 -g -fno-omit-frame-pointer -fno-sanitize-recover=all
ASAN := BUILD=$(BUILD)/asan CFLAGS='$(SANITISED) -fsanitize=address,undefined,float-cast-overflow'

.PHONY: test lint unit-programs test-unit test-asan bench lint-c lint-python lint-shell

test:
	@$(NEED) $(TEST_PACKAGES)
	@$(SUBMAKE) all unit-programs
	@$(MAKE) --no-print-directory $(TEST_TARGETS)

lint:
	@$(NEED) $(LINT_PACKAGES)
	@$(MAKE) --no-print-directory $(LINT_TARGETS)

# ---- Unit tests: each file is a program. UNIT=name picks one. ----

UNIT ?= *
UNIT_PROGRAMS := $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/test_$(UNIT).c))
WRAP_ALLOCATION := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

$(BUILD)/obj/tests/%.o: LANGUAGE += -Itests/unit
$(BUILD)/unit/test_allocation_failure: private LDFLAGS += $(WRAP_ALLOCATION)

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(call objects,tests/unit/support/*.c) \
		$(JSON_OBJECTS) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(call libs,$(JSON_MODULES) check)

unit-programs: $(UNIT_PROGRAMS)

test-unit: $(UNIT_PROGRAMS)
	@printf '%s\n' $^ | xargs -P$(JOBS) -n1 env

test-asan:
	@$(SUBMAKE) $(ASAN) test-unit

# ---- Benchmarks ----

$(BUILD)/bench: $(call objects,tests/bench/*.c tests/unit/support/scenes.c) $(JSON_OBJECTS) \
		$(LIBRARY_OBJECTS)
	$(LINK) -o $@ $^ $(call libs,$(JSON_MODULES))

bench:
	@$(NEED) $(BUILD_PACKAGES)
	@$(SUBMAKE) $(BUILD)/bench
	$(BUILD)/bench $(ARGS)

# ---- Lint. LINT_C=files picks some. ----

sources = $(shell find .ci include src tests examples docker -name '$(1)' \
	-not -path '*/node_modules/*' 2>/dev/null)
LINT_C ?= $(call sources,*.[ch])

lint-c:
	clang-format --dry-run --Werror $(LINT_C)
	printf '%s\n' $(filter %.c,$(LINT_C)) | xargs -P$(JOBS) -I{} \
		clang-tidy --quiet {} -- $(LANGUAGE) -Itests/unit $(WARNINGS) -Werror

lint-python:
	$(PYTHON) -m flake8 --max-line-length 100 $(call sources,*.py)
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy examples

lint-shell:
	shellcheck .ci/run $(call sources,*.sh)
