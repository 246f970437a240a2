# A short front for CMake. Each target first installs the Debian packages that it lacks.

BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=

MAKEFLAGS += --no-print-directory
CONFIGURE = CMAKE_GENERATOR=Ninja cmake -S . -B $(BUILD) $(CMAKE_FLAGS) >/dev/null
COMPILE = cmake --build $(BUILD) -j $(JOBS) --target

# The targets share one build folder; CMake runs the compilers side by side.
.NOTPARALLEL:
.PHONY: all demo test bench pictures web studio web-test install uninstall package clean help

all: ## build the program, build/onecoil, and the libraries
	@scripts/need build
	@$(CONFIGURE)
	@$(COMPILE) product onecoil-example

demo: all ## generate a branching vase and slice it
	@mkdir -p $(BUILD)/demo
	$(BUILD)/onecoil-example branching-vase $(BUILD)/demo/vase.stl
	$(BUILD)/onecoil slice $(BUILD)/demo/vase.stl -p reference-clay -o $(BUILD)/demo/vase.gcode --preview $(BUILD)/demo/vase.png
	@echo "The G-code is in $(BUILD)/demo/vase.gcode, and a picture of it in $(BUILD)/demo/vase.png."

test: ## build and run the tests
	@scripts/need build test
	@$(CONFIGURE)
	@$(COMPILE) tests
	@ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --no-tests=error

bench: all ## time generated models beside CuraEngine and PrusaSlicer
	@bench/run

pictures: all ## redraw the pictures in docs/
	@for script in docs/pictures/*.sh; do echo "$$script"; bash "$$script" || exit; done
	@scripts/need optipng
	@optipng -quiet docs/pictures/*.png

web: ## build the studio into build/web/site
	@web/run build

studio: ## serve the studio on this computer
	@web/run serve

web-test: all ## test the studio in Chromium
	@web/run test

install: all ## install under PREFIX, by default /usr/local
	@$(CONFIGURE) -DCMAKE_INSTALL_PREFIX="$(PREFIX)"
	@cmake --install $(BUILD)
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then PATH="$$PATH:/sbin" ldconfig; fi

uninstall: ## remove the files of the last install
	@while IFS= read -r file || [ -n "$$file" ]; do rm -fv "$(DESTDIR)$$file"; done < $(BUILD)/install_manifest.txt

package: all ## build a .deb in build/
	@scripts/need package
	@$(CONFIGURE) -DCMAKE_INSTALL_PREFIX=/usr
	@cd $(BUILD) && cpack

clean: ## remove all that was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1:/p' Makefile | awk -F: '{ printf "make %-11s%s\n", $$1, $$2 }'
