BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    foreach ($part in 'Workloads', 'Packages', 'Simulation', 'Runs', 'Table', 'Comparison', 'Scaling') {
        . "$Root/bench/$part.ps1"
    }
    $Data = [IO.Directory]::CreateDirectory("$TestDrive/it's data").FullName
    $Contig = Import-Sequence $ExampleReference | Select-Object -First 1
    $Contig | Export-Sequence "$Data/pf.fa" -LineWidth 70
}

Describe 'Benchmark workloads' {
    It 'are chosen by wildcard, once each' {
        (Get-Workload 'pf-ont', 'pf-*' $TestDrive).Name | Should -Be 'pf-ont', 'pf-clr'
        { Get-Workload 'yeast' $TestDrive } | Should -Throw "*'yeast'*chrx-hifi*"
    }

    It 'keep the files that exist, and leave nothing of one that cannot be made' {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/kept").FullName
        'mine' | Set-Content "$folder/pf.fa", "$folder/pf-ont.fq"
        "own`tpf.fa`town.fq`tmap-ont`treal" | Set-Content "$folder/workloads.tsv"
        1..2 | ForEach-Object { Initialize-Workload (Get-Workload pf-ont $folder) $folder 1 }
        { Initialize-Workload (Get-Workload own $folder) $folder 1 } | Should -Throw "*lacks 'own.fq'*"

        Get-Content "$folder/pf-ont.fq" | Should -Be 'mine'
        Get-Content "$folder/workloads.tsv" | Should -Be "own`tpf.fa`town.fq`tmap-ont`treal", "pf-ont`tpf.fa`tpf-ont.fq`tmap-ont`tsimulated"
        @(Get-ChildItem $folder).Count | Should -Be 3
    }

    It 'have a seed for each file and -RandomSeed' {
        (Get-FileSeed a.fq 1), (Get-FileSeed a.fq 1), (Get-FileSeed a.fq 2), (Get-FileSeed b.fq 1) | Select-Object -Unique | Should -HaveCount 3
    }

    It 'carry the variants that their table lists' {
        $long = [Syncmers.SequenceRecord]::new('long', $Contig.Sequence * 10)
        $long | Export-Sequence "$TestDrive/long.fa"
        New-VariantGenome "$TestDrive/long.fa" 0 175000 1 "$TestDrive/donor.fa" "$TestDrive/truth.tsv"
        $truth = Import-Csv "$TestDrive/truth.tsv" -Delimiter "`t" -Header Contig, Start, Kind, Size
        $truth.Kind | Should -Be 'DEL', 'INS', 'DEL', 'INS', 'INV', 'DUP'
        $donor = (Import-Sequence "$TestDrive/donor.fa").Sequence
        $shift = 0
        foreach ($variant in $truth) {
            $donor.Substring($shift + $variant.Start - 100, 100) | Should -Be $long.Sequence.Substring($variant.Start - 100, 100)
            $shift += @{ DEL = -1; INS = 1; DUP = 1; INV = 0 }[$variant.Kind] * $variant.Size
        }
        $donor.Length | Should -Be (175000 + $shift)
    }
}

