BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $index = New-SyncmerIndex $ExampleReference
    $contig = $index.GetContigs()[0].Name
}

AfterAll { $index.Dispose() }

Describe 'New-SimulatedRead' {
    It 'gives the same reads for a seed from a file, records or an index, and others for another seed' {
        $expected = (New-SimulatedRead $ExampleReference -Count 3 -RandomSeed 4).Sequence
        $expected.Count | Should -Be 3
        (Import-Sequence $ExampleReference | New-SimulatedRead -Count 3 -RandomSeed 4).Sequence | Should -Be $expected
        (Get-Item $ExampleReference | New-SimulatedRead -Count 3 -RandomSeed 4).Sequence | Should -Be $expected
        (New-SimulatedRead -Index $index -RandomSeed 4 | Select-Object -First 3).Sequence | Should -Be $expected
        (New-SimulatedRead $ExampleReference -Count 1 -RandomSeed 5).Sequence | Should -Not -Be $expected[0]
    }

    It 'writes <Name> reads to a depth, which map back at their accuracy' -ForEach @(
        @{ Name = 'CLR'; Accuracy = 0.87 }, @{ Name = 'ONT'; Accuracy = 0.96 }, @{ Name = 'HiFi'; Accuracy = 0.99 }
    ) {
        $reads = "$TestDrive/[$Name] é.fq.gz"
        New-SimulatedRead -Index $index -ErrorProfile $Name -Depth 1 -MeanLength 3000 -OutFile $reads
        $summary = Invoke-ReadMap -Index $index -LiteralPath $reads | Measure-ReadMap
        $summary.BaseCount / $index.TotalLength | Should -BeGreaterOrEqual 1
        $summary.BaseCount / $index.TotalLength | Should -BeLessThan 1.1
        $summary.CorrectCount / $summary.ReadCount | Should -BeGreaterThan 0.95
        # The best alignment explains some neighbouring errors as fewer.
        (1 - $summary.Identity) / (1 - $Accuracy) | Should -BeGreaterThan 0.8
        (1 - $summary.Identity) / (1 - $Accuracy) | Should -BeLessThan 1.2
    }

    It 'refuses <Message>' -ForEach @(
        @{ Arguments = @{ Count = 1; Depth = 1 }; Message = '*not both*' }
        @{ Arguments = @{ MaximumLength = 500 }; Message = '*mean length, 12000*' }
        @{ Arguments = @{ ErrorRatio = 0, 0, 0 }; Message = '*ratio 0:0:0*' }
        @{ Arguments = @{ MinimumAccuracy = 0.99 }; Message = '*accuracy, 0.96*' }
    ) {
        { New-SimulatedRead -Index $index @Arguments } | Should -Throw $Message
    }

    It 'draws the example cDNA from its annotation' {
        [string] $data = "$Root/examples/data/spliced"
        $from = @{ Path = "$data-genome.fa.gz"; Annotation = "$data-genes.gtf.gz" }
        $reads = New-SimulatedRead @from -Count 60
        $reads.Sequence | Should -Be (Import-Sequence "$data-reads.fq.gz").Sequence
        $reads.Comment | Sort-Object -Unique | Should -HaveCount 7
        New-SimulatedRead @from -Count 20 -Accuracy 1 -MaximumLength 900 | ForEach-Object Length | Sort-Object -Unique | Should -Be 726, 856
        (New-SimulatedRead @from -Depth 3 -Accuracy 1 | Measure-Object Length -Sum).Sum | Should -BeIn ((3 * 6780)..(3 * 6780 + 1100))
        { New-SimulatedRead @from -MinimumLength 2000 } | Should -Throw '*No transcript*'
        { New-SimulatedRead $ExampleReference -Annotation $from.Annotation } | Should -Throw "*has 'chrS', and the reference has '$contig'*"
    }

    It 'does not overwrite its reference' {
        Set-Content "$TestDrive/own.fa" '>a', 'ACGTACGT'
        { New-SimulatedRead "$TestDrive/own.fa" -OutFile "$TestDrive/own.fa" } | Should -Throw '*also the input*'
    }
}

