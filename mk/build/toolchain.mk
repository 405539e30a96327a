# What depends on the system, the compiler and the place of the libraries.
SYSTEM ?= $(shell uname -s)
MAJOR := $(firstword $(subst ., ,$(VERSION)))

ifeq ($(SYSTEM),Darwin)
LINK_NAME := libdgwave.dylib
SONAME := libdgwave.$(MAJOR).dylib
SHARED := libdgwave.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -install_name "$(LIBDIR)/$(SONAME)" -current_version $(VERSION)
PLATFORM_FLAGS := -include support/portable.h
LDCONFIG ?= true
else
LINK_NAME := libdgwave.so
SONAME := $(LINK_NAME).$(MAJOR)
SHARED := $(LINK_NAME).$(VERSION)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME) -Wl,--version-script=mk/install/exports.map
# clang leaves the symbols of its sanitizers to the program.
ifeq ($(filter -fsanitize=%,$(CFLAGS)),)
SHARED_FLAGS += -Wl,--no-undefined
endif
endif

# Libraries under a private prefix must be found at run time too.
RPATH ?= $(filter-out /lib% /usr/lib%,$(abspath $(patsubst -L%,%,$(filter -L%,$(subst -L ,-L,$(LDFLAGS))))))

UNSAFE_MATH := $(filter -Ofast -ffast-math -ffinite-math-only -funsafe-math-optimizations \
	-fassociative-math -freciprocal-math -fno-signed-zeros -fcx-limited-range -fno-honor-nans \
	-fno-honor-infinities -ffp-model=fast,$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS))
ifneq ($(and $(UNSAFE_MATH),$(filter-out clean help,$(or $(MAKECMDGOALS),all))),)
$(error $(UNSAFE_MATH) would give wrong results: dgwave relies on NaN, infinity and the order of \
	its sums. Use -O2 or -O3)
endif

# Before a whole build, name what is missing. Single objects need no libraries to link with.
ifneq ($(filter all shared install,$(or $(MAKECMDGOALS),all)),)
$(LIB_OBJECTS) $(CLI_OBJECTS): | $(BUILD)/link-flags
endif

$(BUILD)/link-flags: mk/build/find-libraries.sh
	@mkdir -p $(@D)
	@sh $< $@ $(CC) $(CPPFLAGS) $(LDFLAGS)
