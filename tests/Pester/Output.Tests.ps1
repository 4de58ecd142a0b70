BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs samtools, and fails on any complaint.
    function Invoke-Samtools {
        [object[]] $output = samtools @args 2>&1
        [object[]] $complaints = $output | Where-Object { $_ -is [System.Management.Automation.ErrorRecord] }
        if ($LASTEXITCODE -or $complaints) { throw "samtools $args`: $complaints" }
        $output
    }

    # Runs differ in the command that their header holds.
    function Assert-SameText([string[]] $Actual, [string[]] $Expected) {
        $Expected.Count | Should -BeGreaterThan 0
        $Actual.Count | Should -Be $Expected.Count
        ($Actual -replace '\tCL:.*' -join "`n") -ceq ($Expected -replace '\tCL:.*' -join "`n") | Should -BeTrue
    }

    function Get-ReverseComplement([string] $Bases) {
        -join $(for ([int] $i = $Bases.Length - 1; $i -ge 0; $i--) { 'TGCA'['ACGT'.IndexOf($Bases[$i])] })
    }

    Push-Location $TestDrive
    $Contig = Import-Sequence $ExampleReference | Select-Object -First 1
    $Contig | Export-Sequence ref.fa
    $Index = New-SyncmerIndex ref.fa -Preset map-pb
    Import-Sequence $ExampleReads | Select-Object -First 80 | Export-Sequence reads.fq
    $Alignments = Invoke-ReadMap -Index $Index -Path reads.fq
    'sam', 'bam', 'paf' | ForEach-Object { Invoke-ReadMap -Index $Index -Path reads.fq -OutFile "direct.$_" } | Out-Null
    Invoke-ReadMap -Index $Index -Path reads.fq -OutFile sorted.bam -Sort | Out-Null
}

AfterAll { Pop-Location }

