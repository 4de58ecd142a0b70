#Requires -Version 7.6
<#
.SYNOPSIS
Works out the figures of the syncmer papers again, beside the published ones.
.DESCRIPTION
published-figures.csv holds figures from two papers:

- Edgar3, Edgar4: tables 3 and 4 of R. Edgar, "Syncmers are more sensitive than minimizers for selecting conserved
  k-mers in biological sequences", PeerJ 9:e10805, 2021. His offset t is at = t + 1.
- Dutta3, DuttaS2: the E. coli rows of tables 3 and S2 of A. Dutta, D. Pellow and R. Shamir, "Parameterized syncmer
  schemes improve long-read mapping", 2022. DuttaData1 and DuttaData3 are samples of their supplementary data.

ShawYu4 gives the share of the upper bound that each method reaches, as in figure 4 of J. Shaw and Y. W. Yu, "Theory
of local k-mer selection with applications to long-read alignment", 2021. Edgar5 repeats the whole-genome test of
Edgar's table 5 on other strains. Neither has published numbers to stand beside.
.PARAMETER Table
Which to work out; all by default.
.PARAMETER GenomeFolder
The examples folder of Debian's ragout-examples package, which Dutta3, DuttaS2 and Edgar5 need.
.EXAMPLE
./examples/Compare-PublishedFigure.ps1 Edgar3, ShawYu4 | Format-Table
#>
[CmdletBinding()]
param(
    [ValidateSet('DuttaData1', 'DuttaData3', 'Edgar3', 'Edgar4', 'ShawYu4', 'Dutta3', 'DuttaS2', 'Edgar5')]
    [string[]] $Table = ('DuttaData1', 'DuttaData3', 'Edgar3', 'Edgar4', 'ShawYu4', 'Dutta3', 'DuttaS2', 'Edgar5'),
    [string] $GenomeFolder = '/usr/share/doc/ragout/examples'
)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../Syncmers.psd1"

function New-Figure([string] $Name, [string] $Scheme, [string] $Case, [string] $Metric, [double] $Value, [Nullable[double]] $Published) {
    [pscustomobject] @{
        Table      = $Name
        Scheme     = $Scheme
        Case       = $Case
        Metric     = $Metric
        Value      = $Value
        Published  = $Published
        Difference = if ($Published) { $Value / $Published - 1 } else { $null }
    }
}

function Get-GenomeFile([string] $Species, [string] $Strain = '*') {
    if (-not (Test-Path -LiteralPath "$GenomeFolder/$Species/references")) {
        throw "'$GenomeFolder' has no $Species genomes. Install or unpack Debian's ragout-examples, and give its examples folder as -GenomeFolder."
    }
    Get-ChildItem -LiteralPath "$GenomeFolder/$Species/references" -Filter "$Strain.fasta.gz" | Sort-Object Name
}

function Compare-Table([string] $Name, [hashtable] $How) {
    foreach ($row in Import-Csv -LiteralPath "$PSScriptRoot/published-figures.csv" | Where-Object Table -eq $Name) {
        [Syncmers.SchemeMetrics] $metrics = Measure-SyncmerScheme $row.Scheme $row.MutationRate @How
        foreach ($column in $row.psobject.Properties | Select-Object -Skip 3 | Where-Object Value) {
            New-Figure $Name $row.Scheme "rate $($row.MutationRate)" $column.Name $metrics.($column.Name) $column.Value
        }
    }
}

function Measure-ShareOfBound {
    [string[]] $schemes =
    'words k=17 set=W4', 'open k=17 s=14', 'miniception k=17 w=6 k0=11', 'closed k=17 s=10', 'abn k=17 n=0', 'minimizer k=17 w=7',
    'words k=25 set=W8', 'open k=25 s=18', 'miniception k=25 w=13 k0=12', 'closed k=25 s=10', 'abn k=25 n=2', 'abn k=25 n=3', 'minimizer k=25 w=15'
    foreach ($metrics in $schemes.ForEach{ "$_ strand=forward" } | Measure-SyncmerScheme -MutationRate 0.05, 0.1, 0.15) {
        New-Figure ShawYu4 $metrics.Scheme "rate $($metrics.MutationRate)" ShareOfBound ($metrics.Conservation / $metrics.ConservationUpperBound)
    }
}

function Compare-Strain([string] $Species) {
    [IO.FileInfo[]] $strains = Get-GenomeFile $Species
    [string[]] $schemes = 'minimizer k=15 w=10', 'closed k=15 s=5', 'syncmer k=15 s=5 at=3,9'
    for ($i = 1; $i -lt $strains.Count; $i++) {
        foreach ($result in $strains[0..($i - 1)] | Compare-Genome $strains[$i] -Scheme $schemes.ForEach{ "$_ strand=forward" }) {
            [string] $pair = (Split-Path -Leaf $result.ReferencePath, $result.DifferencePath) -replace '\.fasta\.gz$' -join ' and '
            New-Figure Edgar5 $result.Scheme "$Species $pair" AlignedFraction $result.AlignedFraction
            New-Figure Edgar5 $result.Scheme "$Species $pair" Identity $result.Identity
        }
    }
}

switch ($Table) {
    { $_ -in 'DuttaData1', 'DuttaData3' } { Compare-Table $_ @{} }
    { $_ -in 'Edgar3', 'Edgar4' } { Compare-Table $_ @{ Simulate = $true } }
    { $_ -in 'Dutta3', 'DuttaS2' } { Compare-Table $_ @{ LiteralPath = (Get-GenomeFile E.Coli MG1655-K12).FullName } }
    'ShawYu4' { Measure-ShareOfBound }
    'Edgar5' { Compare-Strain H.Pylori; Compare-Strain S.Aureus }
}
