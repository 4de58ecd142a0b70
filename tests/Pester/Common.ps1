# Dot-source this in BeforeAll.
$ErrorActionPreference = 'Stop'
$Root = (Resolve-Path "$PSScriptRoot/../..").Path
$ExampleReference = "$Root/examples/data/ecoli-slice.fa.gz"
$ExampleReads = "$Root/examples/data/pacbio-reads.fq.gz"
Import-Module "$Root/Syncmers.psd1"
