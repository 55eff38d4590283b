name: Test, build and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  application:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu that isn't being retired, since a bundle needs a glibc as new as the one
        # that it was built on.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y xvfb
          sudo "$(command -v python)" packaging/bootstrap.py libraries
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python packaging/bootstrap.py bundle
      - run: python packaging/bootstrap.py test
        env:
          HGA_TEST_BUNDLE: "1"
          HGA_TEST_INSTALLER: "1"
          HGA_TEST_INSTALLS: "1"
      - uses: actions/upload-artifact@v4
        with:
          name: hga-desktop-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.tar.gz
            dist/*.zip
            dist/*-setup.exe

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install cibuildwheel
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ runner.os }}
          if-no-files-found: error
          path: wheelhouse/*.whl

  release:
    if: github.ref_type == 'tag'
    needs: [application, wheels]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: release
          merge-multiple: true
      - name: Check the tag, and write the notes and the checksums
        run: python3 packaging/release.py "$GITHUB_REF_NAME" release > notes.md
      - name: Publish
        run: >-
          gh release create "$GITHUB_REF_NAME" release/* --verify-tag
          --title "HGA Desktop ${GITHUB_REF_NAME#v}" --notes-file notes.md
        env:
          GH_TOKEN: ${{ github.token }}
