BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Spliced = "$Root/examples/data/spliced"

    # A sorted, indexed BAM file that minimap2 and samtools wrote.
    function New-ForeignBam([string] $Kind) {
        Assert-Tool minimap2 samtools
        [string] $bam = "$TestDrive/$Kind.bam"
        if (-not (Test-Path $bam)) {
            [string[]] $arguments = $Kind -eq 'DNA' ? ('map-pb', $ExampleReference, $ExampleReads) : ('splice', "--$Kind", "$Spliced-genome.fa.gz", "$Spliced-reads.fq.gz")
            minimap2 -ax @arguments 2>$null | samtools sort -o $bam
            samtools index $bam
        }

        $bam
    }

    function Set-Table([string] $Name, [string[]] $Lines) {
        Set-Content "$TestDrive/$Name" ($Lines -replace ' ', "`t")
        "$TestDrive/$Name"
    }
}

Describe 'An alignment' {
    It 'gives the reads, flags and tags that samtools finds' {
        $bam = New-ForeignBam DNA
        $records = Import-Alignment $bam
        $records.Where{ $_.Kind -eq 'Primary' }.GetRead().ForEach{ "@$($_.Name)", $_.Sequence, '+', $_.Quality } | Should -BeExactly (samtools fastq $bam 2>$null)
        $records.ForEach{ "$($_.Flag) $($_.GetTag('cm')) $($_.GetTag('de'))" } |
            Should -Be ((samtools view $bam) -replace '^\S+\t(\d+)\t.*\tcm:i:(\d+)\t.*\tde:f:(\S+).*', '$1 $2 $3')
    }

    It 'gives the tags of its own SAM line' {
        $records = Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-pb -MD -CS
        foreach ($record in $records) {
            [string[]] $tags = ($record | ConvertTo-Sam -NoHeader) -split "`t" | Select-Object -Skip 11
            $tags.ForEach{ "$($record.GetTag($_.Substring(0, 2)))" } | Should -BeExactly $tags.ForEach{ $_.Substring(5) }
        }
    }
}

Describe 'Import-Alignment -Region' {
    It 'gives the lines of samtools view, with or without the index' {
        $bam = New-ForeignBam DNA
        Copy-Item $bam "$TestDrive/bare.bam"
        [string] $region = 'ecoli-slice:30,001-40,000'
        foreach ($case in @($bam, '*with the index*'), @("$TestDrive/bare.bam", '*no index*scanned*')) {
            $said, $records = Import-Alignment $case[0] -Region $region -Verbose 4>&1
            $said.Message | Should -BeLike $case[1]
            $records | ConvertTo-Sam -NoHeader | Should -BeExactly (samtools view $bam $region)
        }
    }

    It 'notices a mistyped contig' {
        $sam = Set-Table a.sam '@SQ SN:t LN:9000'
        { Import-Alignment $sam -Region u } | Should -Throw "*has no contig 'u'*"
        { Import-Alignment $sam -Region t:1,000-2,000 } | Should -Throw '*quotes*'
        $paf = Set-Table a.paf 'a 10 0 10 + t 9000 0 10 10 10 60', 'b 10 0 10 + t 9000 10 20 10 10 60'
        (Import-Alignment $paf -Region t:11 -WarningAction Stop).ReadName | Should -Be b
        Import-Alignment $paf -Region u -WarningVariable said -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $said | Should -BeLike "*'u'*"
    }
}

