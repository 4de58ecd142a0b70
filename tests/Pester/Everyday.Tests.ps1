BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Vendors = "$PSScriptRoot/data/vendors"
    $Region = 'ecoli-slice:50,001-50,040'
    $Fasta, $Syx, $Bam = "$TestDrive/ref.fa", "$TestDrive/ref.syx", "$TestDrive/mapped.bam"
    Import-Sequence $ExampleReference | Export-Sequence $Fasta
    (New-SyncmerIndex $Fasta -Preset map-pb -OutFile $Syx).Dispose()
    $Run = Invoke-ReadMap $Syx $ExampleReads -OutFile $Bam -Sort
    Copy-Item $Fasta "$TestDrive/indexed.fa"
    Set-Content "$TestDrive/indexed.fa.fai" "ecoli-slice`t100000`t$((Get-Content $Fasta -First 1).Length + 1)`t80`t81"
}

Describe '<_>' -ForEach 'Show-Alignment', 'Get-AlignmentDifference', 'Get-AlignmentPileup' {
    BeforeAll {
        $Command = $_
        $Records = Import-Alignment $Bam -Region $Region
        $Expected = "$(& $Command -InputObject $Records -Reference $Fasta -Region $Region)"
    }

    It 'takes a file first, however its path is made' {
        $Expected.Length | Should -BeGreaterThan 200
        foreach ($path in $Bam, (Join-Path $TestDrive mapped.bam), (Get-Item $Bam), (Resolve-Path $Bam), "$TestDrive/*.bam") {
            "$(& $Command $path -Reference $Syx -Region $Region)" | Should -BeExactly $Expected
        }

        "$(& $Command $Bam "$TestDrive/indexed.fa" -Region $Region)" | Should -BeExactly $Expected
        "$(& $Command -LiteralPath $Bam -Reference $Fasta -Region $Region)" | Should -BeExactly $Expected
        "$($Run | & $Command -Reference $Fasta -Region $Region)" | Should -BeExactly $Expected
    }

    It 'takes the reference first when alignments are piped in' {
        $index = Import-SyncmerIndex $Syx
        foreach ($reference in $Fasta, (Get-Item $Fasta), (Join-Path $TestDrive ref.syx), $index) {
            "$($Records | & $Command $reference -Region $Region)" | Should -BeExactly $Expected
            "$(& $Command $reference -InputObject $Records -Region $Region)" | Should -BeExactly $Expected
        }

        $index.Dispose()
    }

    It 'says what is missing or mixed up' {
        foreach ($path in $Bam, (Join-Path $TestDrive mapped.bam), (Get-Item $Bam)) {
            { & $Command $path -Region $Region } | Should -Throw '*Give the reference with -Reference*'
        }

        { & $Command $Fasta $Bam -Region $Region } | Should -Throw '*holds alignments, and is given as the reference*'
        { $Records | & $Command $Bam $Fasta } | Should -Throw '*not both*'
        { & $Command $Bam $Fasta -Region chr1 } | Should -Throw "*no contig 'chr1'*"
    }
}

Describe 'A region' {
    It 'completes in <_>' -ForEach @(
        'Show-Alignment {0}/mapped.bam', 'Get-AlignmentPileup -Path {0}/mapped.bam', 'Import-Alignment {0}/mapped.bam'
        'Get-AlignmentCoverage {0}/mapped.bam', '$a | Get-AlignmentDifference -Reference {0}/ref.syx', 'Import-Sequence {0}/indexed.fa'
    ) {
        [string] $line = "$($_ -f 'TestDrive:') -Region ec"
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be ecoli-slice
    }

    It 'is cut from <_>' -ForEach 'ref.fa', 'indexed.fa', 'ref.syx' {
        $said, $part = @(Import-Sequence "$TestDrive/$_" -Region $Region -Verbose 4>&1)[0, -1]
        "$part $($part.Sequence)" | Should -BeExactly "ecoli-slice:50001-50040 $((Import-Sequence $Syx).Sequence.Substring(50000, 40))"
        "$said" -like '*with the index*' | Should -Be ($_ -eq 'indexed.fa')
    }

    It 'without reads gives a warning in place of a pileup' {
        Get-AlignmentPileup $Bam $Fasta -Region ecoli-slice:200k -WarningVariable said -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $said | Should -BeLike '*no alignment to count in the region*'
    }

    It 'is not cut from alignments' {
        { Import-Sequence $Bam -Region $Region } | Should -Throw '*Import-Alignment -Region*'
    }
}

