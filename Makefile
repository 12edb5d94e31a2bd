# `make` builds $(BUILD)/tetherd. docs/development.md lists the other targets.

BUILD ?= build
CFLAGS ?= -O3 -g
ARGS ?=
VERSION := $(shell sed -n 's/.*TETHER_VERSION "\(.*\)"/\1/p' include/tether.h)
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
# Builds in parallel, unless the caller's own -j already says how.
SUBMAKE = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# Starts a recipe's line: prints one short line, or with V=1 the whole command.
show = $(if $(filter 1,$(V)),,@echo '$(1) $@';)

# Not pkgconf: on Ubuntu 22.04 that would remove pkg-config, on which ROS depends.
BUILD_PACKAGES := gcc libc6-dev pkg-config libpng-dev libmicrohttpd-dev libcjson-dev \
	libuv1-dev libyaml-dev nettle-dev zlib1g-dev
NEED := sh src/packaging/need-packages.sh

# Expanded when used, because `make run` may have to install them first.
LIBRARY_MODULES := libpng
JSON_MODULES := $(LIBRARY_MODULES) libcjson yaml-0.1 nettle
SERVER_MODULES := $(JSON_MODULES) libmicrohttpd libuv zlib
libs = $(shell pkg-config --libs $(1)) -lm

# Without contraction, a plan is the same on every processor.
LANGUAGE := -std=c17 -D_GNU_SOURCE -Iinclude -Isrc -ffp-contract=off -fno-math-errno -pthread
WARNINGS := -Wall -Wextra -Wshadow $(if $(WERROR),-Werror)
# TETHER_CHECKED turns assertions on. CHECKED=1 does so for everything in a build.
ASSERTIONS := $(if $(CHECKED),-DTETHER_CHECKED)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(ASSERTIONS) -fPIC -fno-semantic-interposition \
	$(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread -Wl,-z,relro,-z,now,--as-needed $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
objects_under = $(call objects,$(sort $(shell find $(1) -name '*.c' 2>/dev/null)))
LIBRARY_OBJECTS := $(call objects_under,src/base src/geometry src/map src/gtsp src/plan)
JSON_OBJECTS := $(call objects_under,src/json)
SERVER_OBJECTS := $(call objects_under,src/server) $(BUILD)/obj/assets.o
# The same objects with assertions on, for test programs. Only sources that have any differ.
ASSERTING := $(if $(CHECKED),,$(call objects,$(shell grep -rlw --include='*.c' ASSERT src)))
checked = $(filter-out $(ASSERTING),$(1)) \
	$(patsubst $(BUILD)/obj/%,$(BUILD)/checked/%,$(filter $(ASSERTING),$(1)))
ASSETS := $(wildcard api/openapi.yaml) $(sort $(shell find src/web -type f -not -name '.*' \
	-not -name '*config.*' -not -name 'package*.json' -not -name '*.d.ts' \
	-not -path '*/node_modules/*' 2>/dev/null))

.PHONY: all setup run clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/tetherd

setup:
	@$(NEED) $(BUILD_PACKAGES) curl jq

run: setup
	+@$(SUBMAKE) all
	$(BUILD)/tetherd $(ARGS)

clean:
	rm -rf $(BUILD)

$(BUILD)/tetherd: $(SERVER_OBJECTS) $(JSON_OBJECTS) $(LIBRARY_OBJECTS)
	$(call show,LINK) $(LINK) -o $@ $^ $(call libs,$(SERVER_MODULES))

$(BUILD)/requirements.met: src/packaging/check-requirements.sh src/packaging/least-versions.txt
	@mkdir -p $(@D)
	@met() { sh $^ $(CC) $(CPPFLAGS) $(CFLAGS); }; \
		met 2>/dev/null || { $(NEED) $(BUILD_PACKAGES); met; }
	@touch $@

$(BUILD)/obj/%.o: %.c | $(BUILD)/requirements.met
	@mkdir -p $(@D)
	$(call show,CC) $(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/checked/%.o: %.c | $(BUILD)/requirements.met
	@mkdir -p $(@D)
	$(call show,CC) $(COMPILE) -DTETHER_CHECKED -MMD -MP -c -o $@ $<

# The list is a file of its own, so that removing an asset also rebuilds.
$(BUILD)/assets.list: FORCE
	@mkdir -p $(@D)
	@echo '$(ASSETS)' | cmp -s - $@ || echo '$(ASSETS)' >$@

$(BUILD)/assets.c: src/server/handlers/embed.sh $(BUILD)/assets.list $(ASSETS)
	$(call show,EMBED) sh $< $(ASSETS) >$@

$(BUILD)/obj/assets.o: $(BUILD)/assets.c src/server/handlers/assets.h
	@mkdir -p $(@D)
	$(call show,CC) $(COMPILE) -c -o $@ $<

-include $(shell find $(BUILD)/obj $(BUILD)/checked -name '*.d' 2>/dev/null)
-include src/packaging/install.mk
-include tests/tests.mk
