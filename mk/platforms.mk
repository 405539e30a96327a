# Checks that need more than `make setup` installs.
OPENBLAS_PACKAGES := $(addprefix libopenblas0-,serial pthread openmp)

.PHONY: test-platforms test-publishing

test-platforms: all $(PYTHON) $(BUILD)/openblas ## try clang, a private prefix and each OpenBLAS
	$(PACKAGE_ENV) OPENBLAS_BUILDS=$(abspath $(BUILD))/openblas \
		$(PYTHON) -m pytest -q tests/platforms $(PYTEST_FLAGS)

test-publishing: all $(PYTHON) ## compile the LaTeX output, and open the HTML in a browser
	$(PACKAGE_ENV) $(PYTHON) -m pytest -q tests/publishing $(PYTEST_FLAGS)

# Unpacked, not installed, so that the system keeps the OpenBLAS that it has.
$(BUILD)/openblas:
	@rm -rf $@.new && mkdir -p $@.new
	@cd $@.new && download="apt-get -qq download $(OPENBLAS_PACKAGES)" && \
		{ $$download 2>/dev/null || { apt-get -qq update && $$download; }; } && \
		for package in *.deb; do dpkg -x $$package . && rm $$package || exit 1; done
	@mv $@.new $@
