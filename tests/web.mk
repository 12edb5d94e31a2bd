# The API's contract and the dashboard. ARGS goes to pytest.

TEST_PACKAGES += python3-jsonschema python3-yaml python3-pil jq gdal-bin python3-geographiclib
# Only test-browser installs these, so that `make test` does not fetch a browser.
BROWSER_PACKAGES := chromium chromium-driver python3-selenium fonts-liberation
TEST_TARGETS += test-contract
SLOW_TARGETS += test-browser
SLOW_PACKAGES += $(BROWSER_PACKAGES)
LINT_PACKAGES += eslint node-typescript
LINT_TARGETS += lint-web

.PHONY: test-contract test-browser lint-web screenshot

# Both start the daemon with the harness of the HTTP tests.
test-contract: $(BUILD)/tetherd
	PYTHONPATH=tests/http $(call pytest,$(BUILD)) tests/contract

test-browser: $(BUILD)/tetherd
	@$(NEED) $(BROWSER_PACKAGES) python3-pytest
	PYTHONPATH=tests/http $(call pytest,$(BUILD)) tests/browser

screenshot: $(BUILD)/tetherd
	@$(NEED) $(BROWSER_PACKAGES) python3-pil
	PYTHONPATH=tests/http $(call with_build,$(BUILD)) tests/browser/screenshot.py docs

# A Node.js from outside Debian does not look for Debian's modules by itself.
lint-web:
	NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint -c src/web/.eslintrc.json --no-eslintrc \
		src/web tests/browser/*.js
	tsc -p src/web/jsconfig.json
