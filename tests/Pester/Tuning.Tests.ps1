BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Genome = (Import-Sequence $ExampleReference).Sequence
    $Index = New-SyncmerIndex $ExampleReference

    # Turns A to C, C to G, G to T and T to A at these places.
    function Edit-Base([string] $Bases, [int[]] $Place) {
        [char[]] $letters = $Bases
        $Place | ForEach-Object { $letters[$_] = 'CGTA'['ACGT'.IndexOf($letters[$_])] }
        [string]::new($letters)
    }

    function Get-Record([string] $Name) {
        Get-Content "TestDrive:/$Name" | Where-Object { $_[0] -ne '@' } | ForEach-Object { , $_.Split("`t") }
    }

    $Unit = $Genome.Substring(1000, 2000)
    $Copies = [Syncmers.SequenceRecord]::new('exact', $Unit), [Syncmers.SequenceRecord]::new('near', (Edit-Base $Unit (1..20).ForEach({ 90 * $_ }))) | New-SyncmerIndex
}

Describe 'Scores and thresholds' {
    It 'give a mismatch, a short gap and a long gap the score <Score> with <Set.Keys>' -ForEach @(
        @{ Set = @{}; Score = 2 * 2999 - 4 - 10 - 124 }
        @{ Set = @{ MatchScore = 3; MismatchPenalty = 7 }; Score = 3 * 2999 - 7 - 10 - 124 }
        @{ Set = @{ GapOpenPenalty = 5, 56; GapExtendPenalty = 4, 1 }; Score = 2 * 2999 - 4 - 17 - 156 }
        @{ Set = @{ GapOpenPenalty = 6; GapExtendPenalty = 2 }; Score = 2 * 2999 - 4 - 12 - 206 }
    ) {
        $read = Edit-Base ($Genome.Substring(0, 1000) + $Genome.Substring(1003, 1000) + $Genome.Substring(2103, 1000)) 500
        (Invoke-ReadMap $Index -Sequence $read @Set).Score | Should -Be $Score
    }

    It 'are refused with their limit before the reference is read: <Message>' -ForEach @(
        @{ Set = @{ MatchScore = 17 }; Message = 'match score is 17*1 to 16' }
        @{ Set = @{ MismatchPenalty = 0 }; Message = 'mismatch penalty is 0*1 to 100' }
        @{ Set = @{ GapOpenPenalty = 24, 4 }; Message = 'second gap open penalty is 4*24 to 500' }
        @{ Set = @{ GapExtendPenalty = 11 }; Message = 'gap extend penalty is 11*1 to 10' }
        @{ Set = @{ ZDrop = 23 }; Message = 'z-drop is 23*at least 24' }
        @{ Set = @{ SecondaryRatio = 1.5 }; Message = 'maximum allowed range of 1' }
        @{ Set = @{ ZDrop = 100; NoAlign = $true }; Message = '-ZDrop needs the alignment' }
    ) {
        Set-Content TestDrive:/damaged.fa 'no sequence'
        { Invoke-ReadMap TestDrive:/damaged.fa $ExampleReads @Set } | Should -Throw "*$Message*"
    }

    It 'drop what scores under -MinimumScore' {
        $read = $Genome.Substring(5000, 300)
        (Invoke-ReadMap $Index -Sequence $read -MinimumScore 600).Kind | Should -Be Primary
        (Invoke-ReadMap $Index -Sequence $read -MinimumScore 0).MappingQuality | Should -Be 60
        (Invoke-ReadMap $Index -Sequence $read -MinimumScore 601).UnmappedReason | Should -Be LowScore
    }

    It 'cut at foreign bases unless -ZDrop allows them' {
        $read = Edit-Base $Genome.Substring(0, 5000) (2000..2599)
        Invoke-ReadMap $Index -Sequence $read -ZDrop 100 | Should -HaveCount 2
        Invoke-ReadMap $Index -Sequence $read -ZDrop 10000 | Should -HaveCount 1
    }

    It 'cross a deletion of up to -MaxGapLength' {
        $read = $Genome.Substring(0, 3000) + $Genome.Substring(5000, 3000)
        Invoke-ReadMap $Index -Sequence $read -MaxGapLength 2500 | Should -HaveCount 1
        Invoke-ReadMap $Index -Sequence $read -MaxGapLength 1500 | Should -HaveCount 2
    }

    It 'report a second place within -SecondaryRatio' {
        (Invoke-ReadMap $Copies -Sequence $Unit -SecondaryRatio 0.9).TargetName | Should -Be exact, near
        (Invoke-ReadMap $Copies -Sequence $Unit -SecondaryRatio 0.99).TargetName | Should -Be exact
    }

    It 'align the poor ends too with -EndToEnd' {
        $read = Edit-Base $Genome.Substring(5000, 600) (0..9 + 590..599)
        (Invoke-ReadMap $Index -Sequence $read).ReadCoverage | Should -BeLessThan 1
        (Invoke-ReadMap $Index -Sequence $read -EndToEnd).ReadCoverage | Should -Be 1
    }

    It 'set the count of a frequent seed by -FrequentFraction' {
        $repeats = [Syncmers.SequenceRecord]::new('repeats', $Genome.Substring(0, 20000) + $Genome.Substring(30000, 200) * 40)
        ($repeats | New-SyncmerIndex -FrequentFraction 0).MaxOccurrence | Should -Be 40
        ($repeats | New-SyncmerIndex -FrequentFraction 0.1).MaxOccurrence | Should -Be 10
        { $repeats | New-SyncmerIndex -FrequentFraction 0.1 -MaxOccurrence 5 } | Should -Throw -ErrorId 'ConflictingParameters*'
    }
}

