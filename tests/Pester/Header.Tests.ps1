BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Group([string[]] $Lines) { $Lines -like '@RG*' }

    # Each record's value of a tag, or an empty string.
    function Get-Tag([string[]] $Lines, [string] $Prefix) {
        $Lines -notlike '@*' | ForEach-Object { "$($_.Split("`t") -clike "${Prefix}:*" -replace '^.{5}')" }
    }

    function Get-Sam {
        $null = Invoke-ReadMap ref.fa @args -OutFile out.sam
        Get-Content out.sam
    }

    Push-Location $TestDrive
    Copy-Item "$PSScriptRoot/data/vendors/*" .
    Import-Sequence dorado.fq | Export-Sequence plain.fa
    $PacBio = (Get-Content hifi-kinetics.sam)[1]
    $Dorado = (Get-Content ont.sam)[1]
    $DoradoId = $Dorado.Split("`t")[1].Substring(3)
}

AfterAll { Pop-Location }

Describe 'Read groups' {
    It 'that -ReadGroup replaces leave the header, so a caller sees one sample' {
        Assert-Tool bcftools
        $lines = Get-Sam ont.sam, hifi-kinetics.sam -ReadGroup liver -Sort
        Get-Group $lines | Should -BeExactly "@RG`tID:liver`tSM:liver"
        Get-Tag $lines RG | Sort-Object -Unique | Should -BeExactly liver
        (bcftools mpileup -f ref.fa out.sam 2>$null) -like '#CHROM*' -replace '.*FORMAT\t' | Should -BeExactly liver
    }

    It 'stay under -SampleName, and reads without one get one' {
        $lines = Get-Sam hifi-kinetics.sam, ont.sam, plain.fa -SampleName liver
        Get-Group $lines | Should -BeExactly $PacBio.Replace('SM:BioSample1', 'SM:liver'), $Dorado.Replace('SM:barcode03', 'SM:liver'), "@RG`tID:liver`tSM:liver"
        Get-Tag $lines RG | Get-Unique | Should -BeExactly f5b4ffb6, $DoradoId, liver
        Get-Group (Get-Sam hifi-kinetics.sam -SampleName liver) | Should -HaveCount 1
        Get-Group (Get-Sam ont.sam -SampleName liver -ReadGroup run) | Should -BeExactly "@RG`tID:run`tSM:liver"
    }

    It 'get -SampleName from <_>' -ForEach @(
        { Import-Alignment in.bam | ConvertTo-Sam -SampleName liver }
        { Import-Alignment in.bam | Export-Alignment out.sam -SampleName liver; Get-Content out.sam }
        { Merge-Alignment in.bam out.sam -SampleName liver; Get-Content out.sam }
    ) {
        $null = Invoke-ReadMap ref.fa plain.fa -OutFile in.bam
        $lines = & $_
        Get-Group $lines | Should -BeExactly "@RG`tID:liver`tSM:liver"
        Get-Tag $lines RG | Sort-Object -Unique | Should -BeExactly liver
    }

    It "keep a sample's name as text, even without reads" {
        Set-Content none.fq '' -NoNewline
        Get-Group (Get-Sam none.fq -SampleName 'é\tLB:x') | Should -BeExactly "@RG`tID:%C3%A9\tLB:x`tSM:%C3%A9\tLB:x`tDS:é\tLB:x"
        { Get-Sam plain.fa -SampleName "a`n@SQ" } | Should -Throw -ErrorId 'InvalidSampleName*'
        { Invoke-ReadMap ref.fa plain.fa -SampleName a -OutFile out.paf } | Should -Throw '*-SampleName needs SAM*'
        { Invoke-ReadMap ref.fa plain.fa -SampleName a } | Should -Throw '*-SampleName needs -OutFile*'
    }

    It "in Dorado's FASTQ get a line, unless a header gives a better one" {
        [string] $implied = "@RG`tID:$DoradoId`tSM:barcode03`tLB:lib`tPU:PAM93185"
        $lines = Get-Sam dorado.fq -CopyComment
        Get-Group $lines | Should -BeExactly $implied
        Get-Tag $lines SM:Z | Sort-Object -Unique | Should -BeExactly barcode03
        Get-Group (Import-Sequence dorado.fq | Invoke-ReadMap ref.fa -CopyComment | ConvertTo-Sam) | Should -BeExactly $implied
        Get-Group (Get-Sam dorado.fq -CopyComment -SampleName liver) | Should -BeExactly $implied.Replace('SM:barcode03', 'SM:liver')
        Get-Group (Get-Sam dorado.fq, ont.sam -CopyComment) | Should -BeExactly $Dorado
    }

    It 'that turn up late reach a file, and draw a warning where the header has gone' {
        Set-Content late.fa ">late`tRG:Z:second`tSM:i:3", ACGT
        $lines = Get-Sam dorado.fq, late.fa -CopyComment
        (Get-Group $lines)[1] | Should -BeExactly "@RG`tID:second"
        $lines[-1] | Should -Not -Match 'SM:'
        $lines = Invoke-ReadMap ref.fa dorado.fq, late.fa -CopyComment | ConvertTo-Sam -WarningVariable warned -WarningAction SilentlyContinue
        $lines[-1] | Should -BeLike '*RG:Z:second'
        $warned | Should -BeLike "*lacks the @RG lines of 1 *'second'*"
    }
}

Describe 'The header' {
    It "keeps PacBio's version and every comment, through mapping, sorting and merging" {
        [string[]] $source = Get-Content hifi-kinetics.sam
        [string[]] $comments = "@CO`t--", "@CO`tnote", "@CO`t--"
        Set-Content noted.sam ($source[0, 1] + $comments + $source[2..6])
        $null = 1, 2 | ForEach-Object { Invoke-ReadMap ref.fa noted.sam -Shard "$_/2" -OutFile "part$_.bam" }
        Merge-Alignment part?.bam out.sam -Sort
        (Get-Content out.sam)[0] | Should -BeExactly "@HD`tVN:1.6`tSO:coordinate`tpb:5.0.0"
        (Get-Content out.sam) -like '@CO*' | Should -BeExactly $comments
        (Import-Alignment noted.sam | ConvertTo-Sam) -match '^@(HD|CO)' | Should -BeExactly (@("@HD`tVN:1.6`tSO:unsorted`tpb:5.0.0") + $comments)
    }

    It 'holds the command as it ran, fit to run again' {
        [string] $odd = "it's `$(throw) é.fa"
        Copy-Item plain.fa $odd
        [hashtable] $more = @{ ReadGroup = "ID:a`tDS:`$x `"q`""; Eqx = $false }
        $null = Invoke-ReadMap ref.fa $odd, plain.fa -MD -MaxSecondary (1 + 1) -Scheme 'open k=15 s=10' -OutFile out.sam @more
        $first = Get-Content out.sam
        [string] $command = $first -like '@PG*' -replace '.*\tCL:'
        $command | Should -BeLike "Invoke-ReadMap -Index ref.fa -Path 'it''s `$(throw) é.fa',plain.fa *-MD*-MaxSecondary 2*"
        Remove-Item out.sam
        $null = & ([scriptblock]::Create($command))
        (Get-Content out.sam) -notlike '@PG*' | Should -BeExactly ($first -notlike '@PG*')
    }

    It 'names an index by its file, and gives the preset and the scheme that it brought' {
        $index = New-SyncmerIndex ref.fa -Preset map-hifi
        (Import-Sequence plain.fa | Invoke-ReadMap $index | ConvertTo-Sam) -like '@PG*' |
            Should -BeLike "*`tDS:preset map-hifi, scheme $($index.Scheme)`tCL:Invoke-ReadMap -Index `$Index"
        $index | Export-SyncmerIndex ref.syx
        (Invoke-ReadMap $index plain.fa | ConvertTo-Sam) -like '@PG*' | Should -BeLike '*CL:Invoke-ReadMap -Index *ref.syx* -Path plain.fa'
    }
}

Describe 'A split read' {
    It 'keeps a base for each of its kinetics' {
        [object[]] $records = (Get-Sam hifi-kinetics.sam -Preset map-hifi) -notlike '@*' | ForEach-Object { , $_.Split("`t") }
        $records.Where{ $_[1] -band 2048 } | Should -Not -BeNullOrEmpty
        $records | ForEach-Object { ($_ -clike 'fi:B:*')[0].Split(',').Count - 1 | Should -Be $_[9].Length }
    }

    It 'is whole in every record with -SoftClip, in a file and as objects' {
        [string[]] $hard = (Get-Sam plain.fa) -notlike '@*'
        [string[]] $soft = (Get-Sam plain.fa -SoftClip) -notlike '@*'
        $hard.ForEach{ $_.Split("`t")[5] } -match 'H' | Should -Not -BeNullOrEmpty
        $soft.ForEach{ $_.Split("`t")[5] } | Should -BeExactly $hard.ForEach{ $_.Split("`t")[5].Replace('H', 'S') }
        $soft.ForEach{ $_.Split("`t")[9].Length } | Should -Be (Invoke-ReadMap ref.fa plain.fa).ReadLength
        Invoke-ReadMap ref.fa plain.fa -SoftClip | ConvertTo-Sam -NoHeader | Should -BeExactly $soft
    }
}