Describe 'Mapped reads' {
    It 'give the same <_> from objects as with -OutFile' -ForEach 'sam', 'paf' {
        $Alignments | Export-Alignment "objects.$_"
        Assert-SameText (Get-Content "objects.$_") (Get-Content "direct.$_")
        Assert-SameText ($Alignments | & "ConvertTo-$_") (Get-Content "direct.$_")
    }

    It 'are the same in BAM and SAM' {
        Assert-Tool samtools
        Assert-SameText (Invoke-Samtools view -h --no-PG direct.bam) (Get-Content direct.sam)
    }

    It 'pass samtools sort, index and calmd, and region queries agree' {
        Assert-Tool samtools
        Invoke-Samtools sort -o theirs.bam direct.sam
        Invoke-Samtools index theirs.bam
        (Invoke-Samtools calmd theirs.bam ref.fa) -match "`tMD:Z:" | Should -Not -BeNullOrEmpty
        [string[]] $regions = $Alignments | Where-Object TargetName | Select-Object -First 10 |
            ForEach-Object { "$($_.TargetName):$($_.TargetEnd)-$($_.TargetEnd + 50)" }
        Assert-SameText (Invoke-Samtools view sorted.bam @regions | Sort-Object) (Invoke-Samtools view theirs.bam @regions | Sort-Object)
    }

    It 'go through CSV and JSON flat' {
        $mapped = $Alignments | Where-Object Kind -eq Primary | Select-Object -First 1
        [hashtable] $json = $mapped | ConvertTo-Json -Depth 1 -WarningAction Stop | ConvertFrom-Json -AsHashtable
        $json.Count | Should -Be 22
        $json.Values | Where-Object { $_ -is [System.Collections.ICollection] } | Should -BeNullOrEmpty
        ($mapped | ConvertTo-Csv | ConvertFrom-Csv).Cigar | Should -Be $mapped.Cigar
    }

    It 'keep their modification calls on both strands and in supplementary records' {
        Assert-Tool samtools
        [string] $genome = $Contig.Sequence
        [hashtable] $reads = @{
            forward  = $genome.Substring(1000, 2000)
            reverse  = Get-ReverseComplement $genome.Substring(5000, 2000)
            chimeric = $genome.Substring(10000, 3000) + (Get-ReverseComplement $genome.Substring(40000, 2000))
        }

        # Every C of a CG is called, so each call must land on a CG of the reference, on its own strand.
        [int] $callCount = 0
        $reads.GetEnumerator() | ForEach-Object {
            [int[]] $skips = [regex]::Matches($_.Value, '(?s).*?CG') | ForEach-Object { $_.Value.Split('C').Count - 2 }
            $callCount += $skips.Count
            "$($_.Key)`t4`t*`t0`t0`t*`t*`t0`t0`t$($_.Value)`t*`tMM:Z:C+m,$($skips -join ',');`tML:B:C$(',255' * $skips.Count)`tRG:Z:run"
        } | Set-Variable records
        @("@RG`tID:run`tSM:s", "@PG`tID:caller") + $records | Set-Content calls.sam
        Invoke-ReadMap -Index $Index -Path calls.sam -OutFile calls.bam -Sort | Out-Null

        Invoke-Samtools view -c -f 2064 calls.bam | Should -Be 1
        [string[]] $header = Invoke-Samtools view -H --no-PG calls.bam
        $header | Should -Contain "@RG`tID:run`tSM:s"
        $header[-1] | Should -BeLike "@PG`tID:Syncmers`tPP:caller`t*$($Index.Scheme)*"
        [string[]] $calls = (samtools mpileup -B -Q 0 --output-mods calls.bam 2>$null) -match '\[\+m255\]'
        $calls.Count | Should -BeGreaterOrEqual ($callCount - 2)
        [string[]] $contexts = foreach ($call in $calls) {
            [string[]] $fields = $call.Split("`t")
            $genome.Substring([int] $fields[1] - ($fields[4] -cmatch 'g\[' ? 2 : 1), 2)
        }
        $contexts | Sort-Object -Unique | Should -Be 'CG'
    }

    It 'keep the <Calls> tag and the whole read that it counts along, from a record stored in reverse' -ForEach @(
        @{ Calls = 'MM:Z:C+mh?,4,0;G-m.,7;'; Chances = 'ML:B:C,9,201,17,140,66' }
        @{ Calls = 'Mm:Z:N+n,3100;'; Chances = 'Ml:B:C,99' }
    ) {
        [string] $read = $Contig.Sequence.Substring(10000, 3000) + (Get-ReverseComplement $Contig.Sequence.Substring(40000, 2000))
        [string] $stored = Get-ReverseComplement $read
        Set-Content stored.sam "@SQ`tSN:old`tLN:9000", "r`t16`told`t1`t60`t5000M`t*`t0`t0`t$stored`t*`t$Calls`t$Chances"
        [object[]] $records = Invoke-ReadMap $Index stored.sam | ConvertTo-Sam -NoHeader | ForEach-Object { , $_.Split("`t") }

        $records | ForEach-Object { $_[1] } | Should -Be 0, 2064
        $records | ForEach-Object { $_[9] } | Should -BeExactly $read, $stored
        $records | ForEach-Object { $_[-2, -1] } | Should -BeExactly $Calls, $Chances, $Calls, $Chances
    }
}

