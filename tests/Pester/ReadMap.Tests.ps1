BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Index = New-SyncmerIndex $ExampleReference
    $Reads = Import-Sequence $ExampleReads
    $Expected = Invoke-ReadMap $Index $ExampleReads | ConvertTo-Paf
}

Describe 'Invoke-ReadMap' {
    It 'gives each read one primary or unmapped record, in input order' {
        $alignments = Invoke-ReadMap -Index $ExampleReference -Path $ExampleReads | Where-Object Kind -In Primary, Unmapped
        $alignments.ReadName | Should -Be $Reads.Name
        @($alignments | Where-Object MappingQuality -GE 30).Count | Should -BeGreaterThan 60
    }

    It 'gives the same alignments from <Case>' -ForEach @(
        @{ Case = 'piped records'; Run = { $Reads | Invoke-ReadMap $Index -ThreadCount 3 } }
        @{ Case = 'a piped file'; Run = { Get-Item $ExampleReads | Invoke-ReadMap $Index -ThreadCount 1 } }
        @{ Case = 'a piped path'; Run = { $ExampleReads | Invoke-ReadMap (Get-Item $ExampleReference) } }
        @{ Case = 'an array of records'; Run = { Invoke-ReadMap $Index -InputObject $Reads } }
        @{ Case = 'flattened records'; Run = { $Reads | ConvertTo-CliXml | ConvertFrom-CliXml | ForEach-Object { $_ } | Invoke-ReadMap $Index } }
        @{ Case = 'a saved index'; Run = { $Index | Export-SyncmerIndex TestDrive:/ref.syx; Invoke-ReadMap TestDrive:/ref.syx $ExampleReads } }
    ) {
        & $Run | ConvertTo-Paf | Should -Be $Expected
    }

    It 'writes several files in order, and sums them up' {
        $summary = Invoke-ReadMap $Index $ExampleReads, $ExampleReads, $ExampleReads -OutFile TestDrive:/three.txt -Format Paf -ThreadCount 4
        Get-Content TestDrive:/three.txt | Should -Be ($Expected * 3)
        $summary.ReadCount | Should -Be 210
    }

    It 'holds each read in exactly one shard of <Case>' -ForEach @(
        @{ Case = 'a file'; Run = { Invoke-ReadMap $Index $ExampleReads -Shard "$_/3" } }
        @{ Case = 'piped records'; Run = { $shard = "$_/3"; $Reads | Invoke-ReadMap $Index -Shard $shard } }
    ) {
        1..3 | ForEach-Object $Run | ConvertTo-Paf | Sort-Object | Should -Be ($Expected | Sort-Object)
    }

    It 'writes a sorted, indexed BAM with a read group and the tags asked for' {
        Assert-Tool samtools
        $null = Invoke-ReadMap $Index $ExampleReads -OutFile TestDrive:/out.bam -Sort -ReadGroup lab -MD -CS -Eqx -MaxSecondary 0
        $records = samtools view "$TestDrive/out.bam" ecoli-slice
        $records.Count | Should -BeGreaterThan 60
        foreach ($pattern in '\tRG:Z:lab', '\tMD:Z:', '\tcs:Z:', '\d=\d+X') {
            $records -notmatch $pattern | Should -BeNullOrEmpty
        }
    }

    It 'reports chains with -NoAlign' {
        $chains = Invoke-ReadMap $Index $ExampleReads -NoAlign | Where-Object Kind -EQ Primary
        $chains.Count | Should -BeGreaterThan 60
        $chains | Where-Object Cigar | Should -BeNullOrEmpty
        $null = Invoke-ReadMap $Index $ExampleReads -NoAlign -OutFile TestDrive:/chains.bed
        (Get-Content TestDrive:/chains.bed)[0].Split("`t")[1..3] | Should -Be $chains[0].TargetStart, $chains[0].TargetEnd, $chains[0].ReadName
    }

    It 'copies comments that are tags, from files and from records' {
        Set-Content TestDrive:/tagged.fa ">r BC:Z:ACGT`n$($Reads[0].Sequence)"
        Invoke-ReadMap $Index TestDrive:/tagged.fa -CopyComment | ConvertTo-Sam | Select-Object -Last 1 | Should -Match '\tBC:Z:ACGT'
        Import-Sequence TestDrive:/tagged.fa | Invoke-ReadMap $Index -CopyComment | ConvertTo-Sam | Select-Object -Last 1 | Should -Match '\tBC:Z:ACGT'
        Invoke-ReadMap $Index TestDrive:/tagged.fa | ConvertTo-Sam | Select-Object -Last 1 | Should -Not -Match 'BC:Z'
    }

    It 'writes a header alone for no reads' {
        Set-Content TestDrive:/none.fq '' -NoNewline
        (Invoke-ReadMap $Index TestDrive:/none.fq -OutFile TestDrive:/none.sam).ReadCount | Should -Be 0
        (@() | Invoke-ReadMap $Index -OutFile TestDrive:/nothing.sam).ReadCount | Should -Be 0
        (Get-Content TestDrive:/nothing.sam) -replace '\tCL:.*' | Should -Be ((Get-Content TestDrive:/none.sam) -replace '\tCL:.*')
        Get-Content TestDrive:/none.sam | Should -Contain "@SQ`tSN:ecoli-slice`tLN:100000"
    }

    It 'tells the scheme, the vector width and the threads with -Verbose' {
        "$(@() | Invoke-ReadMap $Index -ThreadCount 3 -Verbose 4>&1)" | Should -BeLike "*$($Index.Scheme)*-bit vectors*3 threads*"
    }
}

