# Each bench/bench_*.py is a benchmark; each bench/*.c is a program that they may call.
BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))
BENCH ?= $(patsubst bench/bench_%.py,%,$(sort $(wildcard bench/bench_*.py)))

.PHONY: bench

bench: all $(BENCH_PROGRAMS) $(PYTHON) ## measure speed and memory; BENCH=scan runs one benchmark
	@$(PYTHON) -m pip install --quiet --disable-pip-version-check -r bench/requirements.txt
	@for name in $(BENCH); do \
		DGWAVE=$(abspath $(BUILD))/dgwave $(PYTHON) bench/bench_$$name.py || exit 1; done

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BUILD)/libdgwave.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)
