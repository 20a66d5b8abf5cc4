# Shared by tests/run and .ci/run, which source it from the repository's root.

target=${CARGO_TARGET_DIR:-$PWD/target}

# Where the Python tests find the program and the FMUs that it built.
export SAF=$target/debug/saf
export SAF_FMUS=$target/fmus

# Installs a requirements file into the tests' own Python environment, and activates that.
use_python_packages() {
    [ -x "$target/venv/bin/python" ] || python3 -m venv "$target/venv"
    PATH=$target/venv/bin:$PATH
    python -m pip install --quiet --disable-pip-version-check --requirement "$1"
}

section() {
    printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}
