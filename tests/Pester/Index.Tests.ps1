BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Scheme = 'syncmer k=16 s=6 at=3,9'
    $Genome = (Import-Sequence $ExampleReference).Sequence
    $Small = "$TestDrive/small.fa"
    Set-Content $Small ">chr1`n$($Genome.Substring(0, 5000))`n>plasmid1 first`n$($Genome.Substring(9000, 2000))`n>plasmid2`n$($Genome.Substring(20000, 1000))"
}

Describe 'New-SyncmerIndex' {
    It 'gives the same index from a path, a piped file and piped records' {
        $null = New-SyncmerIndex $Small -OutFile TestDrive:/path.syx
        $null = Get-Item $Small | New-SyncmerIndex -ThreadCount 1 -OutFile TestDrive:/file.syx
        $index = Import-Sequence $Small | New-SyncmerIndex -OutFile TestDrive:/records.syx
        (Get-FileHash TestDrive:/path.syx, TestDrive:/file.syx, TestDrive:/records.syx).Hash | Select-Object -Unique | Should -HaveCount 1
        $index.GetContigs().Name | Should -Be 'chr1', 'plasmid1', 'plasmid2'
        $index | ConvertTo-Json | Should -Not -Match 'plasmid'
        $index.TotalLength | Should -Be 8000
        $index.SeedCount | Should -Be @(Get-Syncmer -Path $Small -Scheme $index.Scheme).Count
        $index.Preset | Should -Be 'map-ont'
    }

    It 'takes its scheme from the pipeline' {
        $best = Find-SyncmerScheme -K 11 -Compression 4 -MutationRate 0.1 | Select-Object -First 2
        ($best | New-SyncmerIndex -Path $Small).Scheme | Should -Be $best.Scheme
        { $best | New-SyncmerIndex -Path $Small -OutFile TestDrive:/two.syx } | Should -Throw '*2 schemes*'
        { $best | New-SyncmerIndex -Path $Small -Scheme $Scheme } | Should -Throw '*-Scheme gives another*'
        { @() | New-SyncmerIndex -Path $Small } | Should -Throw '*No scheme*'
        { 42 | New-SyncmerIndex -Path $Small } | Should -Throw -ErrorId 'UnusableInput*'
    }

    It 'marks circular contigs by name or wildcard' {
        (New-SyncmerIndex $Small -Circular 'plas*').GetContigs().IsCircular | Should -Be $false, $true, $true
        { New-SyncmerIndex $Small -Circular chrM } | Should -Throw "*'chrM'*no such contig*"
        { New-SyncmerIndex $Small -Circular '[a' } | Should -Throw -ErrorId 'InvalidWildcard*'
        $null = New-SyncmerIndex $Small -Circular 'mito*' -WarningVariable warned -WarningAction SilentlyContinue
        $warned | Should -BeLike '*matches no contig*'
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a duplicate name'; Text = ">a`nACGT`n>a`nACGT"; Message = '*record 2*duplicate*' }
        @{ Case = 'an empty name'; Text = ">a`nACGT`n>`nACGT"; Message = '*record 2*name*' }
        @{ Case = 'a name that SAM cannot hold'; Text = ">a(1)`nACGT"; Message = '*record 1*SAM cannot hold*' }
        @{ Case = 'an empty contig'; Text = ">a`n>b`nACGT"; Message = '*record 1*no bases*' }
        @{ Case = 'an empty reference'; Text = ''; Message = '*empty*' }
    ) {
        Set-Content TestDrive:/bad.fa $Text -NoNewline
        { New-SyncmerIndex TestDrive:/bad.fa -OutFile TestDrive:/bad.syx } | Should -Throw "*bad.fa$Message"
        Get-ChildItem TestDrive:/ -Force -Filter '*bad.syx*' | Should -BeNullOrEmpty
    }

    It 'refuses a name that two files share' {
        { New-SyncmerIndex $Small, $Small } | Should -Throw '*duplicate*'
    }

    It 'completes presets and contig names' {
        (TabExpansion2 'Invoke-ReadMap -Preset map-').CompletionMatches.CompletionText | Should -Be 'map-ont', 'map-hifi', 'map-pb'
        (TabExpansion2 "New-SyncmerIndex '$Small' -Circular pl").CompletionMatches.CompletionText | Should -Be 'plasmid1', 'plasmid2'
    }
}

