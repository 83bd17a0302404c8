# Short ways into CMake. Every target first installs the packages that it needs and lacks.
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
FUZZ_SECONDS ?= 300
CMAKE_FLAGS ?=
# Debian's Emscripten keeps its modules here, where a Node.js from elsewhere does not look.
export NODE_PATH := $(NODE_PATH):/usr/share/nodejs

# Ninja if it is there, unless the folder was set up with something else.
generator = $(if $(wildcard $(1)/CMakeCache.txt),,$$(command -v ninja >/dev/null && echo -G Ninja))
configure = cmake -S . -B $(1) $(call generator,$(1)) --log-level=WARNING $(CMAKE_FLAGS)
build = cmake --build $(1) -j $(JOBS)

.PHONY: all demo test sanitize sanitized-build fuzz lint format docs bench hot-code web web-test serve package windows windows-test clean

all:
	scripts/install-packages build
	$(call configure,build)
	$(call build,build) --target shoebox_program shoebox_library

demo: all
	scripts/demo

test:
	scripts/install-packages build test
	$(call configure,build) -DSHOEBOX_TESTS=ON
	$(call build,build)
	ctest --test-dir build -j $(JOBS) --output-on-failure

sanitized-build:
	scripts/install-packages build test fuzz
	$(call configure,build-sanitize) -DSHOEBOX_UNITY=ON -DCMAKE_CXX_COMPILER=clang++-19 -DSHOEBOX_TESTS=ON -DSHOEBOX_FUZZ=ON \
	  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -gline-tables-only'
	$(call build,build-sanitize)

sanitize: sanitized-build
	ctest --test-dir build-sanitize -j $(JOBS) --output-on-failure --exclude-regex test_install

fuzz: sanitized-build
	scripts/fuzz build-sanitize $(or $(FUZZ_FLAGS),-max_total_time=$(FUZZ_SECONDS))

web/node_modules: web/package-lock.json
	scripts/install-packages web
	npm --prefix web ci --no-audit --no-fund
	touch $@

lint: web/node_modules
	scripts/install-packages build test lint windows
	$(MAKE) all
	scripts/lint

format:
	scripts/install-packages lint
	scripts/lint --fix

docs: all
	build/shoebox manual markdown > docs/commands.md

bench:
	scripts/install-packages build bench
	$(call configure,build) -DSHOEBOX_BENCHMARKS=ON
	$(call build,build) --target shoebox_program shoebox_benchmarks
	build/bench/shoebox_benchmarks
	python3 -B bench/compare.py build/shoebox $(BENCH)

hot-code: all
	scripts/install-packages bench
	python3 -B bench/hot_code.py build/shoebox "$$(find build -name shoebox.map)" >build/hot-code.ld
	mv build/hot-code.ld cmake/hot-code.ld

web: web/node_modules
	scripts/install-packages build web
	$(MAKE) all
	emcmake $(call configure,build-wasm) -DSHOEBOX_UNITY=ON
	$(call build,build-wasm)
	scripts/build-page

web-test: web
	scripts/install-packages browser
	npm --prefix web test

serve: web
	@echo "Open http://127.0.0.1:8064/"
	python3 -m http.server --bind 127.0.0.1 --directory build/web 8064

package:
	scripts/install-packages build test
	$(MAKE) all
	cd build && cpack -G DEB

windows:
	scripts/install-packages build windows
	scripts/windows-libraries bzip2,libzstd,xz-utils libarchive,nettle,sqlite3
	$(call configure,build-windows) --toolchain cmake/MinGW.cmake -DSHOEBOX_UNITY=ON
	$(call build,build-windows) --target shoebox_program
	scripts/windows-zip

# The Linux program is what the Windows one must agree with.
windows-test: all windows
	scripts/install-packages test wine
	scripts/windows-libraries googletest
	$(call configure,build-windows) -DSHOEBOX_TESTS=ON
	$(call build,build-windows)
	scripts/wine --around ctest --test-dir build-windows -j $(JOBS) --output-on-failure

clean:
	rm -rf build build-sanitize build-wasm build-windows web/node_modules
