DEMO := $(BUILD)/demo
FIVE_SCHEMES := --method dirk22:gamma=1/4 --method dirk22 --method dirk22:gamma=1/2 \
	--method dirk33 --method dirk43
# Usage: $(call demo_figure,NAME,COMMAND)
demo_figure = $(BUILD)/dgwave $(2) -o $(DEMO)/$(1).csv --plot $(DEMO)/$(1).png

.PHONY: demo

demo: ## analyse the paper's five schemes and draw the figures
	@$(MAKE) --no-print-directory -j$(JOBS) $(BUILD)/dgwave
	@mkdir -p $(DEMO)
	$(call demo_figure,five-schemes,scan $(FIVE_SCHEMES))
	$(call demo_figure,gamma-map,scan --method dirk22 --gamma 0.25:0.95:71)
	$(call demo_figure,modes,modes --method dirk33 --ratio 1.5 --wavenumber 0:3*pi:301)
	$(call demo_figure,stability,stability --method dirk22 --gamma 0.2 --ratio 3:4.5:2)
	$(call demo_figure,predicted-and-simulated,verify $(FIVE_SCHEMES))
	$(call demo_figure,packet,verify --case packet --method dirk33)
	$(BUILD)/dgwave scan --reduce $(FIVE_SCHEMES) --wavenumber 0:1:101 --format table
	@echo; echo "The figures are in $(DEMO)/, each beside its data:"; ls -1 $(DEMO)/*.png
