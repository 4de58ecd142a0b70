BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Genome = (Import-Sequence $ExampleReference).Sequence
    $Clr = Import-Sequence $ExampleReads
    $Spliced = "$Root/examples/data/spliced-genome.fa.gz", "$Root/examples/data/spliced-reads.fq.gz"

    function Get-Warning([object[]] $Reads, [object] $Reference = $ExampleReference, [hashtable] $With = @{}) {
        $null = $Reads | Invoke-ReadMap $Reference @With -WarningVariable said -WarningAction SilentlyContinue
        , @($said | ForEach-Object Message)
    }

    # Pieces of the genome, each named by a format that gets its number.
    function New-Piece([string] $Name, [int] $Length, [int] $Count = 30, [scriptblock] $Change = { $_ }) {
        foreach ($number in 1..$Count) {
            [string] $bases = $Genome.Substring((1009 * $number) % 40000, $Length) | ForEach-Object $Change
            [Syncmers.SequenceRecord]::new($Name -f $number, $bases, 'I' * $bases.Length)
        }
    }

    $Uuid = '{0:x8}-1111-4222-8333-444455556666'
}

Describe 'Data that do not fit' {
    It 'draw one warning: <Case>' -ForEach @(
        @{ Case = 'CLR under map-hifi'; Said = '*like PacBio CLR reads*map-hifi. Use -Preset map-pb.'; Run = { Get-Warning $Clr -With @{ Preset = 'map-hifi' } } }
        @{ Case = 'CLR under asm5, as chains'; Said = '*map-pb.'; Run = { Get-Warning $Clr -With @{ Preset = 'asm5'; NoAlign = $true } } }
        @{ Case = 'CLR known only by its gaps'; Said = '*nanopore or PacBio CLR*'
            Run = { Get-Warning $Clr.ForEach({ [Syncmers.SequenceRecord]::new('r', $_.Sequence) }) -With @{ Preset = 'asm20' } }
        }
        @{ Case = 'CLR known only by its qualities'; Said = '*nanopore or PacBio CLR*'
            Run = { Get-Warning $Clr.ForEach({ [Syncmers.SequenceRecord]::new('r', $_.Sequence, $_.Quality) }) -With @{ Preset = 'asm5' } }
        }
        @{ Case = 'nanopore under map-hifi'; Said = '*like nanopore reads*-Preset map-ont*'
            Run = { Get-Warning (New-Piece $Uuid 2000 -Change { $_ -replace '(.{80}).', '$1' }) -With @{ Preset = 'map-hifi' } }
        }
        @{ Case = 'cDNA'; Said = '*spliced*-Preset splice*'; Run = { Get-Warning $Spliced[1] $Spliced[0] } }
        @{ Case = 'cDNA, as chains'; Said = '*spliced*'; Run = { Get-Warning $Spliced[1] $Spliced[0] @{ NoAlign = $true } } }
        @{ Case = 'mates, more than are looked at'; Said = '*short paired reads*'; Run = { Get-Warning (New-Piece 'p{0}/1' 150 4500) -With @{ OutFile = 'TestDrive:/mates.sam' } } }
        @{ Case = 'Illumina reads'; Said = '*short paired reads*'; Run = { Get-Warning (New-Piece 'A1:8:FC:1:1101:{0}:1000' 250) } }
        @{ Case = 'FASTQ as the reference'; Said = "*pacbio-reads.fq.gz' is not FASTA*comes first*"; Run = { Get-Warning $Clr $ExampleReads @{ Preset = 'map-hifi' } } }
        @{ Case = 'reads in FASTA as the reference'; Said = '*looks like reads: its 70 sequences*'
            Run = { $Clr | Export-Sequence TestDrive:/heap.fa; Get-Warning $ExampleReference TestDrive:/heap.fa }
        }
        @{ Case = 'FASTQ indexed twice'; Said = '*is not FASTA*'
            Run = { 'open k=15 s=9', 'open k=17 s=9' | New-SyncmerIndex -Path $ExampleReads 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } }
        }
    ) {
        [string[]] $warnings = & $Run
        $warnings | Should -HaveCount 1
        $warnings | Should -BeLike $Said
    }

    It 'leave no file under -WarningAction Stop' {
        { Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-hifi -OutFile TestDrive:/stopped.sam -WarningAction Stop 3>$null } | Should -Throw '*CLR*'
        'TestDrive:/stopped.sam' | Should -Not -Exist
    }
}

Describe 'Data that fit' {
    It 'draw none: <Case>' -ForEach @(
        @{ Case = 'CLR under map-pb'; Run = { Get-Warning $Clr -With @{ Preset = 'map-pb' } } }
        @{ Case = 'CLR from another genome'; Run = { Get-Warning $Clr $Spliced[0] @{ Preset = 'map-pb' } } }
        @{ Case = 'HiFi at 99%'; Run = { Get-Warning (New-SimulatedRead $ExampleReference -ErrorProfile HiFi -Accuracy 0.99 -Count 40) -With @{ Preset = 'map-hifi' } } }
        @{ Case = 'HiFi from another genome'; Run = { Get-Warning (New-Piece 'm1_2/{0}/ccs' 5000) $Spliced[0] @{ Preset = 'map-hifi' } } }
        @{ Case = 'corrected nanopore reads'; Run = { Get-Warning (New-Piece $Uuid 2000) -With @{ Preset = 'map-hifi' } } }
        @{ Case = "a relative's contigs"; Run = { Get-Warning (New-Piece 'contig{0}' 5000 -Change { $_ -replace 'GCA', 'GCC' -replace 'TTC', 'TTT' -replace '(.{200}).', '$1' }) -With @{ Preset = 'asm20' } } }
        @{ Case = 'short nanopore reads'; Run = { Get-Warning (New-Piece $Uuid 170) } }
        @{ Case = 'probes'; Run = { Get-Warning (New-Piece 'probe{0}' 120) } }
        @{ Case = 'reads with deletions'; Run = { Get-Warning (New-Piece 'r{0}' 4000 -Change { $_.Remove(2000, 300) }) } }
        @{ Case = 'an amplicon that has lost GT to AG'; Run = { Get-Warning (1..30).ForEach({ [Syncmers.SequenceRecord]::new("a$_", $Genome.Substring(0, 4000) -replace '(?<=^.{1500,1600})GT.{300,}?AG') }) } }
        @{ Case = 'chains across one long deletion'; Run = { Get-Warning (1..30).ForEach({ [Syncmers.SequenceRecord]::new("a$_", $Genome.Substring(100 * $_, 4000 - 100 * $_) + $Genome.Substring(12000, 3000)) }) -With @{ NoAlign = $true } } }
        @{ Case = 'many genes as the reference'; Run = { New-Piece 'gene{0}' 1000 | Export-Sequence TestDrive:/genes.fa; Get-Warning $Clr TestDrive:/genes.fa } }
    ) {
        & $Run | Should -BeNullOrEmpty
    }
}
