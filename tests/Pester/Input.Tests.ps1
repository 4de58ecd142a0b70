BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Format-Read([Syncmers.SequenceRecord[]] $Read) {
        $Read.ForEach{ "$($_.Name) $($_.Comment) $($_.Sequence) $($_.Quality)" } -join "`n"
    }

    $Reads = Import-Sequence $ExampleReads
    $Sam = @(
        "@SQ`tSN:c`tLN:99"
        "@RG`tID:g"
        "a`t16`tc`t11`t60`t1S4M`t*`t0`t0`tAACCG`t01234`tNM:i:1`tMM:Z:C+m,0;`tML:B:C,200`tRG:Z:g"
        "a`t2048`tc`t31`t60`t1M4H`t*`t0`t0`tC`t4"
    )
}

Describe 'Import-Sequence' {
    It 'gives the reads that samtools finds' {
        Assert-Tool samtools
        [string[]] $expected = samtools view $ExampleReads | ForEach-Object { $_.Split("`t")[9, 10] -join ' ' }
        $expected.Count | Should -BeGreaterThan 10
        $Reads.ForEach{ "$($_.Sequence) $($_.Quality)" } | Should -BeExactly $expected
    }

    It 'takes wildcards, piped files and odd names' {
        [string] $folder = (New-Item -ItemType Directory "$TestDrive/many").FullName
        Set-Content -LiteralPath "$folder/a [1] é.fa" '>a', 'ac'
        Set-Content -LiteralPath "$folder/b.fa" '>b', 'gu' -Encoding unicode
        (Import-Sequence "$folder/*.fa").Sequence | Should -BeExactly 'AC', 'GT'
        (Get-ChildItem $folder | Import-Sequence).Name | Should -Be 'a', 'b'
        ("$folder/b.fa" | Import-Sequence).Name | Should -Be 'b'
    }

    It 'reads standard input' {
        [string] $command = "Import-Module '$($Root -replace "'", "''")/Syncmers.psd1'; (Import-Sequence -).Sequence"
        '>a', 'acgt' | dotnet "$PSHOME/pwsh.dll" -NoProfile -Command $command | Should -BeExactly 'ACGT'
    }

    It 'gives each read to one shard' {
        (1..3 | ForEach-Object { Import-Sequence $ExampleReads -Shard "$_/3" }).Name | Sort-Object | Should -Be ($Reads.Name | Sort-Object)
    }

    It 'ends in an error on a cut-off file' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.fq.gz", [byte[]] [IO.File]::ReadAllBytes($ExampleReads)[0..30000])
        { Import-Sequence "$TestDrive/cut.fq.gz" } | Should -Throw '*cut.fq.gz*record*cut off*' -ErrorId 'MalformedInput,*'
    }

    if (-not $IsWindows) {
        It 'reads a named pipe' {
            mkfifo "$TestDrive/pipe"
            $feeder = [Diagnostics.Process]::Start('cp', [string[]] ($ExampleReads, "$TestDrive/pipe"))
            Format-Read (Import-Sequence "$TestDrive/pipe") | Should -BeExactly (Format-Read $Reads)
            $feeder.WaitForExit(60000) | Should -BeTrue
        }

        It 'stops while it waits for a silent pipe' {
            mkfifo "$TestDrive/silent"
            $held = [IO.FileStream]::new("$TestDrive/silent", 'Open', 'ReadWrite', 'ReadWrite', 0)
            $shell = [powershell]::Create()
            try {
                $null = $shell.AddCommand('Import-Module').AddArgument("$Root/Syncmers.psd1").Invoke()
                $shell.Commands.Clear()
                $null = $shell.AddCommand('Import-Sequence').AddArgument("$TestDrive/silent").BeginInvoke()

                # More than a pipe holds, so the write returns only once the cmdlet is reading.
                $held.WriteAsync([Text.Encoding]::ASCII.GetBytes('>a' + "`n" + 'A' * 100000), 0, 100003).Wait(60000) | Should -BeTrue
                $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(60000) | Should -BeTrue
                $shell.InvocationStateInfo.State | Should -Be 'Stopped'
            }
            finally {
                $held.Dispose()
                $shell.Dispose()
            }
        }
    }
}

Describe 'Export-Sequence' {
    It 'writes <_> that reads back the same' -ForEach 'out.fq', 'out.fastq.gz' {
        Assert-Tool samtools
        $file = $Reads | Export-Sequence "$TestDrive/$_" -PassThru
        Format-Read ($file | Import-Sequence) | Should -BeExactly (Format-Read $Reads)
        samtools view -c $file.FullName | Should -Be $Reads.Count
    }

    It 'wraps FASTA' {
        [Syncmers.SequenceRecord]::new('a', 'acgta', $null, 'a note') | Export-Sequence "$TestDrive/out.txt" -Format Fasta -LineWidth 2
        Get-Content "$TestDrive/out.txt" | Should -BeExactly '>a a note', 'AC', 'GT', 'A'
    }

    It "keeps a SAM read's tags in its comment" {
        Set-Content "$TestDrive/in.sam" $Sam
        Import-Sequence "$TestDrive/in.sam" | Export-Sequence "$TestDrive/tags.fq"
        Get-Content "$TestDrive/tags.fq" | Should -BeExactly "@a`tMM:Z:C+m,0;`tML:B:C,200`tRG:Z:g", 'CGGTT', '+', '43210'
    }

    It 'leaves an earlier file alone when it cannot finish' {
        [string] $file = "$((New-Item -ItemType Directory "$TestDrive/kept").FullName)/old.fq"
        Set-Content $file '@a', 'A', '+', 'I'
        Set-Content "$TestDrive/bad.fq" '@a', 'AC', '+', 'I'
        { Import-Sequence $ExampleReference | Export-Sequence $file } | Should -Throw -ErrorId 'NoQualities,*'
        { Import-Sequence $ExampleReads, "$TestDrive/bad.fq" | Export-Sequence $file } | Should -Throw -ErrorId 'MalformedInput,*'
        { Import-Sequence $file | Export-Sequence $file } | Should -Throw -ErrorId 'OutputIsInput,*'
        { $Reads | Export-Sequence $file -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        $Reads | Export-Sequence $file -WhatIf
        Get-Content $file | Should -BeExactly '@a', 'A', '+', 'I'
        (Get-ChildItem "$TestDrive/kept" -Force).Name | Should -Be 'old.fq'
    }
}

Describe 'Import-Alignment' {
    BeforeAll {
        function New-Bam { $Sam | samtools view --no-PG -b -o "$TestDrive/in.bam" - }
    }

    It 'gives objects that export to the same records' {
        Assert-Tool samtools
        New-Bam
        $alignments = Import-Alignment "$TestDrive/in.bam"
        $alignments.Kind | Should -Be 'Primary', 'Supplementary'
        $alignments[0].Identity | Should -Be 0.75
        $alignments | Export-Alignment "$TestDrive/again.bam"
        samtools view "$TestDrive/again.bam" | Should -BeExactly $Sam[2, 3]
    }

    It 'refuses a file that is not of the given format' {
        Assert-Tool samtools
        New-Bam
        { Import-Alignment "$TestDrive/in.bam" -Format Paf } | Should -Throw '*is BAM, not PAF*'
    }
}