Describe 'Export-Alignment' {
    It 'writes imported records and header lines back without loss' {
        Assert-Tool samtools
        [string[]] $lines = @(
            "@HD`tVN:1.6`tSO:unsorted", "@SQ`tSN:a`tLN:100`tAS:build", "@SQ`tSN:b`tLN:200", "@RG`tID:g", "@PG`tID:other", "@CO`tnote"
            "pair`t99`ta`t5`t255`t2H1S2=1X3N1M`tb`t9`t-7`tACGTN`tIIII#`tXA:A:x`tXB:B:s,-1,2`tXF:f:0.5`tRG:Z:g"
            "mate`t69`tb`t9`t0`t*`t=`t9`t0`tAC`t*"
        )
        $lines | Set-Content foreign.sam
        Import-Alignment foreign.sam | Export-Alignment foreign.bam
        Assert-SameText (Invoke-Samtools view -h --no-PG foreign.bam) $lines
        Assert-SameText (Import-Alignment foreign.bam | ConvertTo-Sam) $lines
        (Import-Alignment foreign.bam | ConvertTo-Sam -NoHeader -ReadGroup new)[0] | Should -BeExactly $lines[6].Replace('RG:Z:g', 'RG:Z:new')
        Import-Alignment foreign.bam | ConvertTo-Paf | Should -Not -Match 'AS:i'

        Merge-Alignment direct.bam, foreign.bam joined.bam
        Assert-SameText (Invoke-Samtools view joined.bam | Select-Object -Last 2) $lines[6, 7]
    }

    It 'turns SAM into the PAF that the mapper writes' {
        Assert-SameText (Import-Alignment direct.bam | ConvertTo-Paf) (Get-Content direct.paf)
        Assert-SameText (Import-Alignment direct.paf | ConvertTo-Paf) (Get-Content direct.paf)
    }

    It 'leaves an earlier file alone when <Case>' -ForEach @(
        @{ Case = 'the pipeline fails'; Id = 'broken'; Run = { & { $Alignments; throw 'broken' } | Export-Alignment kept.sam } }
        @{ Case = 'an object is no alignment'; Id = 'NotAnAlignment,*'; Run = { $Alignments | Select-Object ReadName | Export-Alignment kept.sam } }
        @{ Case = 'it is the input'; Id = 'OutputIsInput,*'; Run = { Import-Alignment kept.sam | Select-Object -First 1 | Export-Alignment kept.sam } }
        @{ Case = 'it is among the parts'; Id = 'OutputIsInput,*'; Run = { Merge-Alignment direct.sam, kept.sam kept.sam } }
        @{ Case = 'parts are of two kinds'; Id = 'MixedFormats,*'; Run = { Merge-Alignment direct.sam, direct.paf kept.sam } }
        @{ Case = '-NoClobber is given'; Id = 'FileExists,*'; Run = { $Alignments | Export-Alignment kept.sam -NoClobber } }
        @{ Case = 'there are only chains'; Id = 'NoBaseAlignment,*'; Run = { Invoke-ReadMap -Index $Index -Path reads.fq -NoAlign | Export-Alignment kept.sam } }
    ) {
        Copy-Item direct.sam kept.sam
        $Run | Should -Throw -ErrorId $Id
        Assert-SameText (Get-Content kept.sam) (Get-Content direct.sam)
        Get-ChildItem -Force -Filter *.tmp | Should -BeNullOrEmpty
    }

    It 'writes a valid file for no alignments, and nothing under -WhatIf' {
        Assert-Tool samtools
        (@() | Export-Alignment '[none].bam' -Sort -PassThru).Name | Should -Be '[none].bam'
        Invoke-Samtools view -c './[none].bam' | Should -Be 0
        $Alignments | Export-Alignment what-if.sam -WhatIf
        'what-if.sam' | Should -Not -Exist
    }

    It 'asks for -Format when the name does not tell' {
        { $Alignments | Export-Alignment out.txt } | Should -Throw -ErrorId 'UnknownFormat,*'
        $Alignments | Export-Alignment out.txt -Format Paf
        Assert-SameText (Get-Content out.txt) (Get-Content direct.paf)
    }
}

Describe 'Merge-Alignment' {
    It 'makes sorted shards into the records that one run gives' {
        Assert-Tool samtools
        1..3 | ForEach-Object { Invoke-ReadMap -Index $Index -Path reads.fq -Shard "$_/3" -OutFile "shard$_.bam" -Sort } | Out-Null
        Get-ChildItem shard?.bam | Merge-Alignment -OutFile merged.bam -SortMemory 100KB
        Assert-SameText (Invoke-Samtools view merged.bam) (Invoke-Samtools view sorted.bam)
        Assert-SameText (Invoke-Samtools view merged.bam ecoli-slice:50000-60000) (Invoke-Samtools view sorted.bam ecoli-slice:50000-60000)
    }

    It 'joins unsorted parts in order, or sorts them on request' {
        Merge-Alignment direct.paf, direct.paf twice.paf
        Assert-SameText (Get-Content twice.paf) (Get-Content direct.paf, direct.paf)
        Merge-Alignment direct.sam resorted.bam -Sort
        Assert-SameText (Import-Alignment resorted.bam | ConvertTo-Sam) (Import-Alignment sorted.bam | ConvertTo-Sam)
    }
}