Describe 'Unaligned BAM' {
    It 'keeps the tags and read groups of <_> through mapping' -ForEach 'ont.sam', 'hifi-kinetics.sam' {
        Assert-Tool samtools
        Invoke-ReadMap "$Vendors/ref.fa" "$Vendors/$_" | Export-Sequence "$TestDrive/out.ubam"

        # MAPQ and TS describe a placement, and not the read.
        (samtools view "$TestDrive/out.ubam") -replace '(?<=\t\*\t0)\t\d+' |
            Should -BeExactly ((samtools view "$Vendors/$_") -replace '(?<=\t\*\t0)\t\d+|\tTS:A:.')
        (samtools view -H "$TestDrive/out.ubam") -like '@RG*' | Should -BeExactly ((Get-Content "$Vendors/$_") -like '@RG*')
    }

    It 'turns a comment into tags' {
        [Syncmers.SequenceRecord]::new('r', 'ACGC', '1234', "from Zoë`tMM:Z:C+m,1;`tNM:i:3`tML:B:C,200") | Export-Sequence "$TestDrive/one.ubam"
        Import-Alignment "$TestDrive/one.ubam" | ConvertTo-Sam -NoHeader |
            Should -BeExactly "r`t4`t*`t0`t0`t*`t*`t0`t0`tACGC`t1234`tMM:Z:C+m,1;`tML:B:C,200`tCO:Z:from Zo%C3%AB"
        { Import-Sequence "$TestDrive/one.ubam" | Export-Sequence "$TestDrive/one.ubam" } | Should -Throw '*also the input*'
    }
}

Describe 'AlignedFraction' {
    It 'keeps a read with one short hit, and drops a read that maps in parts, with <_>' -ForEach 'alignment', 'chains' {
        [string] $bases = (Import-Sequence $Fasta).Sequence
        [string] $foreign = (Import-Sequence "$Root/examples/data/spliced-genome.fa.gz").Sequence
        $reads = [Syncmers.SequenceRecord]::new('guest', $foreign.Substring(0, 9000) + $bases.Substring(0, 1000)),
            [Syncmers.SequenceRecord]::new('split', -join (80000, 40000, 5000).ForEach{ $bases.Substring($_, 3000) })
        $records = $reads | Invoke-ReadMap $Syx -NoAlign:($_ -eq 'chains')
        $records.Where{ $_.ReadCoverage -lt 0.5 } | Should -HaveCount 4
        ($records | Where-Object AlignedFraction -LT 0.5).ReadName | Should -Be guest
    }
}

