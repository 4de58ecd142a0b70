#Requires -Version 7.6
<#
.SYNOPSIS
Times Syncmers beside other mappers, whole process against whole process, and prints a Markdown table.
.DESCRIPTION
Each run goes from FASTA and FASTQ to a file, so start-up and indexing count. Measure-ReadMap judges every output.
Needs a built module and GNU time. Making the data needs apt-get, dpkg-deb, xz and pbsim, and 2 GB for all workloads.
.PARAMETER Workload
Names or wildcards, from Workloads.ps1 or from workloads.tsv in the data folder. A row of that file holds a name,
a reference, reads, a preset and a kind, with tabs between them.
.PARAMETER Peer
The paths of programs that take minimap2's options. The ratios compare with the first.
.PARAMETER DataPath
The folder of references and reads. What it lacks is made, and what it holds is kept.
.PARAMETER RandomSeed
Draws the simulated reads that the folder lacks. Each seed has its own default folder.
.PARAMETER NoAlign
Finds chains only, and writes PAF.
.PARAMETER Repeat
Runs the mappers in turn so many times, and reports the median time and the highest peak.
.PARAMETER PrepareOnly
Makes the data and runs nothing.
.EXAMPLE
./build.ps1 Bench -Peer /usr/bin/minimap2 -Workload 'chrx-*' -Repeat 3
#>
[CmdletBinding()]
[OutputType([string])]
param(
    [SupportsWildcards()]
    [string[]] $Workload = @('ecoli-clr', 'chrx-clr', 'chrx-ont', 'chrx-hifi'),
    [string[]] $Peer = @(),
    [int] $RandomSeed = 1,
    [string] $DataPath = "$PSScriptRoot/../artifacts/bench/seed-$RandomSeed",
    [switch] $NoAlign,
    [ValidateRange(1, 100)]
    [int] $Repeat = 1,
    [ValidateRange(1, 1024)]
    [int] $ThreadCount = 2,
    [switch] $PrepareOnly
)

$ErrorActionPreference = 'Stop'
foreach ($part in 'Workloads', 'Packages', 'Simulation', 'Runs', 'Table') {
    . "$PSScriptRoot/$part.ps1"
}
[string] $manifest = [IO.Path]::GetFullPath("$PSScriptRoot/../Syncmers.psd1")
Import-Module $manifest

# From another shell, a list arrives as one string.
[string[]] $programs = @($Peer -split ',' | ForEach-Object { (Get-Command $_ -CommandType Application -TotalCount 1).Source })
[string] $folder = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($DataPath)
[psobject[]] $chosen = Get-Workload ($Workload -split ',') $folder

foreach ($item in $chosen) {
    if ($PSBoundParameters.ContainsKey('RandomSeed') -and $PSBoundParameters.ContainsKey('DataPath') -and
        $item.Kind -in 'simulated', 'variants' -and [IO.File]::Exists([IO.Path]::Combine($folder, $item.Reads))) {
        Write-Warning "$($item.Reads) exists and is kept, whichever seed drew it."
    }
    Initialize-Workload $item $folder $RandomSeed
}
if ($PrepareOnly) {
    return
}

[hashtable] $settings = @{ Folder = $folder; Manifest = $manifest; Peer = $programs; NoAlign = $NoAlign; Repeat = $Repeat; ThreadCount = $ThreadCount }
ConvertTo-BenchmarkTable @($chosen | ForEach-Object { Measure-Workload $_ @settings }) -NoAlign:$NoAlign
''
"$($NoAlign ? 'Chains only, to PAF' : 'Aligned, to SAM'); threads: $ThreadCount; runs of each: $Repeat."
