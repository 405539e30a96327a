# The wheel, and tests of dgwave as other people's programs use it.
.PHONY: wheel test-python test-install test-compat freeze-interface

PACKAGE_ENV = DGWAVE=$(abspath $(BUILD))/dgwave DGWAVE_LIBRARY=$(abspath $(BUILD))/libdgwave.so \
	PYTHONPATH=$(abspath python)

wheel: $(PYTHON) ## make a wheel in dist/ that carries its libraries and the command
	$(PYTHON) -m pip install --quiet -r python/wheel-requirements.txt
	rm -rf build/wheel
	$(PYTHON) -m pip wheel --quiet --no-deps --wheel-dir build/wheel .
	$(PYTHON) python/bundle.py build/wheel/*.whl build/libdgwave.so "$(DIST)"

test-python: all $(PYTHON) ## run the tests of the Python package
	$(PACKAGE_ENV) $(PYTHON) -m pytest -q -n $(JOBS) tests/python $(PYTEST_FLAGS)

test-install: $(PYTHON) ## install from the archive, a wheel and git, and use each copy
	$(PYTHON) -m pytest -q tests/install $(PYTEST_FLAGS)

test-compat: all $(PYTHON) ## check that nothing was dropped from the released interface
	$(PACKAGE_ENV) $(PYTHON) -m pytest -q tests/compat $(PYTEST_FLAGS)

freeze-interface: all $(PYTHON) ## record today's symbols, options and columns for test-compat
	$(PACKAGE_ENV) $(PYTHON) tests/compat/interface.py
