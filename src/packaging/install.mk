# The library files, `make install` and `make deb`.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
SONAME := libtether.so.$(firstword $(subst ., ,$(VERSION)))
SHARED_LIBRARY := libtether.so.$(VERSION)
INSTALLED := bin/tetherd include/tether.h share/man/man1/tetherd.1
INSTALLED_LIBRARIES := $(SHARED_LIBRARY) $(SONAME) libtether.so libtether.a pkgconfig/tether.pc
# Outside /usr the loader may not look where the library is.
RUN_PATH := $(if $(filter /usr,$(PREFIX)),, -Wl,-rpath,$${libdir})

.PHONY: installables install uninstall deb

# One object in which only the public names are global, so that the archive hides the rest too.
$(BUILD)/tether.o: $(LIBRARY_OBJECTS)
	$(call show,LINK) $(CC) -r -nostdlib -o $@ $^
	$(call show,HIDE) objcopy --wildcard --keep-global-symbol='tether_*' $@

$(BUILD)/libtether.a: $(BUILD)/tether.o
	$(call show,AR) $(AR) rcs $@ $<

$(BUILD)/$(SHARED_LIBRARY): $(BUILD)/tether.o
	$(call show,LINK) $(LINK) -shared -Wl,-soname,$(SONAME),-z,defs -o $@ $< \
		$(call libs,$(LIBRARY_MODULES))

$(BUILD)/tetherd.1: src/packaging/tetherd.1.in $(BUILD)/tetherd
	@$(BUILD)/tetherd --help | sed -n 's/-/\\-/g; s/^  \(\\-.*\)/.TP\n.B \1/p; s/^      //p' >$@.flags
	$(call show,MAN) sed -e 's/@VERSION@/$(VERSION)/' -e '/@FLAGS@/{r $@.flags' -e 'd;}' $< >$@

installables: $(addprefix $(BUILD)/,tetherd tetherd.1 libtether.a $(SHARED_LIBRARY))

install:
	@$(SUBMAKE) installables
	install -Dm755 -t '$(DESTDIR)$(PREFIX)/bin' $(BUILD)/tetherd
	install -Dm644 -t '$(DESTDIR)$(PREFIX)/include' include/tether.h
	install -Dm644 -t '$(DESTDIR)$(PREFIX)/share/man/man1' $(BUILD)/tetherd.1
	install -Dm644 -t '$(DESTDIR)$(LIBDIR)' $(BUILD)/libtether.a $(BUILD)/$(SHARED_LIBRARY)
	ln -sf $(SHARED_LIBRARY) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libtether.so'
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		-e 's|@RUN_PATH@|$(RUN_PATH)|; s|@LIBS@|$(call libs,$(LIBRARY_MODULES))|' \
		src/packaging/tether.pc.in >$(BUILD)/tether.pc
	install -Dm644 -t '$(DESTDIR)$(LIBDIR)/pkgconfig' $(BUILD)/tether.pc

uninstall:
	rm -f $(patsubst %,'$(DESTDIR)$(PREFIX)/%',$(INSTALLED))
	rm -f $(patsubst %,'$(DESTDIR)$(LIBDIR)/%',$(INSTALLED_LIBRARIES))

deb:
	@$(NEED) $(BUILD_PACKAGES) dpkg-dev
	rm -rf $(BUILD)/deb
	$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/tetherd PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	sh src/packaging/build-deb.sh $(BUILD)/deb $(VERSION) $(BUILD)
