# The example clients: simulated shifts, and the tests against other people's software.
# ARGS goes to pytest.

SHIFTS ?= 1000
SEED ?= 0
# Only test-clients installs these, so that `make test` needs neither a broker nor ROS.
CLIENT_PACKAGES := mosquitto nodejs python3-paho-mqtt python3-rospy python3-rosmaster \
	python3-nav-msgs python3-geometry-msgs
TEST_TARGETS += test-shifts
CI_TARGETS += test-clients
# It has the types of paho-mqtt.
LINT_PACKAGES += python3-typeshed
LINT_TARGETS += lint-agv

.PHONY: test-shifts shifts test-clients virtual-agv lint-agv

CLIENT_PATH := PYTHONPATH=examples:tests/http:tests/shift
AGV_MODULES := $(BUILD)/agv/node_modules

test-shifts: $(BUILD)/tetherd | test-packages
	$(CLIENT_PATH) $(call pytest,$(BUILD)) tests/shift

shifts:
	@$(NEED) $(BUILD_PACKAGES) python3
	@$(SUBMAKE) all
	$(CLIENT_PATH) $(call with_build,$(BUILD)) tests/shift/shift.py $(SHIFTS) $(SEED)

# A Node.js from outside Debian brings its own npm, and conflicts with Debian's.
$(AGV_MODULES)/.package-lock.json: tests/clients/package.json tests/clients/package-lock.json
	@command -v npm >/dev/null || $(NEED) npm
	@mkdir -p $(BUILD)/agv && cp $^ $(BUILD)/agv
	cd $(BUILD)/agv && npm ci --ignore-scripts --no-audit --no-fund

test-clients: $(AGV_MODULES)/.package-lock.json
	@$(NEED) $(BUILD_PACKAGES) $(CLIENT_PACKAGES) python3-pytest
	@$(SUBMAKE) all
	NODE_PATH=$(abspath $(AGV_MODULES)) $(CLIENT_PATH) $(call pytest,$(BUILD)) tests/clients \
		-W ignore::DeprecationWarning:rospy.impl.registration

virtual-agv: $(AGV_MODULES)/.package-lock.json
	NODE_PATH=$(abspath $(AGV_MODULES)) node tests/clients/virtual_agv.js $(ARGS)

lint-agv: | lint-packages
	NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint -c src/web/.eslintrc.json --no-eslintrc \
		--env node tests/clients/*.js
