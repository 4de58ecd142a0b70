#Requires -Version 7.6
<#
.SYNOPSIS
Runs one rule of the Snakemake workflow.
.PARAMETER Json
The step's parameters, as a JSON object.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Module,
    [Parameter(Mandatory)] [ValidateSet('index', 'map', 'merge', 'summarize')] [string] $Step,
    [Parameter(Mandatory)] [int] $ThreadCount,
    [Parameter(Mandatory)] [string] $Json
)

$ErrorActionPreference = 'Stop'
$ErrorView = 'NormalView'
$ProgressPreference = 'SilentlyContinue'
$PSStyle.OutputRendering = 'PlainText'
Import-Module $Module
[hashtable] $job = ConvertFrom-Json $Json -AsHashtable -DateKind String

# A job that was killed leaves the temporary files of its output behind.
if ($job.OutFile) {
    Get-ChildItem -LiteralPath (Split-Path $job.OutFile) -Filter ".$(Split-Path $job.OutFile -Leaf).*.tmp" -Force | Remove-Item -Force
}

switch ($Step) {
    'index' { New-SyncmerIndex @job -ThreadCount $ThreadCount | Format-List }
    'map' {
        [string[]] $reads = Get-Content -LiteralPath $job.ReadList -Raw | ConvertFrom-Json
        $job.Remove('ReadList')
        Invoke-ReadMap @job -LiteralPath $reads -ThreadCount $ThreadCount | Format-List
    }
    'merge' { Merge-Alignment @job -Sort -ThreadCount $ThreadCount }
    'summarize' {
        # Snakemake touched the BAM after the merge, and samtools warns of an index that is older than its BAM.
        "$($job.Bam).bai", "$($job.Bam).csi" | Where-Object { [IO.File]::Exists($_) } | ForEach-Object {
            [IO.File]::SetLastWriteTimeUtc($_, [datetime]::UtcNow)
        }

        [Syncmers.MappingSummary] $summary = Measure-ReadMap -LiteralPath $job.Bam
        $summary | Export-SyncmerReport -OutFile $job.Report -Title $job.Title
        $summary | Select-Object @{ Name = 'Sample'; Expression = { $job.Title } }, * | ConvertTo-Json | Set-Content -LiteralPath $job.Summary
    }
}