Describe 'The .syx file' {
    It 'keeps the settings, under a name with odd characters' {
        $path = "$TestDrive/ré f [1].syx"
        New-SyncmerIndex $Small -Preset lr:hq -Scheme $Scheme -Weighted -Circular plasmid2 -MaxOccurrence 33 | Export-SyncmerIndex $path
        $index = Get-Item -LiteralPath $path | Import-SyncmerIndex
        $index.Preset, $index.Scheme.K, $index.IsWeighted, $index.MaxOccurrence, $index.GetContigs()[2].IsCircular | Should -Be 'lr:hq', 16, $true, 33, $true
        $index.Dispose()
    }

    It 'opens through a relative link in a linked folder' -Skip:$IsWindows {
        $null = 'home', 'scratch/proj', 'scratch/store' | ForEach-Object { New-Item -ItemType Directory "$TestDrive/$_" }
        ln -s ../scratch/proj "$TestDrive/home/proj"
        ln -s ../store/ref.syx "$TestDrive/scratch/proj/ref.syx"
        $null = New-SyncmerIndex $Small -OutFile TestDrive:/scratch/store/ref.syx
        (Import-SyncmerIndex TestDrive:/home/proj/ref.syx).TotalLength | Should -Be 8000
    }

    It 'honours -WhatIf and -NoClobber, and never replaces the reference' {
        $index = New-SyncmerIndex $Small
        $index | Export-SyncmerIndex TestDrive:/whatif.syx -WhatIf
        New-SyncmerIndex $Small -OutFile TestDrive:/whatif.syx -WhatIf
        'TestDrive:/whatif.syx' | Should -Not -Exist
        Set-Content TestDrive:/taken.syx 'mine'
        { $index | Export-SyncmerIndex TestDrive:/taken.syx -NoClobber } | Should -Throw -ErrorId 'FileExists*'
        { New-SyncmerIndex $Small -OutFile TestDrive:/taken.syx -NoClobber } | Should -Throw -ErrorId 'FileExists*'
        Get-Content TestDrive:/taken.syx | Should -Be 'mine'
        { $index | Export-SyncmerIndex $Small } | Should -Throw -ErrorId 'OutputIsInput*'
        { New-SyncmerIndex $Small -OutFile $Small } | Should -Throw -ErrorId 'OutputIsInput*'
        { Import-Sequence $Small | New-SyncmerIndex -OutFile $Small } | Should -Throw -ErrorId 'OutputIsInput*'
    }

    It 'takes the sequences of an index that minimap2 wrote' {
        Assert-Tool minimap2
        minimap2 -d $TestDrive/theirs.mmi $ExampleReference 2>$null
        Invoke-ReadMap TestDrive:/theirs.mmi $ExampleReads | ConvertTo-Paf | Should -Be (Invoke-ReadMap $ExampleReference $ExampleReads | ConvertTo-Paf)
        (New-SyncmerIndex TestDrive:/theirs.mmi).TotalLength | Should -Be 100000
    }

    It 'closes the file of an index that it opened, though the alignments can still show their bases' {
        (New-SyncmerIndex $ExampleReference -OutFile TestDrive:/opened.syx).Dispose()
        $alignment = (Invoke-ReadMap TestDrive:/opened.syx $ExampleReads)[0]
        if ($IsLinux) { [IO.File]::ReadAllText('/proc/self/maps') | Should -Not -Match 'opened\.syx' }
        Set-Content TestDrive:/opened.syx replaced
        $expected = (Invoke-ReadMap $ExampleReference $ExampleReads)[0] | Show-Alignment | Out-String
        $alignment | Show-Alignment | Out-String | Should -Be $expected
    }

    It 'names a minimap2 index, a cut-off file and an index given as sequences' {
        [IO.File]::WriteAllBytes("$TestDrive/ref.mmi", [byte[]] (77, 77, 73, 2) + [byte[]]::new(200))
        { Invoke-ReadMap TestDrive:/ref.mmi $ExampleReads } | Should -Throw '*minimap2*'
        [IO.File]::WriteAllBytes("$TestDrive/cut", [IO.File]::ReadAllBytes("$PSScriptRoot/data/version-1.syx")[0..999])
        { Invoke-ReadMap TestDrive:/cut $ExampleReads } | Should -Throw '*cut off*'
        { New-SyncmerIndex "$PSScriptRoot/data/version-1.syx" } | Should -Throw '*is an index*'
        { Invoke-ReadMap $Small "$PSScriptRoot/data/version-1.syx" } | Should -Throw '*index*'
    }

    Context 'of version 1' {
        It 'still maps' {
            $read = [Syncmers.SequenceRecord]::new('read', $Genome.Substring(5200, 1500))
            $alignment = $read | Invoke-ReadMap "$PSScriptRoot/data/version-1.syx"
            $alignment.TargetName, $alignment.TargetStart, $alignment.TargetEnd, $alignment.Cigar | Should -Be 'ring', 200, 1700, '1500M'
        }

        It 'is still written byte for byte' {
            $null = @(
                [pscustomobject] @{ Name = 'slice'; Sequence = $Genome.Substring(0, 3000) }
                [pscustomobject] @{ Name = 'ring'; Sequence = $Genome.Substring(5000, 1000) + 'NNNNNRY' + $Genome.Substring(6007, 993) }
            ) | New-SyncmerIndex -Scheme 'syncmer k=15 s=5 at=3,9 downsample=1.5' -Circular ring -OutFile TestDrive:/again.syx
            (Get-FileHash TestDrive:/again.syx).Hash | Should -Be (Get-FileHash "$PSScriptRoot/data/version-1.syx").Hash
        }
    }
}
