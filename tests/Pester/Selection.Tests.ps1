BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Bases = 'GATTACAGGCTTAACCGGTTTTAGCATCGATCGGATACCGTAGCTAGGCTAACGTTAGC'

    function ConvertTo-Flat([object] $Value) {
        [System.Management.Automation.PSSerializer]::Deserialize([System.Management.Automation.PSSerializer]::Serialize($Value))
    }

    function Get-Completion([string] $Line) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText
    }
}

Describe 'New-SyncmerScheme' {
    It 'makes <Text> from parameters' -ForEach @(
        @{ Text = 'syncmer k=15 s=5 at=3,9'; Arguments = @{ K = 15; S = 5; Position = 9, 3 } }
        @{ Text = 'open k=15 s=10 hpc downsample=2.5'; Arguments = @{ K = 15; S = 10; Hpc = $true; Downsample = 2.5 } }
        @{ Text = 'closed k=64 s=3 prefix=8 circular'; Arguments = @{ Kind = 'Closed'; K = 64; S = 3; Prefix = 8; Circular = $true } }
        @{ Text = 'minimizer k=15 w=10 order=lex strand=forward'; Arguments = @{ K = 15; W = 10; Order = 'lex'; Strand = 'forward' } }
        @{ Text = 'miniception k=15 w=10 k0=4'; Arguments = @{ K = 15; W = 10; K0 = 4 } }
        @{ Text = 'mincode k=15 c=5.5 window=50'; Arguments = @{ K = 15; C = 5.5; Window = 50 } }
        @{ Text = 'words k=17 set=rry,ryy'; Arguments = @{ K = 17; Word = 'rry', 'ryy' } }
        @{ Text = 'abn k=17 n=2'; Arguments = @{ K = 17; N = 2 } }
    ) {
        "$(New-SyncmerScheme @Arguments)" | Should -BeExactly "$(New-SyncmerScheme $Text)"
    }

    It 'changes the modifiers of another scheme' {
        "$('closed k=15 s=5 hpc window=9' | New-SyncmerScheme -Downsample 2 -Hpc:$false)" |
            Should -BeExactly 'closed k=15 s=5 at=1,11 downsample=2 window=9 order=hash strand=smer'
    }

    It 'names the allowed range' {
        { New-SyncmerScheme -K 15 -S 5 -Position 12 } | Should -Throw '*at must be from 1 to 11*' -ErrorId 'InvalidScheme,*'
        { New-SyncmerScheme 'closed k=15 s=15' } | Should -Throw '*s must be from 1 to 14*'
        { New-SyncmerScheme -K 15 } | Should -Throw '*add -S*'
    }
}

Describe 'A -Scheme parameter' {
    It 'takes an object, text, a flattened object and anything with a Scheme' {
        $scheme = New-SyncmerScheme 'closed k=9 s=4 hpc'
        $holder = [pscustomobject] @{ Scheme = $scheme }
        foreach ($value in $scheme, "$scheme", (ConvertTo-Flat $scheme), $holder, (ConvertTo-Flat $holder), @($holder)) {
            New-SyncmerScheme -Scheme $value | Should -Be $scheme
        }
        $holder | New-SyncmerScheme | Should -Be $scheme
    }

    It 'completes kinds and settings' {
        Get-Completion 'Get-Syncmer -Scheme clo' | Should -Be "'closed k=15 s=5'"
        Get-Completion "Get-Syncmer -Scheme 'closed k=21 s=9 strand=f" | Should -Be "'closed k=21 s=9 strand=forward'"
    }
}

Describe 'Get-Syncmer' {
    It 'gives the seeds of a worked example' {
        # The 2-mers are CC CA AG GT TG GT TT TT TA AC CG GG; only AG and AC are smallest in third place.
        $seeds = Get-Syncmer 'ccagtgtttacgg' 'open k=5 s=2 at=3 order=lex strand=forward'
        $seeds | ForEach-Object ToString | Should -Be 'sequence1:0-5(+) CCAGT', 'sequence1:7-12(+) TTACG'
    }

    It 'covers whole runs under hpc, and no N' {
        $seeds = Get-Syncmer 'TTGGGCCNACGG' 'mincode k=3 c=1 hpc'
        $seeds | ForEach-Object ToString | Should -Be 'sequence1:0-7(-) TGC', 'sequence1:8-12(+) ACG'
    }

    It 'takes k up to 64' {
        $seeds = @(Get-Syncmer ($Bases * 3) 'closed k=64 s=50')
        $seeds.Count | Should -BeGreaterThan 5
        $seeds.Kmer | Should -Be @($seeds | ForEach-Object { ($Bases * 3).Substring($_.Start, 64) })
    }

    It 'gives the same seeds for text, records and files' {
        $file = Join-Path $TestDrive 'odd [1].fa'
        Set-Content -LiteralPath $file ">sequence1`n$Bases"
        $record = [Syncmers.SequenceRecord]::new('sequence1', $Bases)
        $expected = "$(Get-Syncmer -Sequence $Bases)"
        $expected | Should -Not -BeNullOrEmpty
        "$($Bases | Get-Syncmer)" | Should -Be $expected
        "$($record | Get-Syncmer)" | Should -Be $expected
        "$(Get-Syncmer $record)" | Should -Be $expected
        "$(ConvertTo-Flat $record | Get-Syncmer)" | Should -Be $expected
        "$(Get-Syncmer -Path "$TestDrive/odd*.fa")" | Should -Be $expected
        "$(Get-Item -LiteralPath $file | Get-Syncmer)" | Should -Be $expected
    }

    It 'writes the same seeds as BED, plain or compressed' {
        $scheme = 'closed k=21 s=11 hpc downsample=20'
        $expected = Get-Syncmer -Path $ExampleReference -Scheme $scheme | ForEach-Object { $_.SequenceName, $_.Start, $_.End, $_.Kmer, 0, $_.Strand -join "`t" }
        $expected.Count | Should -BeGreaterThan 100
        foreach ($name in 'seeds.bed', 'seeds.bed.gz') {
            Get-Syncmer -Path $ExampleReference -Scheme $scheme -OutFile "$TestDrive/$name" | Should -BeNullOrEmpty
        }
        $stream = [System.IO.Compression.GZipStream]::new([System.IO.File]::OpenRead("$TestDrive/seeds.bed.gz"), [System.IO.Compression.CompressionMode]::Decompress)
        $unpacked = [System.IO.StreamReader]::new($stream).ReadToEnd()
        $stream.Dispose()
        $unpacked | Should -BeExactly "$($expected -join "`n")`n"
        Get-Content "$TestDrive/seeds.bed" -Raw | Should -BeExactly $unpacked
    }

    It 'leaves files alone when it should' {
        $file = Join-Path $TestDrive 'kept.fa'
        Set-Content $file ">a`n$Bases"
        { Get-Syncmer $Bases -OutFile $file -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        { Get-Syncmer -Path $file -OutFile $file } | Should -Throw -ErrorId 'OutputIsInput,*'
        { Get-Syncmer $Bases, 'ACGT!' -OutFile $file } | Should -Throw '*sequence2*'
        Get-Syncmer $Bases -OutFile $file -WhatIf
        Get-Content $file | Should -Be '>a', $Bases
    }

    It 'points to -Path when it is given a file name as bases' {
        { Get-Syncmer $ExampleReference } | Should -Throw '*-Path*'
    }

    It 'stops early' {
        @(Get-Syncmer -Path $ExampleReads | Select-Object -First 3).Count | Should -Be 3
    }
}
