#Requires -Version 7.6
<#
.SYNOPSIS
Times Syncmers beside other mappers, whole process against whole process, and prints Markdown tables.
.DESCRIPTION
Each run goes from FASTA and FASTQ to a file, so start-up and indexing count. Measure-ReadMap judges every output,
and ours is compared with the first peer's read by read. A last table gives our speed at 1, 2, 4 and more threads.
Needs a built module and GNU time. Making the data needs apt-get, dpkg-deb, xz and pbsim, and 2 GB for all workloads.
.PARAMETER Reference
Your own reference, as FASTA, in place of the workloads. The peer is then minimap2, unless -Peer names others.
.PARAMETER ReadPath
Your own reads, as one FASTA or FASTQ file, plain or gzip. The temporary folder must have room for their SAM.
.PARAMETER Preset
The preset for your own reads, which both mappers must know.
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
.PARAMETER ThreadCount
The threads that each mapper gets in the comparison.
.PARAMETER ScalingThreadCount
The numbers of threads at which Syncmers alone is timed. By default 1, 2, 4 and so on, up to the number of processors.
.PARAMETER NoScaling
Leaves those runs out.
.PARAMETER PrepareOnly
Makes the data and runs nothing.
.EXAMPLE
./build.ps1 Bench -Peer /usr/bin/minimap2 -Workload 'chrx-*' -Repeat 3
.EXAMPLE
./build.ps1 Bench -Reference genome.fa -ReadPath reads.fq.gz -Preset map-hifi -ThreadCount 8
#>
[CmdletBinding(DefaultParameterSetName = 'Workload')]
[OutputType([string])]
param(
    [Parameter(Mandatory, ParameterSetName = 'Own')]
    [string] $Reference,
    [Parameter(Mandatory, ParameterSetName = 'Own')]
    [string] $ReadPath,
    [Parameter(ParameterSetName = 'Own')]
    [string] $Preset = 'map-ont',
    [Parameter(ParameterSetName = 'Workload')]
    [SupportsWildcards()]
    [string[]] $Workload = @('ecoli-clr', 'chrx-clr', 'chrx-ont', 'chrx-hifi'),
    [string[]] $Peer = ($Reference ? 'minimap2' : @()),
    [Parameter(ParameterSetName = 'Workload')]
    [int] $RandomSeed = 1,
    [Parameter(ParameterSetName = 'Workload')]
    [string] $DataPath = "$PSScriptRoot/../artifacts/bench/seed-$RandomSeed",
    [switch] $NoAlign,
    [ValidateRange(1, 100)]
    [int] $Repeat = 1,
    [ValidateRange(1, 1024)]
    [int] $ThreadCount = 2,
    [ValidatePattern('^[1-9]\d{0,2}(,[1-9]\d{0,2})*$')]
    [string[]] $ScalingThreadCount,
    [switch] $NoScaling,
    [Parameter(ParameterSetName = 'Workload')]
    [switch] $PrepareOnly
)

$ErrorActionPreference = 'Stop'
foreach ($part in 'Workloads', 'Packages', 'Simulation', 'Runs', 'Table', 'Comparison', 'Scaling') {
    . "$PSScriptRoot/$part.ps1"
}
[string] $manifest = [IO.Path]::GetFullPath("$PSScriptRoot/../Syncmers.psd1")
Import-Module $manifest

# From another shell, a list arrives as one string.
[string[]] $programs = @($Peer -split ',' | ForEach-Object { Get-Program $_ })
[string] $folder = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($DataPath)
[psobject[]] $chosen = if ($Reference) {
    New-Workload $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Reference) $PSCmdlet.GetUnresolvedProviderPathFromPSPath($ReadPath) $Preset
}
else {
    Get-Workload ($Workload -split ',') $folder
}

foreach ($item in $Reference ? @() : $chosen) {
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
[psobject[]] $results = $chosen | ForEach-Object { Measure-Workload $_ @settings }
ConvertTo-BenchmarkTable $results -NoAlign:$NoAlign
''
"$($NoAlign ? 'Chains only, to PAF' : 'Aligned, to SAM'); threads: $ThreadCount; runs of each: $Repeat."
if ($programs) {
    ''
    ConvertTo-ComparisonTable $results -NoAlign:$NoAlign
}
if (-not $NoScaling) {
    [int] $processors = [Environment]::ProcessorCount
    $settings.Remove('Peer')
    $settings.ThreadCount = $ScalingThreadCount ? $ScalingThreadCount -split ',' : (Get-ScalingThreadCount $processors)
    [psobject[]] $scaling = foreach ($item in $chosen) {
        Measure-Scaling $item @($results | Where-Object Workload -CEQ $item.Name)[-1].Summary.BaseCount @settings
    }
    ''
    ConvertTo-ScalingTable $scaling $processors
}
