#Requires -Version 7.6
<#
.SYNOPSIS
Maps 70 real PacBio reads to a slice of E. coli K-12 and shows the result.
.DESCRIPTION
Build the module first, or run `dotnet pwsh build.ps1 Demo`, which does both.
#>
[CmdletBinding()]
param()

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot .. Syncmers.psd1)
[string] $reads = Join-Path $PSScriptRoot data pacbio-reads.fq.gz

'The index:'
[Syncmers.SyncmerIndex] $index = New-SyncmerIndex -LiteralPath (Join-Path $PSScriptRoot data ecoli-slice.fa.gz) -Preset map-pb
try {
    $index | Out-String -Width 100

    'The first alignments:'
    [Syncmers.ReadAlignment[]] $alignments = Invoke-ReadMap -Index $index -LiteralPath $reads
    $alignments | Select-Object -First 8 | Out-String -Width 100

    'The start of one, base by base:'
    $alignments | Where-Object Kind -EQ Primary | Select-Object -First 1 | Show-Alignment | Out-String -Stream | Select-Object -First 14

    ''
    'All the reads:'
    $alignments | Measure-ReadMap | Out-String -Width 100
}
finally {
    $index.Dispose()
}
