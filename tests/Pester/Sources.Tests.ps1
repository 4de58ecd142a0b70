BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Add-File([string] $Path, [string[]] $Name) {
        $null = New-Item -ItemType Directory (Split-Path $Path) -Force
        $reads = $Name | ForEach-Object { [Syncmers.SequenceRecord]::new($_, 'ACGT', 'IIII') }
        if ($Path -like '*.bam') { $null = $reads | Invoke-ReadMap $Index -OutFile $Path } else { $reads | Export-Sequence $Path }
    }

    Push-Location $TestDrive
    Copy-Item "$PSScriptRoot/data/vendors/*" .
    $Index = New-SyncmerIndex ref.fa
    Add-File run/fastq_pass/barcode01/b.fq.gz b
    Add-File run/fastq_pass/barcode01/a.FASTQ a
    Add-File run/fastq_pass/barcode01/.hidden.fq hidden
    Add-File run/fastq_pass/barcode02/c.fa c
    Add-File run/bam_pass/barcode01/all.bam b, a
}

AfterAll { Pop-Location }

Describe 'Folders in <Name>' -ForEach @(
    @{ Name = 'Invoke-ReadMap'; Named = { (Invoke-ReadMap $Index @args).ReadName }; Piped = { ($input | Invoke-ReadMap $Index).ReadName } }
    @{ Name = 'Import-Sequence'; Named = { (Import-Sequence @args).Name }; Piped = { ($input | Import-Sequence).Name } }
) {
    It 'give their read files in name order' {
        Add-File 'odd [1]/z.fq' z
        Set-Content -LiteralPath 'odd [1]/report.html' '<html>'
        & $Named run/fastq_pass/barcode01, 'odd [1]' | Should -Be a, b, z
        & $Named -LiteralPath 'odd [1]' | Should -Be z
        & $Named run/fastq_pass/barcode* | Should -Be a, b, c
        { & $Named run/fastq_pass } | Should -Throw '*fastq_pass*subfolders are not searched*'
    }

    It 'give one form of a run, and say so' {
        $warning, $names = & $Named run/*_pass/barcode* 3>&1
        $warning | Should -BeLike '*there as BAM, so 2 other*a.FASTQ*'
        $names | Should -Be b, a, c
        & $Named run/bam_pass/barcode01, run/fastq_pass/barcode01/*.gz 3>&1 | Should -Be b, a, b
    }

    It 'are passed over among piped files, and read on their own' {
        Get-ChildItem run/fastq_pass -Recurse | & $Piped 3>&1 | Sort-Object | Should -Be a, b, c
        Get-ChildItem run/fastq_pass -Recurse | Where-Object Name -NE b.fq.gz | & $Piped 3>&1 | Sort-Object | Should -Be a, c
        Get-ChildItem run/fastq_pass | & $Piped 3>&1 | Should -Be a, b, c
        'run/fastq_pass/barcode02' | & $Piped | Should -Be c
        $warning, $names = Get-Item run/fastq_pass/barcode01, run/fastq_pass/barcode02/c.fa | & $Piped 3>&1
        $warning | Should -BeLike '*passed over*barcode01*'
        $names | Should -Be c
    }
}

Describe 'Other uses of a folder' {
    It 'leave out the reference' {
        Add-File project/reads.fq r
        Copy-Item ref.fa project
        (Invoke-ReadMap project/ref.fa project).ReadName | Should -Be r
        { Invoke-ReadMap project project/reads.fq } | Should -Throw '*it is a folder*'
    }

    It 'let Get-ChildItem -Recurse feed <_>' -ForEach @(
        { @($input | Import-Alignment).Count }
        { ($input | Measure-ReadMap).ReadCount }
        { ($input | Merge-Alignment -OutFile merged.sam -PassThru | Measure-ReadMap).ReadCount }
    ) {
        $count = $_
        Get-ChildItem run/bam_pass -Recurse | & $count | Should -Be 2
        { Get-ChildItem run/bam_pass | & $count } | Should -Throw '*barcode01*it is a folder*'
    }
}

Describe 'A bad file among several' {
    BeforeAll {
        Set-Content bad.sam "@HD`tVN:1.6", "r`tnot a record"
    }

    It 'ends <_> unless -ErrorAction says to go on' -ForEach 'Import-Sequence', 'Import-Alignment' {
        $command = $_
        [string[]] $files = 'bad.sam', 'gone.sam', 'ont.sam'
        { $ErrorActionPreference = 'Continue'; & $command bad.sam, ont.sam } | Should -Throw -ErrorId 'MalformedInput*'
        { & $command bad.sam, ont.sam -ErrorAction Stop } | Should -Throw -ErrorId 'MalformedInput*'
        & $command $files -ErrorAction SilentlyContinue -ErrorVariable problems | Should -HaveCount 5
        $problems.FullyQualifiedErrorId -replace ',.*' | Should -Be FileNotFound, MalformedInput
        $output = $files | & $command -ErrorAction Continue 2>&1
        $output[0, 1].TargetObject | Split-Path -Leaf | Should -Be bad.sam, gone.sam
        $output | Should -HaveCount 7
    }

    It 'completes no file in <_>' -ForEach @(
        { Import-Sequence ont.sam, bad.sam -ErrorAction SilentlyContinue | Invoke-ReadMap $Index -OutFile kept -Format Sam }
        { Import-Sequence bad.sam, ont.sam -ErrorAction Ignore | Invoke-ReadMap $Index | Export-Alignment kept -Format Sam }
        { 'ont.sam', 'gone.sam' | ForEach-Object { Import-Sequence $_ -ErrorAction SilentlyContinue } | Export-Sequence kept -Format Fastq }
        { Import-Sequence ref.fa, bad.sam -ErrorAction SilentlyContinue | New-SyncmerIndex -OutFile kept }
        { Import-Alignment ont.sam, bad.sam -ErrorAction SilentlyContinue | Export-SyncmerReport -OutFile kept }
    ) {
        Set-Content kept earlier
        $_ | Should -Throw -ErrorId 'IncompleteInput*'
        Get-Content kept | Should -Be earlier
    }

    It 'ends Invoke-ReadMap whatever -ErrorAction says' {
        { Invoke-ReadMap $Index bad.sam, ont.sam -OutFile never.sam -ErrorAction Continue } | Should -Throw -ErrorId 'MalformedInput*'
        'never.sam' | Should -Not -Exist
    }
}

Describe 'Many small gzip files' {
    BeforeAll {
        function Save-Gzip([string] $Path, [string] $Text) {
            $zip = [IO.Compression.GZipStream]::new([IO.File]::Create("$TestDrive/$Path"), [IO.Compression.CompressionLevel]::Fastest)
            try { $zip.Write([Text.Encoding]::ASCII.GetBytes($Text)) } finally { $zip.Dispose() }
        }

        # Random letters, so that a file is more than the bytes that are read on opening it.
        [string] $Filler = [Convert]::ToHexString([Security.Cryptography.RandomNumberGenerator]::GetBytes(100000))
        [string[]] $Names = 10..40 | ForEach-Object { "r$_" }
        $null = New-Item -ItemType Directory many
        $Names | ForEach-Object { Save-Gzip "many/$_.fa.gz" ">$_ $Filler`nACGT`n" }
    }

    It 'keep their order, named or piped' {
        (Invoke-ReadMap $Index many -ThreadCount 12).ReadName | Should -Be $Names
        (Get-ChildItem many | Invoke-ReadMap $Index -ThreadCount 12).ReadName | Should -Be $Names
    }

    It 'may be overwritten as soon as they have been piped' {
        $null = $Names | ForEach-Object { Copy-Item "many/$_.fa.gz" again.fa.gz; 'again.fa.gz' } | Invoke-ReadMap $Index -ThreadCount 12 -OutFile again.sam
        (Import-Sequence again.sam).Name | Should -Be $Names
    }

    It 'end at the first bad one, after the reads before it' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.fa.gz", [byte[]] [IO.File]::ReadAllBytes("$TestDrive/many/r12.fa.gz")[0..90000])
        Save-Gzip other.fa.gz 'no reads'
        $seen = [Collections.Generic.List[string]]::new()
        { Invoke-ReadMap $Index many/r1[01].fa.gz, cut.fa.gz, other.fa.gz -ThreadCount 12 | ForEach-Object { $seen.Add($_.ReadName) } } | Should -Throw '*cut.fa.gz*cut off*'
        $seen | Should -Be r10, r11
    }
}

Describe 'Invoke-ReadMap -Sequence' {
    It 'maps typed bases' {
        [string] $contig = (Import-Sequence ref.fa)[0].Sequence
        $alignments = Invoke-ReadMap $Index -Sequence $contig.Substring(100, 300).ToLower(), ''
        $alignments.ForEach{ "$_" } | Should -Be 'sequence1 a:100-400(+)', 'sequence2 unmapped'
        (Invoke-ReadMap $Index -Sequence ACGT -OutFile typed.bam).ReadCount | Should -Be 1
        { Invoke-ReadMap $Index -Sequence dorado.fq } | Should -Throw '*name it with -Path*'
    }
}

Describe 'Piped alignments' {
    BeforeAll {
        $Reads = Import-Sequence dorado.fq
        $Mapped = Invoke-ReadMap $Index dorado.fq
    }

    It 'give each read once, as it was sequenced, whichever of its records come' {
        $Mapped.Kind | Sort-Object -Unique | Should -HaveCount 4
        $Mapped | Export-Sequence back.fq
        Get-Content back.fq | Should -BeExactly (Get-Content dorado.fq)
        $Mapped | Sort-Object Kind -Descending | Export-Sequence back.fq
        (Import-Sequence back.fq).Name | Sort-Object | Should -Be ($Reads.Name | Sort-Object)
        $Mapped | Where-Object Kind -EQ Supplementary | Export-Sequence back.fq
        (Import-Sequence back.fq).Sequence | Should -Be $Reads.Where{ $_.Name -eq 'chim' }.Sequence
    }

    It "give the reads that samtools takes from minimap2's sorted BAM" {
        Assert-Tool samtools minimap2
        minimap2 -a -o theirs.sam ref.fa dorado.fq 2>$null
        samtools sort -o theirs.bam theirs.sam
        Import-Alignment theirs.bam | Export-Sequence back.fq -WarningAction Stop
        Get-Content back.fq | Should -BeExactly (samtools fastq theirs.bam 2>$null)

        Import-Alignment theirs.bam | Where-Object Kind -In Supplementary, Unmapped | Export-Sequence back.fq 3>&1 | Should -BeLike '1 of 2 reads are left out*'
        (Import-Sequence back.fq).Name | Should -Be junk
    }

    It 'are refused from PAF, which has no bases' {
        $Mapped | Export-Alignment mapped.paf
        { Import-Alignment mapped.paf | Export-Sequence never.fa } | Should -Throw -ErrorId 'NoReadBases*'
    }

    It 'map again as their reads do, with their tags' {
        $null = Invoke-ReadMap $ExampleReference ont.sam -OutFile elsewhere.bam
        [string[]] $expected = Invoke-ReadMap $Index ont.sam | ConvertTo-Sam -NoHeader
        Invoke-ReadMap $Index ont.sam | Invoke-ReadMap $Index | ConvertTo-Sam -NoHeader | Should -BeExactly $expected
        Import-Alignment elsewhere.bam | Invoke-ReadMap $Index | ConvertTo-Sam -NoHeader | Should -BeExactly $expected
        Import-Alignment elsewhere.bam | Invoke-ReadMap $Index | Where-Object { $false } | Export-Alignment none.sam
        (Get-Content none.sam) -like '@SQ*' | Should -Be "@SQ`tSN:a`tLN:9000", "@SQ`tSN:b`tLN:9000"
    }
}