Describe 'The shape of records' {
    It 'spells the read and the reference on both strands with -LongCS' {
        $records = Invoke-ReadMap $Index $ExampleReads -LongCS | Where-Object Kind -EQ Primary
        $records.Strand | Sort-Object -Unique | Should -HaveCount 2
        foreach ($record in $records) {
            $tag = $record.GetTag('cs')
            $tag -replace '\+[a-z]+|(?<=\*.).|[-=*]' | Should -Be $Genome.Substring($record.TargetStart, $record.TargetEnd - $record.TargetStart)
            ($tag -replace '-[a-z]+|\*.|[+=]').Length | Should -Be ($record.ReadEnd - $record.ReadStart)
        }
    }

    It 'lacks the bases of secondary records, qualities and unmapped reads on request, with -Sort:<_>' -ForEach $false, $true {
        $reads = [Syncmers.SequenceRecord]::new('twice', "NNNNN$Unit", 'I' * 2005), [Syncmers.SequenceRecord]::new('nowhere', 'ACGT', 'IIII')
        $summary = $reads | Invoke-ReadMap $Copies -OutFile TestDrive:/lean.sam -NoSecondarySequence -NoQuality -ExcludeUnmapped -Sort:$_
        Get-Record lean.sam | ForEach-Object { "$($_[1, 5, 9, 10])" } | Should -BeExactly "0 5S2000M NNNNN$Unit *", '256 5S2000M * *'
        $summary.UnmappedCount | Should -Be 1
    }

    It 'has the tags of a comment in PAF with -CopyComment' {
        Set-Content TestDrive:/tagged.fa ">r BC:Z:ACGT`tfree text`ttp:Z:mine`n$Unit`n>unmapped BC:Z:TT`nACGT"
        $null = Invoke-ReadMap $Index TestDrive:/tagged.fa -CopyComment -OutFile TestDrive:/tagged.paf
        Get-Content TestDrive:/tagged.paf -Raw | Should -MatchExactly '^r\t.*\tcg:Z:2000M\tBC:Z:ACGT\n$'
    }

    It 'has a very long CIGAR in the CG tag with -MoveLongCigar' {
        $random = [random]::new(1)
        $long = [string]::new($random.GetItems[char]([char[]] 'ACGT', 1400000))
        $reference = [Syncmers.SequenceRecord]::new('long', $long) | New-SyncmerIndex
        $read = $long -replace '(.{39}).', '$1'
        $null = Invoke-ReadMap $reference -Sequence $read -OutFile TestDrive:/moved.sam -MoveLongCigar
        $fields = Get-Record moved.sam
        $fields[5] | Should -Match "^$($read.Length)S\d+N$"
        $fields[-1].Substring(0, 7) | Should -BeExactly 'CG:B:I,'
        (Import-Alignment TestDrive:/moved.sam).Cigar -ceq (Invoke-ReadMap $reference -Sequence $read).Cigar | Should -BeTrue
    }
}

Describe 'The parameters that stand for options of the command' -Skip:$IsWindows {
    BeforeAll {
        $Spliced = "$Root/examples/data/spliced-genome.fa.gz", "$Root/examples/data/spliced-reads.fq.gz"
        $Dna = "$TestDrive/contigs.fa", "$TestDrive/contigs.fa"
        [string[]] $contigs = $Genome.Substring(0, 9000), ((Edit-Base $Genome.Substring(5000, 6000) 1, 700) + 'N' +
            $Genome.Substring(11001, 2000) + $Genome.Substring(13400, 3000)), $Genome.Substring(8000, 9000), $Unit.Substring(0, 300)
        Set-Content $Dna[0] (0..3 | ForEach-Object { ">c$_`n$($contigs[$_])" })
    }

    It 'give the records of <Options>' -ForEach @(
        @{ Options = '-DP --dual=no'; Set = @{ SkipSelf = $true; AllChains = $true; OncePerPair = $true } }
        @{ Options = '-P -m 500'; Set = @{ AllChains = $true; MinimumChainScore = 500 } }
        @{ Options = '-P -n 100'; Set = @{ AllChains = $true; MinimumSeedCount = 100 } }
        @{ Options = '--rev-only'; Set = @{ Strand = 'reverse' } }
        @{ Options = '-D -r 100,200 -g 20k'; Set = @{ SkipSelf = $true; MaxIndelLength = 200 } }
        @{ Options = '-P --score-N 3 --end-bonus 20'; Set = @{ AllChains = $true; UnknownBasePenalty = 3; EndBonus = 20 } }
        @{ Options = '-P -U 1,1'; Set = @{ AllChains = $true; MinimumOccurrence = 1; MaxOccurrence = 1 } }
        @{ Options = '-p 0.01 -M 1'; Set = @{ SecondaryRatio = 0.01; SecondaryOverlap = 1 } }
        @{ Options = '--splice'; Set = @{ Splice = $true; IgnoreSpliceSites = $true } }
        @{ Options = '-ub -C 0'; Set = @{ Splice = $true; NonCanonicalPenalty = 0 } }
    ) {
        [string[]] $files = $Set.Splice ? $Spliced : $Dna
        [string] $actual = Invoke-ReadMap $files[0] $files[1] @Set | ConvertTo-Paf
        $actual | Should -BeExactly "$(& "$Root/scripts/syncmers" -c -v0 (-split $Options) $files)"
        $actual | Should -Not -Be "$(Invoke-ReadMap $files[0] $files[1] | ConvertTo-Paf)"
    }
}
