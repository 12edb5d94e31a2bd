# `make` builds $(BUILD)/tetherd. docs/development.md lists the other targets.

BUILD ?= build
CFLAGS ?= -O3 -g
ARGS ?=
VERSION := $(shell sed -n 's/.*TETHER_VERSION "\(.*\)"/\1/p' include/tether.h)
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
# Builds in parallel, unless the caller's own -j already says how.
SUBMAKE = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

BUILD_PACKAGES := gcc libc6-dev pkgconf libgeos-dev libpng-dev libmicrohttpd-dev libcjson-dev \
	libuv1-dev libyaml-dev nettle-dev
NEED := sh src/packaging/need-packages.sh

# Expanded when used, because `make run` may have to install them first.
LIBRARY_MODULES := geos libpng
JSON_MODULES := $(LIBRARY_MODULES) libcjson yaml-0.1 nettle
SERVER_MODULES := $(JSON_MODULES) libmicrohttpd libuv
libs = $(shell pkg-config --libs $(1)) -lm

# Without contraction, a plan is the same on every processor.
LANGUAGE := -std=c17 -D_GNU_SOURCE -Iinclude -Isrc -ffp-contract=off -fno-math-errno -pthread
WARNINGS := -Wall -Wextra -Wshadow $(if $(WERROR),-Werror)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fno-semantic-interposition $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread -Wl,-z,relro,-z,now,--as-needed $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
objects_under = $(call objects,$(sort $(shell find $(1) -name '*.c')))
LIBRARY_OBJECTS := $(call objects_under,src/base src/geometry src/map src/gtsp src/plan)
JSON_OBJECTS := $(call objects_under,src/json)
SERVER_OBJECTS := $(call objects_under,src/server) $(BUILD)/obj/assets.o
ASSETS := $(wildcard api/openapi.yaml) $(sort $(shell find src/web -type f -not -name '.*' \
	-not -name '*config.*' -not -name 'package*.json' -not -name '*.d.ts' \
	-not -path '*/node_modules/*' 2>/dev/null))

.PHONY: all setup run clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/tetherd

setup:
	@$(NEED) $(BUILD_PACKAGES) curl

run: setup
	@$(SUBMAKE) all
	$(BUILD)/tetherd $(ARGS)

clean:
	rm -rf $(BUILD)

$(BUILD)/tetherd: $(SERVER_OBJECTS) $(JSON_OBJECTS) $(LIBRARY_OBJECTS)
	$(LINK) -o $@ $^ $(call libs,$(SERVER_MODULES))

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

# The list is a file of its own, so that removing an asset also rebuilds.
$(BUILD)/assets.list: FORCE
	@mkdir -p $(@D)
	@echo '$(ASSETS)' | cmp -s - $@ || echo '$(ASSETS)' >$@

$(BUILD)/assets.c: src/server/embed.sh $(BUILD)/assets.list $(ASSETS)
	sh $< $(ASSETS) >$@

$(BUILD)/obj/assets.o: $(BUILD)/assets.c src/server/assets.h
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
-include src/packaging/install.mk
-include tests/tests.mk
