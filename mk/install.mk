# The shared library, installing, and the source archive.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
LDCONFIG ?= ldconfig
DIST ?= dist

HEADERS := $(wildcard include/dgwave/*.h)
PKG_CONFIG_FILE = $(DESTDIR)$(LIBDIR)/pkgconfig/dgwave.pc
MAN_PAGE = $(DESTDIR)$(DATADIR)/man/man1/dgwave.1
COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/dgwave
refresh_loader = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then $(LDCONFIG) || true; fi

.PHONY: shared install uninstall dist

all: shared

shared: $(BUILD)/$(SONAME) $(BUILD)/$(LINK_NAME)

$(BUILD)/$(SHARED): $(LIB_OBJECTS) mk/install/exports.map | $(BUILD)/link-flags
	@echo "LINK $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) -o $@ $(LIB_OBJECTS) $(LIBS)

$(BUILD)/$(SONAME) $(BUILD)/$(LINK_NAME): $(BUILD)/$(SHARED)
	@ln -sf $(SHARED) $@

install: all $(BUILD)/libdgwave.a ## install under PREFIX (/usr/local); DESTDIR stages it
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)/dgwave" "$(DESTDIR)$(LIBDIR)/pkgconfig" \
		"$(DESTDIR)$(DATADIR)/man/man1" "$(DESTDIR)$(DATADIR)/bash-completion/completions"
	install -m 755 $(BUILD)/dgwave "$(DESTDIR)$(BINDIR)"
	install -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)/dgwave"
	install -m 644 $(BUILD)/libdgwave.a $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$(LINK_NAME)"
	sh mk/install/pkg-config.sh $(VERSION) "$(PREFIX)" "$(LIBDIR)" "$(INCLUDEDIR)" \
		"$(strip $(RPATH:%=-L%) $(LIBS))" >"$(PKG_CONFIG_FILE)"
	sh mk/install/from-help.sh $(BUILD)/dgwave man >"$(MAN_PAGE)"
	sh mk/install/from-help.sh $(BUILD)/dgwave completion >"$(COMPLETION)"
	chmod 644 "$(PKG_CONFIG_FILE)" "$(MAN_PAGE)" "$(COMPLETION)"
	@$(refresh_loader)

uninstall: ## remove what make install put there
	rm -f "$(DESTDIR)$(BINDIR)/dgwave" "$(PKG_CONFIG_FILE)" "$(MAN_PAGE)" "$(COMPLETION)"
	rm -f $(foreach file,libdgwave.a $(LINK_NAME) $(SONAME) $(SHARED),"$(DESTDIR)$(LIBDIR)/$(file)")
	rm -f $(foreach file,$(notdir $(HEADERS)),"$(DESTDIR)$(INCLUDEDIR)/dgwave/$(file)")
	@rmdir "$(DESTDIR)$(INCLUDEDIR)/dgwave" 2>/dev/null || true
	@$(refresh_loader)

dist: ## make the source archive dist/dgwave-VERSION.tar.gz
	@mkdir -p "$(DIST)"
	@sh mk/install/archive.sh dgwave-$(VERSION) "$(DIST)/dgwave-$(VERSION).tar.gz"
