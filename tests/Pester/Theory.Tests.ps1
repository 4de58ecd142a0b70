BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Pss = 'syncmer k=15 s=5 at=3,9'
}

# The script's help credits the authors of these figures.
Describe 'Published figures' {
    BeforeAll { $Reproduce = "$Root/examples/Compare-PublishedFigure.ps1" }

    It 'match the conservation of Dutta, Pellow and Shamir to 1e-6' {
        $figures = & $Reproduce DuttaData1
        $figures.Count | Should -Be 25
        $figures | Where-Object { [Math]::Abs($_.Value - $_.Published) -gt 1e-6 } | Should -BeNullOrEmpty
    }

    It 'match their simulated L2 to 0.3%' {
        $figures = & $Reproduce DuttaData3
        $figures.Count | Should -Be 8
        $figures | Where-Object { [Math]::Abs($_.Difference) -gt 0.003 } | Should -BeNullOrEmpty
    }

    It 'match Edgar''s tables 3 and 4 within sampling error' {
        # He used a million bases, on which conservation has a standard error of about 0.002, and rounded to 0.001.
        $rows = Import-Csv "$Root/examples/published-figures.csv" | Where-Object { $_.Table -like 'Edgar*' -and $_.Compression }
        $rows.Count | Should -Be 42
        foreach ($row in $rows) {
            $metrics = Measure-SyncmerScheme $row.Scheme $row.MutationRate -Simulate -Length 2000000
            [Math]::Abs($metrics.Conservation - $row.Conservation) | Should -BeLessThan 0.007 -Because $row.Scheme
            [Math]::Abs($metrics.Compression / $row.Compression - 1) | Should -BeLessThan 0.02 -Because $row.Scheme
        }
    }

    It 'order the methods as Shaw and Yu''s figure 4 does' {
        $figures = & $Reproduce ShawYu4 | Where-Object Scheme -notlike 'abn*'
        $groups = $figures | Group-Object { $_.Scheme.Split()[1] }, Case
        $groups.Count | Should -Be 6
        foreach ($group in $groups) {
            ($group.Group | Sort-Object Value -Descending).Scheme.ForEach{ $_.Split()[0] } | Should -Be words, open, miniception, closed, minimizer
        }
    }
}

Describe 'Measure-SyncmerScheme' {
    It 'gives a result for each scheme and rate, and says how it was made' {
        $all = Measure-SyncmerScheme $Pss, 'minimizer k=15 w=10' -MutationRate 0, 0.1 -Length 200000
        $all.Method | Should -Be Exact, Exact, Exact, Simulated
        $all.MutationRate | Should -Be 0, 0.1, 0, 0.1
        $all[3].Compression | Should -Be 5.5
        $all[3].Conservation | Should -BeLessThan $all[3].MinimizerUpperBound
        $all[3].MinimizerUpperBound | Should -BeLessThan $all[3].ConservationUpperBound
    }

    It 'repeats a simulation for the same seed only' {
        $counts = 1, 1, 2 | ForEach-Object { (Measure-SyncmerScheme $Pss -Simulate -Length 200000 -RandomSeed $_).ConservedCount }
        $counts[1] | Should -Be $counts[0]
        $counts[2] | Should -Not -Be $counts[0]
    }

    It 'measures a genome alike from a path, a piped file and piped records' {
        $byPath = Measure-SyncmerScheme $Pss -Path $ExampleReference
        $byPath.Method | Should -Be Measured
        $byPath.SelectedCount | Should -Be (Get-Syncmer -Path $ExampleReference -Scheme $Pss).Count
        (Get-Item $ExampleReference | Measure-SyncmerScheme $Pss).L2 | Should -Be $byPath.L2
        (Import-Sequence $ExampleReference | Measure-SyncmerScheme $Pss).L2 | Should -Be $byPath.L2
        ($Pss | Measure-SyncmerScheme -Path $ExampleReference).L2 | Should -Be $byPath.L2
    }

    It 'keeps everything through CSV and JSON' {
        $all = Measure-SyncmerScheme $Pss -MutationRate 0.05, 0.1
        $rows = $all | ConvertTo-Csv | ConvertFrom-Csv
        $rows[1].Spread.Split(' ').Count | Should -Be 15
        [double] $rows[1].Spread.Split(' ')[0] | Should -Be 0.1818182
        ($rows[1] | Measure-SyncmerScheme -MutationRate 0.1).L2 | Should -Be $all[1].L2
        $back = $all | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json
        $back[1].Scheme | Should -Be "$Pss order=hash strand=smer"
        $back[1].DistanceDistribution | Should -Be @($all[1].DistanceDistribution)
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a percentage'; Call = { Measure-SyncmerScheme $Pss 15 }; Message = '*0.15 for 15%*' }
        @{ Name = 'no scheme'; Call = { Measure-SyncmerScheme }; Message = 'Give -Scheme*' }
        @{ Name = 'empty input'; Call = { @() | Measure-SyncmerScheme $Pss }; Message = '*nowhere do 15*' }
        @{ Name = 'piped numbers'; Call = { 1 | Measure-SyncmerScheme $Pss }; Message = '*not a Int32*' }
        @{ Name = 'two sources'; Call = { Get-Item $ExampleReference | Measure-SyncmerScheme $Pss -Simulate }; Message = 'Give only one*' }
    ) {
        $Call | Should -Throw $Message
    }
}