Describe 'Benchmark results' {
    It 'take the median time' {
        Get-Median 10, 2, 3 | Should -Be 3
        Get-Median 10, 2, 3, 4 | Should -Be 3.5
    }

    It 'become the same table in any culture' {
        $summary = @{ MappedCount = 1200; AlignedBaseCount = 2500000; Identity = 0.875; Q60Count = 1100 }
        $results = ('a', 'peer', 8), ('a', 'ours', 4), ('b', 'peer', 4), ('b', 'ours', 0.5) |
            ForEach-Object { [pscustomobject] @{ Workload = $_[0]; Mapper = $_[1]; Seconds = $_[2]; Megabytes = 1500.2; Summary = $summary } }
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $table = ConvertTo-BenchmarkTable $results
        }
        finally {
            [cultureinfo]::CurrentCulture = $culture
        }
        $table[5] | Should -Be '| b | ours | 0.50 | 8.00x | 1,500 | 1,200 | 2.50 | 87.50% | 1,100 |  |  |'
        $table[6] | Should -BeLike '| geometric mean | ours | | 4.00x |*'
        $table | ForEach-Object { $_.Split('|').Count } | Select-Object -Unique | Should -Be 13
    }

    It 'give the speed at 1, 2, 4 and more threads' {
        Get-ScalingThreadCount 2 | Should -Be 1, 2, 4
        Get-ScalingThreadCount 24 | Should -Be 1, 2, 4, 8, 16, 24
        $results = (1, 8), (4, 2.5) |
            ForEach-Object { [pscustomobject] @{ Workload = 'a'; ThreadCount = $_[0]; Seconds = $_[1];
                BaseCount = 2e8; Megabytes = 300 } }
        (ConvertTo-ScalingTable $results 4)[-1] | Should -Be '| 4 | a | 2.50 | 80.0 | 3.20x | 300 |'
    }

    It 'are refused from a program that fails' {
        Assert-Tool time
        { Measure-Process 'ls', 'absent.fa' $TestDrive } | Should -Throw '*failed with code 2*absent.fa*'
    }

    It 'compare two mappers read by read' {
        # A read's name, its flag, its place, its MAPQ, its CIGAR and its edit distance.
        function Import-Line([string] $Name, [string[]] $Line) {
            Set-Content "$TestDrive/$Name.sam" (@("@SQ`tSN:c`tLN:90000") + ($Line -replace '^(\S+ \S+) (.*) (\d+)$', '$1 c $2 * 0 0 * * NM:i:$3' -replace ' ', "`t"))
            Import-Placement "$TestDrive/$Name.sam" map-ont
        }
        $halves = '0 1 60 600M400H 0', '2048 601 60 600H400M 0'
        $peer = Import-Line peer (@(
                'alike 0 1 60 1000M 0', 'worse 0 1 60 1000M 0', 'better 0 1 60 1000M 5', 'cut 0 1 60 1000M 0', 'inverted 0 1 60 1000M 0'
                'lost 0 1 20 1000M 0', 'doubtful 0 1 19 1000M 0', 'moved 0 1 30 1000M 0', 'repeat 0 1 29 1000M 0') + $halves.ForEach({ "joined $_" }))
        $ours = Import-Line ours (@(
                'alike 0 1 60 1000M 4', 'alike 256 5001 0 1000M 0', 'worse 0 1 60 500M10D500M 11', 'better 0 1 60 1000M 0', 'joined 0 1 60 1000M 0'
                'inverted 0 1 60 600M400H 0', 'inverted 2064 601 60 400M600H 0', 'moved 0 5001 60 1000M 0', 'repeat 0 5001 60 1000M 0') + $halves.ForEach({ "cut $_" }))
        "$($ours.Against($peer))" | Should -Be 'ReadByRead { SameEnds = 3, Worse = 1, Better = 1, Cut = 1, Joined = 1, Lost = 1, Moved = 1 }'
        $ours.TotalScore | Should -Be (8 * 2000 - 5 * 6 - 24)
    }

    It "come from a user's own files, with <Rest>" -ForEach @{ Rest = 'alignments'; NoAlign = $false }, @{ Rest = 'chains'; NoAlign = $true } {
        Assert-Tool minimap2 time
        Copy-Item $ExampleReads "$Data/my [1].fq.gz"
        $lines = & "$Root/bench/Invoke-Benchmark.ps1" -Reference $ExampleReference -ReadPath "$Data/my [1].fq.gz" -Preset map-pb -NoAlign:$NoAlign -NoScaling
        $cells = ($lines -match '^\| my \[1\]')[-1].Split('|').Trim()
        $cells[2] | Should -Match '^\d+\.\d\dx$'
        [double] $cells[5].TrimEnd('%') | Should -BeGreaterThan 95
        $cells[6] | Should -Match ($NoAlign ? '^$' : '^(99|10\d)\.\d\d%$')
        $cells[9] | Should -Match ($NoAlign ? '^$' : '^\d$')
        { & "$Root/bench/Invoke-Benchmark.ps1" -Reference $ExampleReference -ReadPath "$Data/absent.fq" } | Should -Throw "*absent.fq': there is no such file."
    }

    It 'come from simulated reads that both mappers place at their origins' {
        Assert-Tool minimap2 pbsim time
        $table = & "$Root/bench/Invoke-Benchmark.ps1" -DataPath $Data -Workload pf-ont -Peer minimap2 -ScalingThreadCount '1,3'
        $count = @(Import-Sequence -LiteralPath "$Data/pf-ont.fq").Count
        $count | Should -BeGreaterThan 20
        foreach ($row in 2, 3) {
            $cells = $table[$row].Split('|').Trim()
            $cells[1, 2, 6, 11] | Should -Be 'pf-ont', ('minimap2', 'Syncmers')[$row - 2], "$count", '0'
            [double] $cells[5] | Should -BeGreaterThan 1
        }
        $table[-2] | Should -Match '^\| 1 \| pf-ont \|.*\| 1\.00x \|'
        $table[-1] | Should -BeLike '| 3 | pf-ont |*'
    }
}