Describe 'Measure-ReadMap' {
    BeforeAll {
        # The first read's parts overlap by 100 bases, and lie apart as in a sorted file.
        Set-Content "$TestDrive/other.paf" (@(
                'a!t!0!600!+ 1000 0 600 + t 9000 0 600 540 600 60 tp:A:P'
                'b!t!0!500!- 500 0 500 + t 9000 0 500 400 500 12 tp:A:P'
                'b!t!0!500!- 500 0 500 - t 9000 0 500 400 500 0 tp:A:S'
                'a!t!0!600!+ 1000 500 900 - t 9000 5000 5400 400 400 60 tp:A:P'
            ) -replace ' ', "`t")
        Set-Content "$TestDrive/other.sam" (@(
                '@SQ SN:t LN:9000'
                'a!t!0!600!+ 2064 t 5001 60 100H400M500H * 0 0 * * NM:i:0 SA:Z:t,1,+,600M400S,60,60;'
                'b!t!0!500!- 0 t 1 12 500M * 0 0 * * NM:i:100'
                'a!t!0!600!+ 0 t 1 60 600M400S * 0 0 * * NM:i:60 SA:Z:t,5001,-,100S400M500S,60,0;'
            ) -replace ' ', "`t")
        Set-Content "$TestDrive/all.fa" '>a!t!0!600!+', ('A' * 1000), '>b!t!0!500!-', ('A' * 500), '>c', 'ACGT'
    }

    It 'judges another mapper''s <_>' -ForEach 'paf', 'sam' {
        $summary = Measure-ReadMap "$TestDrive/other.$_"
        $summary.ReadCount, $summary.BaseCount, $summary.AlignedBaseCount, $summary.SupplementaryCount | Should -Be 2, 1500, 1400, 1
        $summary.CorrectCount, $summary.WrongCount, $summary.WrongQ10Count, $summary.WrongQ60Count | Should -Be 1, 1, 1, 0
        $summary.Identity | Should -Be (1340 / 1500)
        (Measure-ReadMap "$TestDrive/other.$_" -ByMappingQuality).CumulativeErrorRate | Should -Be 0, 0.5
    }

    It 'counts the reads that a file leaves out, and notices the wrong reads' {
        $summary = Measure-ReadMap "$TestDrive/other.paf" -ReadPath "$TestDrive/all.fa"
        $summary.ReadCount, $summary.UnmappedCount, $summary.BaseCount | Should -Be 3, 1, 1504
        { Measure-ReadMap "$TestDrive/other.paf" -ReadPath $ExampleReads } | Should -Throw '*lacks 2 of the aligned reads*'
    }

    It 'adds up files, their records and their summaries alike' {
        $each = Get-ChildItem "$TestDrive/other.*" | Measure-ReadMap -PerFile
        $each.ReadCount | Should -Be 2, 2
        $expected = Measure-ReadMap "$TestDrive/other.*" | ConvertTo-Json
        ($expected | ConvertFrom-Json).AlignedBaseCount | Should -Be 2800
        $each | Measure-ReadMap | ConvertTo-Json | Should -Be $expected
        Import-Alignment "$TestDrive/other.*" | Measure-ReadMap | ConvertTo-Json | Should -Be $expected
    }

    It 'agrees with the mapper''s own summary, which is flat and keeps its time in a sum' {
        $own = Invoke-ReadMap -Index $index -Path $ExampleReads -OutFile "$TestDrive/own.bam" -Sort
        Measure-ReadMap $own.Path | Select-Object * -ExcludeProperty *Second* | ConvertTo-Json |
            Should -Be ($own | Select-Object * -ExcludeProperty *Second* | ConvertTo-Json)
        $own.CorrectCount | Should -BeNullOrEmpty
        ($own, $own | Measure-ReadMap).Seconds | Should -Be (2 * $own.Seconds)
        $own | ConvertTo-Json -Compress | Should -Match '^\{[^{}\[\]]{1,700}\}$'
    }
}

