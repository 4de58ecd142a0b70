# How the speed of Syncmers grows with its threads.

# 1, 2, 4 and so on, and last the number of processors.
function Get-ScalingThreadCount([int] $ProcessorCount) {
    [int] $most = [Math]::Max(4, $ProcessorCount)
    for ([int] $count = 1; $count -lt $most; $count *= 2) {
        $count
    }
    $most
}

# Gives a result for each number of threads.
function Measure-Scaling(
    [psobject] $Workload, [long] $BaseCount, [int[]] $ThreadCount,
    [string] $Folder, [string] $Manifest, [bool] $NoAlign, [int] $Repeat
) {
    [string] $reference = [IO.Path]::Combine($Folder, $Workload.Reference)
    [string] $reads = [IO.Path]::Combine($Folder, $Workload.Reads)
    [string] $scratch = [IO.Directory]::CreateTempSubdirectory('syncmers-bench-').FullName
    [string] $output = "$scratch/out.$($NoAlign ? 'paf' : 'sam')"
    try {
        foreach ($threads in $ThreadCount) {
            Write-Progress -Activity 'Timing' -Status "$($Workload.Name), Syncmers on $threads threads"
            [string[]] $command =
                Get-ModuleCommand $Manifest $reference $reads $Workload.Preset $output $threads $NoAlign
            [psobject[]] $runs = foreach ($round in 1..$Repeat) {
                Measure-Process $command $scratch
                [IO.File]::Delete($output)
            }
            [pscustomobject] @{
                Workload    = $Workload.Name
                ThreadCount = $threads
                BaseCount   = $BaseCount
                Seconds     = Get-Median $runs.Seconds
                Megabytes   = ($runs.Megabytes | Measure-Object -Maximum).Maximum
            }
        }
    }
    finally {
        [IO.Directory]::Delete($scratch, $true)
        Write-Progress -Activity 'Timing' -Completed
    }
}

function ConvertTo-ScalingTable([psobject[]] $Result, [int] $ProcessorCount) {
    "Syncmers by its threads, on $ProcessorCount processors. Speed is a multiple of that in the workload's first row."
    'Start-up and indexing count, so a large machine shows its speed only on many reads.'
    ''
    '| Threads | Workload | Seconds | Mb a second | Speed | Peak MB |'
    '| ---: | --- |' + ' ---: |' * 4
    [hashtable] $baselines = @{}
    foreach ($row in $Result) {
        $baselines[$row.Workload] ??= $row.Seconds
        [string]::Format([cultureinfo]::InvariantCulture, '| {0} | {1} | {2:F2} | {3:F1} | {4:F2}x | {5:N0} |',
            [object[]] @(
                $row.ThreadCount, $row.Workload.Replace('|', '\|'), $row.Seconds, ($row.BaseCount / 1e6 / $row.Seconds)
                ($baselines[$row.Workload] / $row.Seconds), $row.Megabytes))
    }
}