Describe 'Get-AlignmentCoverage' {
    It 'equals samtools coverage on <_> reads, from a file or from alignments' -ForEach 'DNA', 'cs' {
        $bam = New-ForeignBam $_
        $expected = (samtools coverage -H $bam) -split "`t"
        foreach ($row in (Get-AlignmentCoverage $bam), (Get-Item $bam | Get-AlignmentCoverage), (Import-Alignment $bam | Sort-Object ReadName | Get-AlignmentCoverage)) {
            $row.TargetName, $row.TargetEnd, $row.ReadCount, $row.CoveredBases, $row.MeanDepth.ToString('g6', [cultureinfo]::InvariantCulture) | Should -Be $expected[0, 2, 3, 4, 6]
        }

        (Get-AlignmentCoverage $bam, $bam).MeanDepth | Should -Be (2 * $row.MeanDepth)
    }

    It 'gives every contig, and regions in the order given' {
        $sam = Set-Table b.sam '@HD VN:1.6 SO:coordinate', '@SQ SN:a LN:5', '@SQ SN:b LN:25', '@SQ SN:c LN:5', 'r 0 b 6 9 5M5N5M * 0 0 * *'
        "$(Get-AlignmentCoverage $sam -WindowSize 10)" | Should -Be 'a:0-5 0x b:0-10 0.5x b:10-20 0.5x b:20-25 0x c:0-5 0x'
        "$(Get-AlignmentCoverage $sam -Region b:16-99, a, b:6-7)" | Should -Be 'b:15-25 0.5x a:0-5 0x b:5-7 1x'
        (Get-AlignmentCoverage $sam -Region b -MinimumMappingQuality 10).ReadCount | Should -Be 0
        { Get-AlignmentCoverage $sam -Region b:26 } | Should -Throw '*only 25 bases*'
        { Import-Alignment $sam | Get-AlignmentCoverage -Region d } | Should -Throw "*no contig 'd'*"
        { 42 | Get-AlignmentCoverage } | Should -Throw -ErrorId 'UnusableInput*'
    }

    It 'gives the windows of a sorted file as it passes them, and refuses one that only claims to be sorted' {
        $sam = Set-Table c.sam '@HD VN:1.6 SO:coordinate', '@SQ SN:a LN:2000000000', 'r 0 a 9 9 5M * 0 0 * *', 's 0 a 1 9 5M * 0 0 * *'
        Get-AlignmentCoverage $sam -WindowSize 1 | Select-Object -First 8 | Should -HaveCount 8
        { Get-AlignmentCoverage $sam } | Should -Throw '*record 2*sorted*'
    }
}

Describe 'Get-AlignmentDifference' {
    It 'adds up to the edit distance, and is the same from the index, MD, cs or a reference' {
        $reads = Import-Sequence $ExampleReads | Sort-Object Length | Select-Object -First 8
        $alignments = $reads | Invoke-ReadMap $ExampleReference -Preset map-pb
        $alignments.ForEach{ ($_ | Get-AlignmentDifference | Measure-Object Length -Sum).Sum } | Should -Be $alignments.EditDistance
        [string] $expected = $alignments | Get-AlignmentDifference | ConvertTo-Csv
        foreach ($tag in @{ MD = $true }, @{ CS = $true }, @{}) {
            $null = $reads | Invoke-ReadMap $ExampleReference -Preset map-pb @tag -OutFile "$TestDrive/own.sam"
            $reference = $tag.Count ? @{} : @{ Reference = $ExampleReference }
            [string] (Import-Alignment "$TestDrive/own.sam" | Get-AlignmentDifference @reference | ConvertTo-Csv) | Should -BeExactly $expected
        }
    }

    It 'finds the annotated introns with <_>' -ForEach 'cs', 'MD' {
        $records = Import-Alignment (New-ForeignBam $_)
        $differences = $records | Get-AlignmentDifference -Reference "$Spliced-genome.fa.gz"
        ($differences | Where-Object Kind -NE Intron | Measure-Object Length -Sum).Sum | Should -Be ($records | Measure-Object EditDistance -Sum).Sum
        $differences.Where{ $_.Kind -eq 'Intron' -and $_.TargetStart -in 1720, 28700 }.ForEach{ "$($_.TargetEnd) $($_.TargetBases)" } | Sort-Object -Unique |
            Should -Be '2620 GT..AG', '32900 CT..AC', '4550 GT..AG'
        $records.Where{ $_.TargetEnd -lt 6000 }.ForEach{ $_.TranscriptStrand -eq $_.Strand } | Should -Not -Contain $false
    }

    It 'counts the reads of an allele, and says what it left out' {
        $sam = Set-Table d.sam '@SQ SN:t LN:99', 'a 0 t 1 9 4M * 0 0 ACTT * MD:Z:2G1', 'b 16 t 2 9 3M * 0 0 CTA * MD:Z:1G0T0', 'c 256 t 1 9 4M * 0 0 * *', 'd 4 * 0 0 * * 0 0 A *'
        $groups = Import-Alignment $sam | Get-AlignmentDifference -Region t:3-3 -WarningVariable said -WarningAction SilentlyContinue | Group-Object TargetStart, ReadBases
        $groups.ForEach{ "$($_.Count) $($_.Name)" } | Should -Be '2 2, T'
        $said | Should -BeLike 'Secondary*: 1.'

        $view = Import-Alignment $sam | Show-Alignment -Region t:2-4 -WarningAction SilentlyContinue
        ($view.Text -split '\r?\n')[-3..-1] | Should -BeExactly 'Target CGT', '   a + .T.', '   b - .TA'
        Import-Alignment $sam | Show-Alignment -Region t:50 -WarningVariable said -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $said | Should -BeLike '*no alignment to show*'
    }
}

