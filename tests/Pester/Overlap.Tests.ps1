BeforeAll {
    . $PSScriptRoot/Common.ps1

    $Reads = Import-Sequence $ExampleReads
    $Summary = Find-ReadOverlap $ExampleReads -Preset ava-pb -OutFile TestDrive:/all.paf
    $Lines = Get-Content TestDrive:/all.paf

    function Get-Pair([string[]] $Paf, [int] $LeastSpan = 0) {
        foreach ($line in $Paf) {
            [string[]] $fields = $line -split '\t'
            if ([int] $fields[3] - [int] $fields[2] -ge $LeastSpan) { ($fields[0], $fields[5] | Sort-Object) -join ' ' }
        }
    }
}

Describe 'Find-ReadOverlap' {
    It 'sums up its file' {
        $Summary.Path, $Summary.ReadCount, $Summary.BaseCount | Should -Be (Join-Path $TestDrive all.paf), $Reads.Count, ($Reads | Measure-Object Length -Sum).Sum
        $Summary.OverlapCount, $Summary.LimitedReadCount, $Summary.PartCount | Should -Be $Lines.Count, 0, 1
        $Summary | Out-String | Should -Match "OverlapCount\s+: $($Lines.Count)"
    }

    It 'finds the long overlaps that minimap2 finds in real reads' {
        Assert-Tool minimap2
        [string[]] $theirs = Get-Pair (minimap2 -x ava-pb $ExampleReads $ExampleReads 2>$null) 2000
        [string[]] $ours = Get-Pair $Lines
        $theirs.Count | Should -BeGreaterThan 100
        @($theirs | Where-Object { $_ -notin $ours }).Count | Should -BeLessOrEqual ($theirs.Count / 100)
    }

    It 'has the scheme in <Preset> that the theory ranks first' -ForEach @(
        @{ Preset = 'ava-ont'; K = 15; Compression = 5.5; Divergence = 0.2; Hpc = $false }
        @{ Preset = 'ava-pb'; K = 18; Compression = 5.5; Divergence = 0.2; Hpc = $true }
        @{ Preset = 'ava-hifi'; K = 25; Compression = 19; Divergence = 0.02; Hpc = $false }
    ) {
        $best = New-SyncmerScheme (Find-SyncmerScheme $K $Compression $Divergence)[0].Scheme -Hpc:$Hpc
        (Find-ReadOverlap $ExampleReads -Preset $Preset -Verbose 4>&1)[0].Message | Should -BeLike "*scheme '$best'*"
    }

    It 'gives the same lines from <_>' -ForEach @(
        { Find-ReadOverlap $ExampleReads -Preset AVA-PB -ThreadCount 5 }
        { $Reads | Find-ReadOverlap -Preset ava-pb }
        { Get-Item $ExampleReads | Find-ReadOverlap -Scheme 'syncmer k=18 s=8 at=3,9 hpc' }
        { Invoke-ReadMap $ExampleReference $ExampleReads -NoAlign | Find-ReadOverlap -Preset ava-pb }
        { Find-ReadOverlap $ExampleReads -Target $ExampleReads -Preset ava-pb }
        { Find-ReadOverlap $ExampleReads -Preset ava-pb -Memory 1MB -WarningAction Ignore -OutFile TestDrive:/small.paf.gz | Import-Alignment }
    ) {
        & $_ | ConvertTo-Paf | Should -BeExactly $Lines
    }

    It 'lists both ways, and aligns' {
        $overlaps = Find-ReadOverlap $ExampleReads -Preset ava-pb -BothWays -Align -Eqx -CS -MinimumChainScore 1000
        $overlaps.Count | Should -BeGreaterThan 10
        $overlaps.Cigar | Should -Not -Match M
        $overlaps[0] | ConvertTo-Paf | Should -Match '\tcg:Z:\d+=.*\tcs:Z::\d'
        $overlaps.GetTag('s1') | Should -BeGreaterOrEqual 1000
        $overlaps.TargetName | Should -BeIn $overlaps.ReadName
        (Find-ReadOverlap $ExampleReads -Preset ava-pb -BothWays -Align -ZDrop 50 -MinimumChainScore 1000).Count | Should -BeGreaterThan $overlaps.Count
    }

    It 'gives shorter overlaps in all with -<Name> <Value>' -ForEach @(
        @{ Name = 'MinimumSeedCount'; Value = 50 }
        @{ Name = 'MaxGapLength'; Value = 100 }
        @{ Name = 'MaxIndelLength'; Value = 0 }
    ) {
        [hashtable] $option = @{ $Name = $Value }
        $usual, $limited = @{}, $option | ForEach-Object {
            (Find-ReadOverlap $ExampleReads -Preset ava-pb @_ | Measure-Object { $_.ReadEnd - $_.ReadStart } -Sum).Sum
        }
        $limited | Should -BeLessThan (0.9 * $usual)
    }

    It 'gives shards that merge' {
        1..3 | ForEach-Object { Find-ReadOverlap $ExampleReads -Preset ava-pb -Shard "$_/3" -OutFile "TestDrive:/shard$_.paf" } | Merge-Alignment -OutFile TestDrive:/merged.paf
        Get-Content TestDrive:/merged.paf | Sort-Object | Should -BeExactly ($Lines | Sort-Object)
    }

    It 'compares piped reads with a folder of targets' {
        $null = New-Item -ItemType Directory TestDrive:/targets
        $Reads | Select-Object -Skip 20 | Export-Sequence TestDrive:/targets/rest.fq
        $overlaps = $Reads | Select-Object -First 20 | Find-ReadOverlap -Target TestDrive:/targets -Preset ava-pb
        $overlaps.Count | Should -BeGreaterThan 50
        $overlaps.ReadName | Should -BeIn $Reads[0..19].Name
        $overlaps.TargetName | Should -BeIn $Reads[20..69].Name
    }

    It 'warns of the reads that meet the limit' {
        $limited = Find-ReadOverlap $ExampleReads -Preset ava-pb -MaxOverlapCount 3 -OutFile TestDrive:/few.paf -WarningVariable warning -WarningAction SilentlyContinue
        $limited.LimitedReadCount | Should -Be @($Lines -replace '\t.*' | Group-Object | Where-Object Count -GT 3).Count
        "$warning" | Should -BeLike "$($limited.LimitedReadCount) of 70 reads met the limit of 3 *"
    }

    It 'warns of reads in a satellite, and of a memory limit that cannot be kept' {
        [string] $satellite = $Reads[0].Sequence.Substring(0, 171) * 20
        Set-Content TestDrive:/satellite.fa ">a`n$satellite`n>b`n$satellite"
        [string[]] $said = Find-ReadOverlap TestDrive:/satellite.fa -Memory 100MB 3>&1
        $said[0] | Should -BeLike '*not stay within 100 MB*'
        $said[1] | Should -BeLike '2 of 2 reads lie mostly in repeats*'
    }

    It 'names both files of a shared name, and writes nothing' {
        $Reads[0..4] | Export-Sequence TestDrive:/a.fq
        $Reads[5, 3] | Export-Sequence TestDrive:/b.fq
        { Find-ReadOverlap TestDrive:/a.fq, TestDrive:/b.fq -OutFile TestDrive:/twice.paf } |
            Should -Throw -ErrorId 'DuplicateReadName*' -ExpectedMessage "Read 2 of '*b.fq' has the name '$($Reads[3].Name)', and so has read 4 of '*a.fq'*"
        Get-ChildItem TestDrive:/ -Force -Filter '*twice.paf*' | Should -BeNullOrEmpty
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'UnknownPreset'; Parameters = @{ Preset = 'map-ont' } }
        @{ Id = 'UnsuitableScheme'; Parameters = @{ Scheme = 'words k=17 set=W4' } }
        @{ Id = 'InvalidShard'; Parameters = @{ Shard = '4/3' } }
        @{ Id = 'UnsupportedOption'; Parameters = @{ OutFile = 'TestDrive:/x.sam.gz' } }
        @{ Id = 'ConflictingParameters'; Parameters = @{ NoClobber = $true } }
        @{ Id = 'ConflictingParameters'; Parameters = @{ Eqx = $true } }
        @{ Id = 'FileExists'; Parameters = @{ OutFile = 'TestDrive:/all.paf'; NoClobber = $true } }
        @{ Id = 'FileNotFound'; Parameters = @{ Target = 'TestDrive:/none.fq' } }
    ) {
        { Find-ReadOverlap $ExampleReads @Parameters } | Should -Throw -ErrorId "$Id*"
    }

    It 'does not write over its reads in <_>' -ForEach @(
        { Find-ReadOverlap TestDrive:/own.paf -OutFile TestDrive:/own.paf }
        { Find-ReadOverlap $ExampleReads -Target TestDrive:/own.paf -OutFile TestDrive:/own.paf }
        { Import-Sequence TestDrive:/own.paf | Find-ReadOverlap -OutFile TestDrive:/own.paf }
        { Find-ReadOverlap TestDrive:/own.paf | Export-Alignment TestDrive:/own.paf }
    ) {
        $Reads | Export-Sequence TestDrive:/own.paf -Format Fastq
        $_ | Should -Throw
        (Import-Sequence TestDrive:/own.paf).Count | Should -Be $Reads.Count
    }

    It 'says that an overlap has no bases' {
        { (Find-ReadOverlap $ExampleReads | Select-Object -First 1).GetRead() } | Should -Throw '*an overlap holds no bases*'
    }

    It 'stops at Ctrl+C while it writes to a full pipe' -Skip:$IsWindows {
        New-SimulatedRead $ExampleReference -Depth 30 -MeanLength 2000 -OutFile TestDrive:/deep.fq
        mkfifo "$TestDrive/full"
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$Root/Syncmers.psd1").AddStatement()
        $null = $shell.AddCommand('Find-ReadOverlap').AddParameters(@{ LiteralPath = "$TestDrive/deep.fq"; OutFile = "$TestDrive/full" }).BeginInvoke()
        $reader = [IO.File]::Open("$TestDrive/full", 'Open', 'Read', 'ReadWrite')
        try {
            $reader.ReadByte() | Should -BeGreaterThan 0
            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
        }
        finally {
            $reader.Dispose()
        }
    }
}