Describe 'Invoke-ReadMap refusals' {
    It 'refuses a scheme or a preset that contradicts the index' {
        { Invoke-ReadMap $Index $ExampleReads -Scheme 'minimizer k=13 w=7' } | Should -Throw -ErrorId 'SchemeMismatch*'
        { Invoke-ReadMap $Index $ExampleReads -Preset asm5 } | Should -Throw -ErrorId 'SchemeMismatch*'
        { Invoke-ReadMap $Index $ExampleReads -Preset sr } | Should -Throw '*map-ont*'
        $custom = New-SyncmerIndex $ExampleReference -Scheme 'minimizer k=13 w=7'
        ($Reads[0] | Invoke-ReadMap $custom -Preset map-pb)[0].Kind | Should -Be Primary
    }

    It 'refuses parameters that would do nothing' {
        { Invoke-ReadMap $Index $ExampleReads -Sort } | Should -Throw '*-Sort needs -OutFile*'
        { Invoke-ReadMap $Index $ExampleReads -NoAlign -MD } | Should -Throw '*-MD needs*'
        { Invoke-ReadMap $Index $ExampleReads -Shard 4/3 } | Should -Throw -ErrorId 'InvalidShard*'
        { Invoke-ReadMap 42 $ExampleReads } | Should -Throw -ErrorId 'NotAnIndex*'
        { 42 | Invoke-ReadMap $Index } | Should -Throw -ErrorId 'UnusableInput*'
    }

    It 'leaves an earlier output alone after bad input, -NoClobber or -WhatIf' {
        $folder = New-Item TestDrive:/kept -ItemType Directory
        Set-Content $folder/out.sam 'earlier'
        Set-Content TestDrive:/bad.fq "@good`nACGT`n+`nIIII`n@short`nACGT`n+`nII"
        { Invoke-ReadMap $Index $ExampleReads, TestDrive:/bad.fq -OutFile $folder/out.sam } | Should -Throw '*bad.fq*record 2*'
        { Invoke-ReadMap $Index $ExampleReads -OutFile $folder/out.sam -NoClobber } | Should -Throw -ErrorId 'FileExists*'
        Invoke-ReadMap $Index $ExampleReads -OutFile $folder/out.sam -WhatIf
        Get-ChildItem $folder -Force | Get-Content | Should -Be 'earlier'
    }

    It 'writes nothing when an earlier command of the pipeline fails' {
        { & { $Reads; throw 'upstream' } | Invoke-ReadMap $Index -OutFile TestDrive:/half.sam } | Should -Throw 'upstream'
        Get-ChildItem TestDrive:/ -Force -Filter '*half.sam*' | Should -BeNullOrEmpty
    }

    It 'never replaces an input' {
        $copy = Copy-Item $ExampleReads TestDrive:/reads.sam -PassThru
        { Invoke-ReadMap $Index $copy -OutFile $copy } | Should -Throw -ErrorId 'OutputIsInput*'
        { $copy | Invoke-ReadMap $Index -OutFile $copy } | Should -Throw -ErrorId 'OutputIsInput*'
        { Import-Sequence $copy | Invoke-ReadMap $Index -OutFile $copy } | Should -Throw -ErrorId 'OutputIsInput*'
        (Get-FileHash $copy).Hash | Should -Be (Get-FileHash $ExampleReads).Hash
    }
}

