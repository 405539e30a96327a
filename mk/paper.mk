PAPER_DIR ?= $(BUILD)/paper

.PHONY: paper

paper: all ## reproduce the paper's figures, tables and claims in PAPER_DIR (build/paper)
	$(BUILD)/dgwave paper -o $(PAPER_DIR)
