# Results as Markdown. Speed is a multiple of that of the workload's first mapper.

# Without alignments each mapper estimates identity in its own way, so -NoAlign leaves it out.
function ConvertTo-BenchmarkTable([psobject[]] $Result, [switch] $NoAlign) {
    [cultureinfo] $culture = [cultureinfo]::InvariantCulture
    [hashtable] $baselines = @{}
    $logRatios = [ordered] @{}
    '| Workload | Mapper | Seconds | Speed | Peak MB | Mapped | Aligned Mb | Identity | MAPQ 60 | Wrong | Wrong at MAPQ 60 |'
    '| --- | --- |' + ' ---: |' * 9
    foreach ($row in $Result) {
        $baselines[$row.Workload] ??= $row.Seconds
        [double] $ratio = $baselines[$row.Workload] / $row.Seconds
        $logRatios[$row.Mapper] += @([Math]::Log($ratio))
        [psobject] $summary = $row.Summary
        [string]::Format($culture, '| {0} | {1} | {2:F2} | {3:F2}x | {4:N0} | {5:N0} | {6:F2} | {7:0.00%} | {8:N0} | {9:N0} | {10:N0} |', [object[]] @(
                $row.Workload.Replace('|', '\|'), $row.Mapper.Replace('|', '\|'), $row.Seconds, $ratio, $row.Megabytes
                $summary.MappedCount, ($summary.AlignedBaseCount / 1e6), ($NoAlign ? $null : $summary.Identity), $summary.Q60Count, $summary.WrongCount, $summary.WrongQ60Count))
    }
    foreach ($mapper in $logRatios.Keys | Select-Object -Skip 1) {
        [double] $mean = [Math]::Exp(($logRatios[$mapper] | Measure-Object -Average).Average)
        [string]::Format($culture, '| geometric mean | {0} | | {1:F2}x |', $mapper.Replace('|', '\|'), $mean) + ' |' * 7
    }
}
