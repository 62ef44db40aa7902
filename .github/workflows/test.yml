name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  system:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Rust tests
        run: cargo test --locked
      - name: The vector loops against the scalar reference
        run: cargo run --locked --release -- validate
      - name: C
        if: runner.os != 'Windows'
        run: |
          prefix=$RUNNER_TEMP/prefix
          bindings/c/install.sh "$prefix"
          for test in interface hosts; do
            cc -std=c11 -pthread "bindings/c/tests/$test.c" -o "$prefix/$test" \
              -I"$prefix/include" -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -lhardyz -lm
          done
          "$prefix/interface" tests/data/reference.tsv "$prefix"
          "$prefix/hosts" nearest "$prefix" >"$prefix/nearest.txt"
          "$prefix/hosts" upward "$prefix" | diff "$prefix/nearest.txt" -
      - name: The C library links
        if: runner.os == 'Windows'
        run: cargo build --locked --release -p hardyz-c
      - name: Python
        run: |
          python -m pip install -c .ci/requirements.txt . pytest mpmath pandas pyarrow polars gmpy2 distributed
          python -m pytest bindings/python/tests

  # The least version of Rust that Cargo.toml declares.
  oldest-rust:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" check --locked --workspace --all-targets