Describe 'Invoke-ReadMap in the shell' {
    It 'stops an endless input at Select-Object -First' {
        $first = & { while ($true) { $Reads } } | Invoke-ReadMap $Index | Select-Object -First 1
        $first.ReadName | Should -Be $Reads[0].Name
    }

    It 'stops at Ctrl+C while a pipe is silent' -Skip:$IsWindows {
        $pipe = "$TestDrive/silent"
        mkfifo $pipe
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$Root/Syncmers.psd1").AddStatement()
        $null = $shell.AddCommand('Invoke-ReadMap').AddParameters(@{ Index = $Index; LiteralPath = $pipe; OutFile = "$TestDrive/stopped.sam" }).BeginInvoke()

        # Opening a pipe waits for its reader.
        $writer = [IO.File]::Open($pipe, 'Open', 'Write', 'ReadWrite')
        try {
            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
            Get-ChildItem TestDrive:/ -Force -Filter '*stopped.sam*' | Should -BeNullOrEmpty
        }
        finally {
            $writer.Dispose()
        }
    }

    It 'stops at Ctrl+C while <Case>' -Skip:$IsWindows -ForEach @(
        @{ Case = 'it writes to a full pipe'; Script = 'Invoke-ReadMap $args[0] (@($args[1]) * 4) -OutFile $args[2]' }
        @{ Case = 'it sorts into a full pipe'; Script = 'Invoke-ReadMap $args[0] (@($args[1]) * 4) -OutFile $args[2] -Sort' }
        @{ Case = 'Export-Sequence writes to a full pipe'; Script = 'Import-Sequence (@($args[1]) * 4) | Export-Sequence $args[2] -Format Fastq' }
    ) {
        $pipe = "$TestDrive/$(New-Guid)"
        mkfifo $pipe
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$Root/Syncmers.psd1").AddStatement()
        $null = $shell.AddScript($Script).AddArgument($Index).AddArgument($ExampleReads).AddArgument($pipe).BeginInvoke()
        $reader = [IO.File]::Open($pipe, 'Open', 'Read', 'ReadWrite')
        try {
            $reader.ReadByte() | Should -Be ([int] [char] '@')
            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
        }
        finally {
            $reader.Dispose()
        }
    }

    It 'gives summaries that add up and make a report after a job has flattened them' {
        $parts = 1..2 | ForEach-Object { Invoke-ReadMap $Index $ExampleReads -Shard "$_/2" -OutFile "TestDrive:/part$_.bam" }
        $flat = $parts | ConvertTo-CliXml | ConvertFrom-CliXml | ForEach-Object { $_ }
        $sum, $expectedSum = ($flat | Measure-ReadMap), ($null, $parts | Measure-ReadMap)
        $sum.ReadCount | Should -Be $Reads.Count
        $sum.N50, $sum.AlignedBaseCount, $sum.Identity | Should -Be $expectedSum.N50, $expectedSum.AlignedBaseCount, $expectedSum.Identity
        [Math]::Abs($sum.Seconds - $expectedSum.Seconds) | Should -BeLessThan 1e-5
        $flat | Export-SyncmerReport TestDrive:/flat.html
        Get-Content TestDrive:/flat.html -Raw | Should -Match '<svg'

        $null = Invoke-ReadMap $Index $ExampleReads -OutFile TestDrive:/part1.bam
        { $flat | Measure-ReadMap } | Should -Throw -ErrorId 'SummaryChanged*'
        { $expectedSum | ConvertTo-CliXml | ConvertFrom-CliXml | Measure-ReadMap } | Should -Throw -ErrorId 'SummaryNotSaved*'
        { Get-Date | Measure-ReadMap -ErrorAction Continue } | Should -Throw -ErrorId 'UnusableInput*'
    }

    It 'leaves an input alone when a filter drops every record: <_>' -ForEach @(
        { Import-Alignment $file | Where-Object { $false } | Export-Alignment $file }
        { & { Import-Alignment $file } | Where-Object { $false } | Export-Alignment $file }
        { Invoke-ReadMap $Index $file | Where-Object { $false } | Export-Alignment $file }
        { Import-Sequence $file | Where-Object { $false } | Export-Sequence $file -Format Fastq }
        { Import-Sequence $file | Where-Object { $false } | Invoke-ReadMap $Index -OutFile $file }
        { Import-Sequence $file | Get-Syncmer -OutFile $file }
    ) {
        $file = "$TestDrive/own.bam"
        $null = $Reads[0] | Invoke-ReadMap $Index -OutFile $file
        $_ | Should -Throw -ErrorId 'OutputIsInput*'
        (Import-Sequence $file).Name | Should -Be $Reads[0].Name
    }

    It 'keeps the contigs in the header when a filter drops every record' {
        $null = $Reads[0] | Invoke-ReadMap $Index -OutFile TestDrive:/one.bam
        Import-Alignment TestDrive:/one.bam | Where-Object { $false } | Export-Alignment TestDrive:/imported.sam
        $Reads[0] | Invoke-ReadMap $Index | Where-Object { $false } | Export-Alignment TestDrive:/mapped.sam -Sort
        'imported', 'mapped' | ForEach-Object { Get-Content "TestDrive:/$_.sam" | Should -Contain "@SQ`tSN:ecoli-slice`tLN:100000" }
    }

    It 'refuses -NoAlign for BAM before it reads the reference' {
        Set-Content TestDrive:/damaged.fa 'no sequence'
        { Invoke-ReadMap TestDrive:/damaged.fa $ExampleReads -NoAlign -OutFile TestDrive:/chains.bam } | Should -Throw -ErrorId 'NoBaseAlignment*'
    }

    It 'gives alignments whose flat copies stop <_>' -ForEach 'ConvertTo-Sam', 'ConvertTo-Paf', 'Show-Alignment' {
        $command = $_
        { $Reads[0] | Invoke-ReadMap $Index | Select-Object * | & $command -ErrorAction Continue } | Should -Throw -ErrorId 'NotAnAlignment*'
    }

    It 'shares one index between runspaces' {
        $results = 1..3 | ForEach-Object -Parallel {
            Import-Module "$using:Root/Syncmers.psd1"
            (Invoke-ReadMap $using:Index $using:ExampleReads | ConvertTo-Paf) -join "`n"
        }
        $results | Should -Be (@($Expected -join "`n") * 3)
    }

    It 'finds a saved index from a job, and says to save any other' {
        $saved = New-SyncmerIndex $ExampleReference -OutFile TestDrive:/job.syx
        $unsaved = New-SyncmerIndex $ExampleReference
        $lines = Start-Job {
            Import-Module "$using:Root/Syncmers.psd1"
            Invoke-ReadMap $using:saved $using:ExampleReads | ConvertTo-Paf
            try { Invoke-ReadMap $using:unsaved $using:ExampleReads } catch { $_.Exception.ErrorId }
        } | Receive-Job -Wait -AutoRemoveJob
        $lines | Should -Be ($Expected + 'IndexNotSaved')
    }

    It 'finishes when the index is disposed under it, and refuses the index afterwards' {
        $doomed = New-SyncmerIndex $ExampleReference
        $Reads | ForEach-Object { $doomed.Dispose(); $_ } | Invoke-ReadMap $doomed | ConvertTo-Paf | Should -Be $Expected
        { Invoke-ReadMap $doomed $ExampleReads } | Should -Throw -ErrorId 'Disposed*'
        { $doomed | Export-SyncmerIndex TestDrive:/doomed.syx } | Should -Throw -ErrorId 'Disposed*'
    }

    It 'runs the demonstration' {
        & "$Root/examples/Invoke-Demo.ps1" | Out-String | Should -Match 'ecoli-slice'
    }
}
