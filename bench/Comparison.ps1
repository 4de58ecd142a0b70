# Syncmers against its first peer: in totals, and read by read.

function Import-Placement([string] $Path, [string] $Preset) {
    if (-not ('Syncmers.Benchmarks.Placements' -as [type])) {
        Add-Type -LiteralPath "$PSScriptRoot/Placements.cs" -ReferencedAssemblies ([Syncmers.ReadAlignment].Assembly.Location), System.Collections, System.Linq
    }

    # minimap2's scores: match, mismatch, gap open, gap extend and long gap open.
    [int[]] $scores = switch ($Preset) {
        'asm5' { 1, 19, 39, 3, 81 }
        'asm10' { 1, 9, 16, 2, 41 }
        { $_ -in 'asm20', 'map-hifi' } { 1, 4, 6, 2, 26 }
        default { 2, 4, 4, 2, 24 }
    }
    [object] $placements = New-Object Syncmers.Benchmarks.Placements $scores
    Import-Alignment -LiteralPath $Path | & { process { $placements.Add($_) } }
    $placements
}

# Takes the results of Measure-Workload, in which a workload's first is the peer's and its last is ours. Chains have no scores.
function ConvertTo-ComparisonTable([psobject[]] $Result, [switch] $NoAlign) {
    "Syncmers beside $($Result[0].Mapper). Memory and the four totals are shares of its own."
    ''
    '| Workload | Speed | Memory | Reads mapped | Bases aligned | Score | MAPQ 60 | Same ends | Worse | Better | Cut | Joined | Lost | Moved |'
    '| --- |' + ' ---: |' * 13
    foreach ($name in $Result.Workload | Select-Object -Unique) {
        [psobject] $peer, [psobject] $ours = @($Result | Where-Object Workload -CEQ $name)[0, -1]
        [object[]] $shares = foreach ($total in { $_.Megabytes }, { $_.Summary.MappedCount }, { $_.Summary.AlignedBaseCount }, { $_.Score }, { $_.Summary.Q60Count }) {
            [double] $part, [double] $whole = $ours, $peer | ForEach-Object $total
            $whole -gt 0 ? $part / $whole : ''
        }
        [psobject] $reads = $ours.ReadByRead
        [string]::Format([cultureinfo]::InvariantCulture,
            '| {0} | {1:F2}x | {2:0%} | {3:0.00%} | {4:0.00%} | {5:0.00%} | {6:0.00%} | {7:N0} | {8:N0} | {9:N0} | {10:N0} | {11:N0} | {12:N0} | {13:N0} |',
            [object[]] (@($name.Replace('|', '\|'), ($peer.Seconds / $ours.Seconds)) + $shares + $reads.SameEnds +
                ($NoAlign ? '', '' : $reads.Worse, $reads.Better) + $reads.Cut, $reads.Joined, $reads.Lost, $reads.Moved))
    }
    ''
    '- Same ends: pairs of records whose ends agree within 30 bases. Worse, Better: those in which our score differs by five mismatches or more.'
    '- Cut: its records that we have in pieces. Joined: our records that it has in pieces.'
    '- Lost: reads that only it maps, at MAPQ 20 or more. Moved: reads that both map at MAPQ 30 or more, to different places.'
}
