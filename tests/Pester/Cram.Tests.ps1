BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive

    # Keeps the samtools that these tests call themselves from asking a server for a reference.
    $UsersReferencePath, $env:REF_PATH = $env:REF_PATH, "$TestDrive"
    Import-Sequence $ExampleReads | Select-Object -First 12 | Export-Sequence reads.fq
    Import-Sequence $ExampleReference | Export-Sequence ref.fa
    $Index = New-SyncmerIndex $ExampleReference
    $null = Invoke-ReadMap $Index reads.fq -OutFile sorted.bam -Sort

    function Get-Place([Parameter(ValueFromPipeline)] [Syncmers.ReadAlignment] $Alignment) {
        process { $Alignment.ReadName, $Alignment.Flag, $Alignment.TargetStart, $Alignment.Cigar -join ' ' }
    }

    function Invoke-WithPath([string] $Folder, [scriptblock] $Action) {
        [string] $before = $env:PATH
        try { $env:PATH = $Folder; & $Action } finally { $env:PATH = $before }
    }

    $Places = Import-Alignment sorted.bam | Get-Place
}

AfterAll {
    $env:REF_PATH = $UsersReferencePath
    Pop-Location
}

Describe 'CRAM' {
    It 'is written by <Writer>, with an index, and read again' -ForEach @(
        @{ Writer = 'Invoke-ReadMap'; Write = { Invoke-ReadMap $ExampleReference reads.fq -OutFile out.cram -Sort } }
        @{ Writer = 'Export-Alignment'; Write = { Invoke-ReadMap $Index reads.fq | Export-Alignment out.cram -Sort } }
        @{ Writer = 'Merge-Alignment'; Write = { Merge-Alignment sorted.bam out.cram -Reference $ExampleReference } }
    ) {
        Assert-Tool samtools
        Remove-Item out.cram*
        $null = & $Write
        Import-Alignment out.cram -Reference $Index -Format Cram | Get-Place | Should -Be $Places
        'out.cram.crai' | Should -Exist
        samtools view -c -T ref.fa out.cram ecoli-slice | Should -Be @(Import-Alignment sorted.bam -Region ecoli-slice).Count
        (Import-Sequence out.cram -Reference $ExampleReference).Sequence | Should -Be (Import-Sequence sorted.bam).Sequence
    }

    It 'loses the index of the file that it replaces' {
        Assert-Tool samtools
        Set-Content replaced.cram.crai stale
        $null = Invoke-ReadMap $Index reads.fq -OutFile replaced.cram
        'replaced.cram.crai' | Should -Not -Exist
    }

    It 'asks for a reference that it lacks' {
        Assert-Tool samtools
        { Import-Alignment sorted.bam | Export-Alignment none.cram } | Should -Throw '*ecoli-slice*-Reference*'
        $null = Invoke-ReadMap $Index reads.fq -OutFile alone.cram
        { Import-Alignment alone.cram } | Should -Throw '*Give the reference that it was written with*'
    }

    It 'says that it needs samtools' {
        [IO.File]::WriteAllBytes("$TestDrive/any.cram", [byte[]] (67, 82, 65, 77, 3, 0))
        Invoke-WithPath $TestDrive {
            { Invoke-ReadMap $Index reads.fq -OutFile none.cram } | Should -Throw '*none.cram*samtools, which is not on the PATH*'
            { Import-Sequence any.cram } | Should -Throw '*any.cram*samtools, which is not on the PATH*'
        }
    }

    It 'leaves no file if samtools fails' -Skip:$IsWindows {
        $null = New-Item -ItemType Directory tools, failed
        Set-Content tools/samtools "#!/bin/sh`necho CRAM; echo The disk is full. >&2; exit 3"
        chmod +x tools/samtools
        Invoke-WithPath "$TestDrive/tools" {
            { Invoke-ReadMap $Index reads.fq -OutFile failed/out.cram -Sort } | Should -Throw '*exit code 3. The disk is full.'
        }
        Get-ChildItem failed -Force | Should -BeNullOrEmpty
    }
}