Describe 'BED output' {
    It 'gives an annotation of the genes that the reads came from' {
        $records = Import-Alignment (New-ForeignBam cs) | Where-Object TargetEnd -LT 14000
        $records | Export-Alignment "$TestDrive/reads.bed"
        Import-Csv "$TestDrive/reads.bed" -Delimiter "`t" -Header (1..12) | ForEach-Object { "$($_.6) $($_.10)" } | Sort-Object -Unique | Should -Be '- 5', '+ 3', '+ 4'
        Merge-Alignment (New-ForeignBam cs) -OutFile "$TestDrive/all.bed.gz"
        New-SimulatedRead "$Spliced-genome.fa.gz" -Annotation "$TestDrive/all.bed.gz" -Count 5 | ForEach-Object Comment | Should -BeLike 'read*!chrS!*'
    }

    It 'comes straight from the mapper, and is not read back' {
        $run = Invoke-ReadMap $ExampleReference $ExampleReads -OutFile "$TestDrive/dna.bed"
        Get-Content $run.Path | Should -HaveCount ($run.MappedCount + $run.SupplementaryCount + $run.SecondaryCount)
        { Import-Alignment (Set-Table e.sam '@SQ SN:t LN:9') -Format Bed } | Should -Throw '*only written*'
    }
}

Describe 'Piped folders' {
    It 'do not break <_>' -ForEach @(
        { ($input | Get-AlignmentCoverage).ReadCount }
        { ($input | Measure-ReadMap).ReadCount }
        { $input | Export-SyncmerReport TestDrive:/tree.html; [regex]::Count((Get-Content TestDrive:/tree.html -Raw), '<dt>Reads</dt><dd>1<') }
    ) {
        $null = New-Item -ItemType Directory "$TestDrive/tree/inner" -Force
        $null = Set-Table tree/inner/a.paf 'a 10 0 10 + t 9000 0 10 10 10 60'
        Get-ChildItem "$TestDrive/tree" -Recurse | & $_ | Should -Be 1
    }
}

Describe 'A preset as a scheme' {
    It 'stands for the scheme of <_>' -ForEach 'map-ont', 'MAP-HIFI' {
        $index = New-SyncmerIndex $ExampleReference -Preset $_
        [string] $bases = (Import-Sequence $ExampleReference).Sequence.Substring(0, 500)
        (Get-Syncmer $bases $_).Start | Should -Be (Get-Syncmer $bases $index.Scheme).Start
        (Measure-SyncmerScheme $_, 'open k=15 s=10')[0].Scheme | Should -Be "$($index.Scheme)"
        ($_ | Measure-SyncmerScheme).Scheme | Should -Be (Measure-SyncmerScheme -Preset $_).Scheme
        $index.Dispose()
    }
}