Describe 'Find-SyncmerScheme' {
    It 'finds the paper''s scheme, and lists the rest by L2 at the same compression' {
        $all = Find-SyncmerScheme -K 15 -Compression 5.5 -MutationRate 0.15
        $all[0].Scheme | Should -Be "$Pss order=hash strand=smer"
        [float[]] $all.L2 | Should -Be ([float[]] $all.L2 | Sort-Object)
        $all | Where-Object { [Math]::Abs($_.Compression - 5.5) -gt 0.001 } | Should -BeNullOrEmpty
    }

    It 'ranks by conservation on request' {
        [float[]] $values = (Find-SyncmerScheme 17 4 0.05 -RankBy conservation).Conservation
        $values | Should -Be ($values | Sort-Object -Descending)
    }

    It 'downsamples a little where that allows strand=smer' {
        (Find-SyncmerScheme 15 10)[0].Scheme | Should -Be 'syncmer k=15 s=7 at=5 downsample=1.1111 order=hash strand=smer'
        (Find-SyncmerScheme 15 10 -Strand Forward)[0].Scheme | Should -Be 'syncmer k=15 s=6 at=5 order=hash strand=forward'
    }

    It 'keeps s large enough to avoid ties' {
        (Find-SyncmerScheme 15 100).Scheme -notmatch ' s=[56] ' | Should -BeNullOrEmpty
    }

    It 'pipes into New-SyncmerIndex' {
        $best = Find-SyncmerScheme -K 15 -Compression 25 | Select-Object -First 1
        "$(($best | New-SyncmerIndex -Path $ExampleReference).Scheme)" | Should -Be $best.Scheme
    }
}

Describe 'Sequences without k-mers' {
    It 'cannot be measured or compared' {
        Set-Content TestDrive:/short.fa ">a`nACGTNACGT"
        Set-Content TestDrive:/empty.fa '>a'
        { Measure-SyncmerScheme 'closed k=15 s=5' -Path TestDrive:/short.fa } | Should -Throw -ErrorId 'NoKmers*'
        { Compare-Genome TestDrive:/short.fa TestDrive:/empty.fa } | Should -Throw '*empty.fa*holds no bases*'
    }
}

Describe 'Compare-Genome' {
    It 'finds a genome identical to itself under each scheme' {
        $results = Compare-Genome $ExampleReference $ExampleReference -Scheme $Pss, 'minimizer k=15 w=10'
        $results.AlignedFraction | Should -Be 1, 1
        $results.Identity | Should -Be 1, 1
    }

    It 'gives the segments of a piped file' {
        $part = Join-Path $TestDrive 'part [1].fa'
        Set-Content -LiteralPath $part ">part", (Import-Sequence $ExampleReference).Sequence.Substring(50000, 1000)
        $segment = Get-Item -LiteralPath $part | Compare-Genome $ExampleReference -Segment
        "$($segment.ReferenceStart) $($segment.ReferenceEnd) $($segment.Strand) $($segment.DifferenceName) $($segment.Score)" | Should -Be '50000 51000 + part 1000'
    }

    It 'names a file that is missing or empty' {
        { Compare-Genome $ExampleReference "$TestDrive/none.fa" } | Should -Throw '*none.fa*'
        { Compare-Genome $ExampleReference (New-Item "$TestDrive/empty.fa") } | Should -Throw '*empty.fa*'
    }
}
