name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: Test, package and make the installer
    runs-on: windows-2022
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          architecture: x64

      - name: Test
        run: python build_spec/tasks.py test
      - name: Package, and make the portable zip
        run: python build_spec/tasks.py package
      - name: Run the selftest and the commands from the zip
        run: python build_spec/tasks.py check-package

      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Make the installer
        run: python build_spec/tasks.py installer
      - name: Install, run the selftest and uninstall
        run: python build_spec/tasks.py check-installer

      - uses: actions/upload-artifact@v6
        with:
          name: st-planner-windows
          if-no-files-found: error
          path: |
            dist/*.zip
            dist/*-setup.exe
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: selftest-pictures
          if-no-files-found: ignore
          path: dist/selftest
