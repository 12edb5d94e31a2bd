# The Python package: its own tests, simulated shifts, and those against other people's software.
# ARGS goes to pytest.

SHIFTS ?= 1000
SCANNER ?= 0
SEED ?= 0
# Only test-clients installs these, so that `make test` needs neither a broker nor ROS.
CLIENT_PACKAGES := mosquitto openssl nodejs python3-paho-mqtt python3-rospy python3-rosmaster \
	python3-nav-msgs python3-geometry-msgs python3-std-srvs python3-tf2-ros
# A Node.js from outside Debian brings its own npm, and conflicts with Debian's.
NPM_PACKAGE := $(if $(shell command -v npm),,npm)
PYPI_PACKAGES := python3-venv git mosquitto openssl iproute2 procps curl
TEST_TARGETS += test-python test-shifts
SLOW_TARGETS += test-clients test-pypi
SLOW_PACKAGES += $(CLIENT_PACKAGES) $(NPM_PACKAGE) $(PYPI_PACKAGES) python3-pip
# It has the types of paho-mqtt.
LINT_PACKAGES += python3-typeshed
LINT_TARGETS += lint-agv

.PHONY: test-python test-shifts shifts test-clients test-pypi wheel virtual-agv lint-agv

CLIENT_PATH := PYTHONPATH=examples:tests/http:tests/shift
AGV_MODULES := $(BUILD)/agv/node_modules
VENV := $(abspath $(BUILD))/venv
WHEEL := $(BUILD)/tetherd-$(VERSION)-py3-none-any.whl
PIP := -m pip --quiet --disable-pip-version-check

test-python: $(BUILD)/tetherd | test-packages
	$(CLIENT_PATH):src/python $(call pytest,$(BUILD)) tests/python

test-shifts: $(BUILD)/tetherd | test-packages
	$(CLIENT_PATH) $(call pytest,$(BUILD)) tests/shift

shifts:
	@$(NEED) $(BUILD_PACKAGES) python3
	+@$(SUBMAKE) all
	$(CLIENT_PATH) $(call with_build,$(BUILD)) tests/shift/shift.py $(SHIFTS) $(SEED) $(SCANNER)

$(AGV_MODULES)/.package-lock.json: tests/clients/package.json tests/clients/package-lock.json
	@$(NEED) $(NPM_PACKAGE)
	@mkdir -p $(BUILD)/agv && cp $^ $(BUILD)/agv
	cd $(BUILD)/agv && npm ci --ignore-scripts --no-audit --no-fund

test-clients: $(AGV_MODULES)/.package-lock.json
	@$(NEED) $(BUILD_PACKAGES) $(CLIENT_PACKAGES) python3-pytest
	+@$(SUBMAKE) all
	NODE_PATH=$(abspath $(AGV_MODULES)) $(CLIENT_PATH) $(call pytest,$(BUILD)) tests/clients \
		-W ignore::DeprecationWarning:rospy.impl.registration

wheel:
	@$(NEED) python3-pip
	$(PYTHON) $(PIP) wheel --no-deps --wheel-dir $(BUILD) ./src/python
	@ls $(WHEEL)

$(VENV)/requirements.txt: tests/pypi/requirements.txt
	@$(NEED) python3-venv
	$(PYTHON) -m venv --clear $(VENV)
	$(VENV)/bin/python $(PIP) install --no-deps --no-compile --only-binary :all: -r $<
	@cp $< $@

# These test the package as it is installed.
test-pypi: PYTHON_OF_PYPI := PYTHONPATH=tests/http:tests/shift:tests/clients BUILD=$(BUILD) \
	PYTHONPYCACHEPREFIX=$(VENV)/cache $(VENV)/bin/python
test-pypi: $(VENV)/requirements.txt wheel
	@$(NEED) $(BUILD_PACKAGES) $(PYPI_PACKAGES)
	+@$(SUBMAKE) all
	$(VENV)/bin/python $(PIP) install --no-deps --no-index --force-reinstall $(WHEEL)
	$(PYTHON_OF_PYPI) -m pytest -q -p no:cacheprovider $(ARGS) tests/pypi

virtual-agv: $(AGV_MODULES)/.package-lock.json
	NODE_PATH=$(abspath $(AGV_MODULES)) node tests/clients/virtual_agv.js $(ARGS)

lint-agv: | lint-packages
	NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint -c src/web/.eslintrc.json --no-eslintrc \
		--env node tests/clients/*.js
