BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Genome, $Genes, $Reads = 'genome.fa', 'genes.gtf', 'reads.fq' | ForEach-Object { "$Root/examples/data/spliced-$_.gz" }
    Push-Location $TestDrive

    function Get-Intron([Parameter(ValueFromPipeline)] $Alignment) {
        end { $input | Get-AlignmentDifference -Reference $Genome | Where-Object Kind -EQ Intron | ForEach-Object { "$($_.TargetStart)-$($_.TargetEnd)" } }
    }

    # Flawless transcripts give the annotation's introns.
    New-SimulatedRead $Genome -Annotation $Genes -Count 100 -Accuracy 1 | Export-Sequence flawless.fa
    $Known = Invoke-ReadMap $Genome flawless.fa -Preset splice:hq | Get-Intron | Sort-Object -Unique
}

AfterAll { Pop-Location }

Describe 'RNA reads' {
    It 'cross the annotated introns and no others, without a warning' {
        $found = Invoke-ReadMap $Genome $Reads -Preset splice -WarningVariable said | Get-Intron
        $said | Should -BeNullOrEmpty
        $found.Count | Should -BeGreaterThan 100
        $found | Sort-Object -Unique | Should -Be $Known
    }

    It 'give BED12 that serves as -Junction' {
        $null = Invoke-ReadMap $Genome flawless.fa -Preset splice -OutFile genes.bed
        $fromBed = Invoke-ReadMap $Genome $Reads -Preset splice -Junction genes.bed | ConvertTo-Sam -NoHeader
        $fromBed | Should -Be (Invoke-ReadMap $Genome $Reads -Preset splice -Junction $Genes | ConvertTo-Sam -NoHeader)
    }

    It 'keep their annotation from a cmdlet further down' {
        $null = Invoke-ReadMap $Genome flawless.fa -Preset splice -OutFile known.bed
        $before = Get-Content known.bed
        { Invoke-ReadMap $Genome $Reads -Preset splice -Junction known.bed | Export-Alignment known.bed } | Should -Throw '*also the input*'
        { Invoke-ReadMap $Genome $Reads -Preset splice -Junction known.bed | Where-Object MAPQ -GT 60 | Export-Alignment known.bed } | Should -Throw '*also the input*'
        Get-Content known.bed | Should -Be $before
    }

    It 'read U as T' {
        $read = Import-Sequence flawless.fa | Select-Object -First 1
        (Invoke-ReadMap $Genome -Sequence $read.Sequence.Replace('T', 'U') -Preset splice).Cigar | Should -BeExactly ($read | Invoke-ReadMap $Genome -Preset splice).Cigar
    }

    It 'have the NM and MD that samtools works out' {
        Assert-Tool samtools
        Import-Sequence $Genome | Export-Sequence genome.fa
        $null = Invoke-ReadMap genome.fa $Reads -Preset splice -MD -OutFile rna.bam -Sort
        samtools calmd rna.bam genome.fa 2>said.txt | Select-String '\dN\d.*ts:A:[+-]' | Should -Not -BeNullOrEmpty
        Get-Content said.txt | Should -BeNullOrEmpty
    }

    It 'take the preset of their index, and obey the strand and the longest intron' {
        $index = New-SyncmerIndex $Genome -Preset splice
        (Invoke-ReadMap $index $Reads -TranscriptStrand Reverse).TranscriptStrand | Where-Object { $_ } | Sort-Object -Unique | Should -BeExactly '-'
        $lengths = (Invoke-ReadMap $index $Reads -MaxIntronLength 700 | Get-AlignmentDifference | Where-Object Kind -EQ Intron).Length
        $lengths.Count | Should -BeGreaterThan 0
        $lengths | Should -BeLessOrEqual 700
    }

    It 'are mapped by the launcher' -Skip:$IsWindows {
        $sam = & "$Root/scripts/syncmers" -ax splice:hq -uf -G 50k --junc-bed $Genes $Genome $Reads
        ($sam -match '\dN\d.*ts:A:\+').Count | Should -BeGreaterThan 10
    }

    It 'are refused <Case>' -ForEach @(
        @{ Case = 'an annotation under a DNA preset'; Said = '*-Junction needs -Preset splice*map-ont*'; Run = { Invoke-ReadMap $Genome $Reads -Junction $Genes } }
        @{ Case = 'an annotation of other contigs'; Said = '*chrS*'; Run = { Invoke-ReadMap $ExampleReference $Reads -Preset splice -Junction $Genes } }
        @{ Case = 'an output in place of the annotation'; Said = '*kept.bed*'; Run = { Set-Content kept.bed x; Invoke-ReadMap $Genome $Reads -Preset splice -Junction kept.bed -OutFile kept.bed } }
    ) {
        $Run | Should -Throw $Said
    }
}
