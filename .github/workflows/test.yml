# Runs the README's test command on each system, and builds the packages.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # The tests' Snakemake, Slurm and example data are those of this Debian.
      image: debian:12
      options: --init
    steps:
      - name: Install what the next steps need
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install the tools that the tests compare with
        run: .ci/install
      - name: Test, beside a Slurm of one node
        run: dotnet tool restore && .ci/with-slurm dotnet pwsh build.ps1 Test

  windows-and-macos:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install the tools that the tests compare with
        if: runner.os == 'macOS'
        run: brew install bcftools coreutils minimap2 samtools snakemake
      - name: Test
        run: dotnet tool restore && dotnet pwsh build.ps1 Test

  packages:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet tool restore && dotnet pwsh build.ps1 Package
      - run: dotnet pwsh build.ps1 Tool && dotnet pwsh build.ps1 Publish
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: out/
          if-no-files-found: error