Describe 'Measure-Sequence' {
    BeforeAll {
        $null = New-Item -ItemType Directory "$TestDrive/run/barcode01", "$TestDrive/run/barcode02"
        $Reads = Import-Sequence $ExampleReads
        $Reads[0..9] | Export-Sequence "$TestDrive/run/barcode01/a.fq.gz"
        $Reads[10..29] | Export-Sequence "$TestDrive/run/barcode01/b.fq"
        $Reads[30..69] | Export-Sequence "$TestDrive/run/barcode02/c.fq"
    }

    It 'gives the same totals for files, folders, records and alignments' {
        $lengths = $Reads | Measure-Object Length -Sum -Maximum
        foreach ($total in (Measure-Sequence $ExampleReads), (Measure-Sequence "$TestDrive/run/*"), ($Reads | Measure-Sequence),
            (Get-ChildItem "$TestDrive/run" | Measure-Sequence), (Import-Alignment $Bam | Measure-Sequence), (Measure-Sequence $Bam)) {
            $total.Count, $total.BaseCount, $total.MaxLength, $total.N50 | Should -Be 70, $lengths.Sum, $lengths.Maximum, $Run.N50
        }
    }

    It 'gives a row for each folder, and refuses what is no sequence' {
        (Measure-Sequence "$TestDrive/run/*" -PerFile).ForEach{ "$(Split-Path $_.Path -Leaf) $($_.Count)" } | Should -Be 'barcode01 30', 'barcode02 40'
        { Export-SyncmerReport "$TestDrive/run/*" -OutFile "$TestDrive/run/barcode02/c.fq" } | Should -Throw '*also the input*'
        { 42 | Measure-Sequence } | Should -Throw -ErrorId 'UnusableInput*'
    }
}

Describe 'Get-GeneCount' {
    BeforeAll {
        $Spliced = "$Root/examples/data/spliced"
        $Genes = "$TestDrive/genes.gtf"
        $gzip = [IO.Compression.GZipStream]::new([IO.MemoryStream]::new([IO.File]::ReadAllBytes("$Spliced-genes.gtf.gz")), [IO.Compression.CompressionMode]::Decompress)
        Set-Content $Genes ([IO.StreamReader]::new($gzip).ReadToEnd()) -NoNewline
        $Rna = Invoke-ReadMap "$Spliced-genome.fa.gz" "$Spliced-reads.fq.gz" -Preset splice -Junction $Genes -OutFile "$TestDrive/rna.bam"
    }

    It 'gives the true transcripts of simulated reads, from a file or from alignments' {
        [string[]] $truth = (Import-Sequence "$Spliced-reads.fq.gz" | Group-Object Comment).ForEach{ "$($_.Name) $($_.Count)" }
        foreach ($given in $Rna, (Import-Alignment $Rna.Path)) {
            ($given | Get-GeneCount -Annotation "$Spliced-genes.gtf.gz" -ByTranscript | Where-Object ReadCount | Sort-Object TranscriptId).ForEach{ "$_" } | Should -Be $truth
        }
    }

    It 'agrees with featureCounts where genes do not overlap' {
        Assert-Tool featureCounts
        featureCounts -L --primary -a $Genes -o "$TestDrive/counts.tsv" $Rna.Path 2>$null
        (Get-GeneCount $Rna.Path -Annotation $Genes | Where-Object Status -EQ Assigned).ForEach{ "$_" } |
            Should -Be ((Get-Content "$TestDrive/counts.tsv" | Select-Object -Skip 2) -replace '\t.*\t', ' ')
    }

    It 'adds files up or keeps them apart' {
        (Get-GeneCount $Rna.Path, $Rna.Path -Annotation $Genes | Measure-Object ReadCount -Sum).Sum | Should -Be 120
        $rows = Get-GeneCount $Rna.Path, $Rna.Path -Annotation $Genes -PerFile | Where-Object GeneId -EQ alpha
        $rows.Path | Should -Be $Rna.Path, $Rna.Path
        $rows[1].ReadCount | Should -Be $rows[0].ReadCount
    }

    It 'refuses what it cannot count' {
        { Get-GeneCount $Bam -Annotation $Genes } | Should -Throw -ErrorId 'WrongAnnotation*'
        { Get-GeneCount $Rna.Path, $Bam -Annotation $Genes } | Should -Throw -ErrorId 'WrongReference*'
        { Import-Alignment $Rna.Path | Export-Alignment "$TestDrive/rna.paf" -PassThru | Get-GeneCount -Annotation $Genes } | Should -Throw '*SAM or BAM*'
        { Invoke-ReadMap "$Spliced-genome.fa.gz" "$Spliced-reads.fq.gz" -NoAlign | Get-GeneCount -Annotation $Genes } | Should -Throw '*-NoAlign*'
    }
}
