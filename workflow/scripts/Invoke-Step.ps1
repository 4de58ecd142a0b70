#Requires -Version 7.6
<#
.SYNOPSIS
Runs one rule of the Snakemake workflow.
.PARAMETER MemoryMB
The memory that Snakemake has granted the job, whether by the settings, a profile or --set-resources.
.PARAMETER Json
The step's parameters, as a JSON object.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Module,
    [Parameter(Mandatory)] [ValidateSet('index', 'map', 'merge', 'summarize', 'overlap', 'merge_overlaps')] [string] $Step,
    [Parameter(Mandatory)] [int] $ThreadCount,
    [Parameter(Mandatory)] [long] $MemoryMB,
    [Parameter(Mandatory)] [string] $Json
)

$ErrorActionPreference = 'Stop'
$ErrorView = 'NormalView'
$ProgressPreference = 'SilentlyContinue'
$PSStyle.OutputRendering = 'PlainText'
Import-Module $Module
[hashtable] $job = ConvertFrom-Json $Json -AsHashtable -DateKind String
if ($job.ReadList) {
    $job.LiteralPath = [string[]] (Get-Content -LiteralPath $job.ReadList -Raw | ConvertFrom-Json)
    $job.Remove('ReadList')
}

# Snakemake trusts the files of a job that has ended, so each is forced to disk.
switch ($Step) {
    'index' { New-SyncmerIndex @job -Durable -ThreadCount $ThreadCount | Format-List }
    'map' { Invoke-ReadMap @job -Durable -ThreadCount $ThreadCount | Format-List }
    'overlap' {
        # The limit is kept by an estimate, and Slurm kills a job for the least excess.
        $job.Memory ??= [long] ($MemoryMB * 0.9MB)
        Find-ReadOverlap @job -Durable -ThreadCount $ThreadCount | Format-List
    }
    'merge_overlaps' { Merge-Alignment @job -Durable -ThreadCount $ThreadCount }
    'merge' {
        $job.SortMemory = $MemoryMB * 1MB / 4
        "Sorting with $($job.SortMemory / 1MB) MB of records in memory."
        Merge-Alignment @job -Sort -Durable -ThreadCount $ThreadCount
    }
    'summarize' {
        # Snakemake touched the BAM after the merge, and samtools warns of an index that is older than its BAM.
        "$($job.Bam).bai", "$($job.Bam).csi" | Where-Object { [IO.File]::Exists($_) } | ForEach-Object {
            [IO.File]::SetLastWriteTimeUtc($_, [datetime]::UtcNow)
        }

        [Syncmers.MappingSummary] $summary = Measure-ReadMap -LiteralPath $job.Bam
        $summary | Export-SyncmerReport -OutFile $job.Report -Title $job.Title
        [Syncmers.Binding.ScriptFiles]::Write($job.Report, [IO.File]::ReadAllText($job.Report))
        [string] $totals = $summary | Select-Object @{ Name = 'Sample'; Expression = { $job.Title } }, * | ConvertTo-Json
        [Syncmers.Binding.ScriptFiles]::Write($job.Summary, "$totals`n")
    }
}