Describe 'Show-Alignment' {
    BeforeAll { $reads = New-SimulatedRead -Index $index -Count 12 -MeanLength 600 -LengthDeviation 0 -Accuracy 0.93 }

    It 'shows the same bases from the index, MD, cs or a reference' {
        $alignments = $reads | Invoke-ReadMap -Index $index
        $alignments.Strand | Sort-Object -Unique | Should -HaveCount 2
        $expected = ($alignments | Show-Alignment -Width 80).Text
        $target = [regex]::Matches($expected[0], '(?m)^Target +\d+ ([ACGT-]+) \d+').ForEach{ $_.Groups[1].Value } -join '' -replace '-'
        $target | Should -Be (Import-Sequence $ExampleReference)[0].Sequence.Substring($alignments[0].TargetStart, $alignments[0].TargetEnd - $alignments[0].TargetStart)
        foreach ($tag in @{ MD = $true }, @{ CS = $true }, @{}) {
            $null = $reads | Invoke-ReadMap -Index $index @tag -OutFile "$TestDrive/shown.sam"
            $reference = $tag.Count ? @{} : @{ Reference = $ExampleReference }
            (Import-Alignment "$TestDrive/shown.sam" | Show-Alignment -Width 80 @reference).Text | Should -Be $expected
        }
        { Import-Alignment "$TestDrive/shown.sam" | Show-Alignment } | Should -Throw '*-Reference*'
    }

    It 'is coloured for the console and plain in a file' {
        $rendering = $PSStyle.OutputRendering
        try {
            $PSStyle.OutputRendering = 'Ansi'
            $view = $reads[0] | Invoke-ReadMap -Index $index | Show-Alignment -Width 60
            ($view | Out-String).Length | Should -BeLessThan (2 * $view.ToColoredString().Length)
            $PSStyle.OutputRendering = 'Host'
            $view > "$TestDrive/view.txt"
        }
        finally { $PSStyle.OutputRendering = $rendering }
        $view.ToColoredString() | Should -Match "`e\["
        $view.ToColoredString() -replace "`e\[[\d;]*m" | Should -Be $view.Text
        (Get-Content "$TestDrive/view.txt" -Raw).Trim() | Should -Be $view.Text
    }

    It 'shows alignments that were made from <_> by an earlier command' -ForEach 'FASTA', 'a .syx file' {
        $own = New-SyncmerIndex $ExampleReference -OutFile TestDrive:/view.syx
        $kept = $reads | Invoke-ReadMap -Index ($_ -eq 'FASTA' ? $ExampleReference : 'TestDrive:/view.syx')
        [GC]::Collect()
        [GC]::WaitForPendingFinalizers()
        ($kept | Show-Alignment).Text | Should -Be ($reads | Invoke-ReadMap -Index $own | Show-Alignment).Text
    }

    It 'says what is missing' {
        $disposed = New-SyncmerIndex $ExampleReference
        $orphans = $reads | Invoke-ReadMap -Index $disposed
        $disposed.Dispose()
        { $orphans | Show-Alignment } | Should -Throw '*has been disposed*'
        { $reads | Invoke-ReadMap -Index $index -NoAlign | Show-Alignment } | Should -Throw '*no base-level alignment*'
        Set-Content "$TestDrive/wrong.fa" ">$contig", 'ACGT'
        { $orphans | Show-Alignment -Reference "$TestDrive/wrong.fa" } | Should -Throw '*has no contig*'
    }
}

Describe 'Show-Syncmer' {
    BeforeAll { $bases = (Import-Sequence $ExampleReference)[0].Sequence.Substring(1000, 300) }

    It 'marks the alphabetically smallest s-mer of each k-mer' {
        $lines = (Show-Syncmer GGCATTG 'syncmer k=5 s=2 at=2 order=lex strand=forward' -All).Text -split '\r?\n'
        $lines[-4..-1] | Should -BeExactly '          GGCATTG', '     0    ggcAT  at 4', '     1     gcATt  at 3', '     2 +    cATtg  at 2'
    }

    It 'shows the seeds of <_> beneath their bases, within the width' -ForEach 'syncmer k=15 s=5 at=3,9', 'open k=11 s=4 at=2', 'open k=9 s=3 at=2 hpc', 'minimizer k=15 w=10' {
        [Syncmers.SelectionScheme] $scheme = $_
        $lines = (Show-Syncmer $bases $scheme -Width 80).Text -split '\r?\n'
        ($lines | Select-Object -Skip 1 | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
        $starts = switch -Regex ($lines) {
            '^ {10}[ACGT]+$' { $above = $_ }
            '^( *(\d+) [+-] +)([ACGT]+)(?:.*at (\d+))?' {
                $Matches[3] | Should -Be $above.Substring($Matches[1].Length, $Matches[3].Length)
                [int] $Matches[2]
            }
        }
        $starts | Should -Be (Get-Syncmer -Sequence $bases -Scheme $scheme).Start
        [regex]::Matches($lines -join "`n", ' at (\d+)').ForEach{ [int] $_.Groups[1].Value } | Sort-Object -Unique | Should -Be $scheme.Positions
    }
}
