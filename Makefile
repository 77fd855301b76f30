# make demo      install missing packages, build, and analyse a sample
# make test      the same, and run the tests
# make install   the command, the plugin, the man page and completions, under PREFIX
# make package   the same as a .deb, in the target folder
# make lint      rustfmt, cargo check and clippy
# make fuzz      each reader's fuzz target, for FUZZ_SECONDS

LLVM ?= 22
PREFIX ?= /usr/local
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
FUZZ_SECONDS ?= 60

BUILD = $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
FEATURES = $(if $(filter 22,$(LLVM)),,\
	--no-default-features --features looprank/llvm$(LLVM),looprank-pass/llvm$(LLVM))
SAMPLE = llvm-samples/demo.c

BUILD_PACKAGES = g++ llvm-$(LLVM)-dev clang-$(LLVM)
# The OpenMP runtimes of two LLVM versions exclude each other, so only the default one's is listed.
TEST_PACKAGES = llvm-$(LLVM)-tools libclang-rt-$(LLVM)-dev $(if $(filter 22,$(LLVM)),libomp-22-dev) \
	cmake ninja-build patch chromium fonts-dejavu-core python3-jsonschema

.PHONY: demo test build deps test-deps install uninstall package lint fuzz clean
.NOTPARALLEL:

demo: build
	$(BUILD)/looprank $(SAMPLE)

deps:
	@packaging/install-packages $(BUILD_PACKAGES)

test-deps:
	@packaging/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)

build: deps
	$(CARGO) build --locked --profile $(PROFILE) -p looprank -p looprank-pass $(FEATURES)

# Building all targets at once gives the tests and the programs the same copy of each dependency.
test: PROFILE = dev
test: test-deps
	$(CARGO) build --locked --profile $(PROFILE) --workspace --all-targets $(FEATURES)
	$(BUILD)/looprank $(SAMPLE)
	LOOPRANK_LLVM=$(LLVM) LOOPRANK_BUILD=$(abspath $(BUILD)) \
		$(CARGO) test --locked --profile $(PROFILE) --workspace --no-fail-fast $(FEATURES) $(TESTS)

lint: deps
	$(CARGO) fmt --all --check
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) check --locked --workspace $(FEATURES)
	$(CARGO) clippy --locked --workspace --all-targets $(FEATURES) -- -D warnings
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(CARGO_TARGET_DIR) --all-targets -- -D warnings

# After `make build`, `sudo make install` needs no Rust: root usually has none.
install: $(if $(shell command -v $(CARGO)),build)
	packaging/install $(BUILD) "$(DESTDIR)$(PREFIX)"

uninstall:
	packaging/install --remove "$(DESTDIR)$(PREFIX)"

package: build
	@packaging/install-packages dpkg-dev
	packaging/build-deb $(BUILD) $(LLVM) $(CARGO_TARGET_DIR)

fuzz: deps
	fuzz/run $(FUZZ_SECONDS)

clean:
	$(CARGO) clean
