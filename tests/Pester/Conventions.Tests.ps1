BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $Cmdlets = (Import-PowerShellDataFile -LiteralPath "$Root/Syncmers.psd1").CmdletsToExport
}

BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Uses every cmdlet that touches a file, by names relative to the current location, and gives each file's checksum.
    $Tour = {
        param([string] $Manifest, [string] $Folder, [string] $Culture, [string] $Prefix)
        $ErrorActionPreference = 'Stop'
        [cultureinfo]::CurrentCulture = [cultureinfo]::CurrentUICulture = $Culture
        $data = "$(Split-Path $Manifest)/examples/data"
        Import-Module $Manifest
        Set-Location -LiteralPath ([IO.Directory]::CreateDirectory($Folder).FullName)
        Import-Sequence -LiteralPath "$data/ecoli-slice.fa.gz" | Export-Sequence "${Prefix}ref.fa"
        $reference = Get-Item -LiteralPath "${Prefix}ref.fa"
        $reference | New-SimulatedRead -ErrorProfile HIFI -Count 5 -MeanLength 2000 -Accuracy 0.95 -OutFile "${Prefix}reads.FASTQ"
        $reads = Get-Item -LiteralPath "${Prefix}reads.FASTQ"
        $scheme = New-SyncmerScheme 'MINIMIZER K=15 W=5 DOWNSAMPLE=1.5'
        $reads | Get-Syncmer -Scheme $scheme -OutFile "${Prefix}seeds.bed"
        $reference | New-SyncmerIndex -Preset MAP-HIFI -Scheme "$scheme" | Export-SyncmerIndex "${Prefix}ref.syx"
        $index = Get-Item -LiteralPath "${Prefix}ref.syx" | Import-SyncmerIndex
        $null = Invoke-ReadMap "${Prefix}ref.syx" -LiteralPath "${Prefix}reads.FASTQ" -OutFile "${Prefix}a.bam" -Sort
        $reads | Import-Sequence | Invoke-ReadMap $index | Export-Alignment "${Prefix}b.sam"
        Get-Item -LiteralPath "${Prefix}a.bam", "${Prefix}b.sam" | Merge-Alignment -OutFile "${Prefix}merged.sam"
        $merged = Get-Item -LiteralPath "${Prefix}merged.sam"
        $merged | Export-SyncmerReport "${Prefix}report.html"
        ($merged | Measure-ReadMap).CorrectCount
        $merged | Import-Alignment | ConvertTo-Paf
        $merged | Import-Alignment | Select-Object -First 1 | Show-Alignment -Reference "${Prefix}ref.fa" -Width 80 | Out-String -Stream | Select-Object -Last 6
        ($reads | Compare-Genome -ReferencePath "${Prefix}ref.fa").SegmentCount
        ($reference | Measure-SyncmerScheme -Scheme $scheme).ConservedCount
        (Find-SyncmerScheme 15 12.5 0.1 -RankBy CONSERVATION | Select-Object -First 1).Scheme
        'reads.FASTQ', 'seeds.bed', 'ref.syx' | ForEach-Object { (Get-FileHash -LiteralPath "$Prefix$_").Hash }
        (Get-Content -LiteralPath "${Prefix}merged.sam") -replace '\tCL:.*'
        Test-Path -LiteralPath "${Prefix}a.bam.bai"
        (Get-Item -LiteralPath "${Prefix}report.html").Length -gt 1000
    }

    function Invoke-Tour([string] $Folder, [string] $Culture, [string] $Prefix) {
        Start-ThreadJob $Tour -ArgumentList "$Root/Syncmers.psd1", "$TestDrive/$Folder", $Culture, $Prefix | Receive-Job -Wait -AutoRemoveJob
    }

    function Get-Completion([string] $Line) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText
    }
}

Describe '<_>' -ForEach $Cmdlets {
    It 'follows the conventions for names, output, paths and writing' {
        $command = Get-Command $_
        $parameters = $command.Parameters
        $command.Verb | Should -BeIn (Get-Verb).Verb
        $command.OutputType | Should -Not -BeNullOrEmpty
        if ($parameters.LiteralPath) {
            $parameters.Path.Attributes.Where({ $_ -is [SupportsWildcards] }) | Should -Not -BeNullOrEmpty
            $parameters.LiteralPath.Aliases | Should -Contain PSPath
        }

        if ($parameters.OutFile -or $command.Verb -eq 'Export') {
            $parameters.Keys | Should -Contain WhatIf
            $parameters.Keys | Should -Contain NoClobber
        }

        if ($parameters.Preset) {
            $kind = $command.Name -eq 'Find-ReadOverlap' ? 'ava' : 'map'
            Get-Completion "$command -Preset $kind-h" | Should -Be "$kind-hifi"
        }

        if ($parameters.Scheme) {
            "$(Get-Completion "$command -Scheme minim")" | Should -Match 'minimizer k='
        }
    }
}

Describe 'The cmdlets' {
    BeforeAll {
        $Plain = Invoke-Tour plain en-US ''
        $Plain[0] | Should -Be 10
    }

    It 'give the same results under <_>' -ForEach 'de-DE', 'tr-TR' {
        Invoke-Tour $_ $_ '' | Should -BeExactly $Plain
    }

    It 'give the same results with spaces, brackets and accents in paths' {
        Invoke-Tour 'données [1]' en-US 'é [a-b] ' | Should -BeExactly $Plain
    }

    It 'give the same results in a job, after Import-Module -Force' {
        Start-Job {
            $manifest = "$using:Root/Syncmers.psd1"
            Import-Module $manifest
            $index = New-SyncmerIndex $using:ExampleReference
            Import-Module $manifest -Force
            $null = Invoke-ReadMap $index $using:ExampleReads -NoAlign -ErrorAction Stop
            & ([scriptblock]::Create($using:Tour)) $manifest "$using:TestDrive/job" en-US ''
        } | Receive-Job -Wait -AutoRemoveJob | Should -BeExactly $Plain
    }

    It 'take records that a job has flattened in <_>' -ForEach @(
        { $input | Export-Sequence TestDrive:/flat.fq; Get-Content TestDrive:/flat.fq }
        { $input | New-SimulatedRead -Count 2 | ForEach-Object Sequence }
        { $input | Show-Syncmer -Scheme 'open k=9 s=5' | Out-String }
        { ($input | Measure-SyncmerScheme -Scheme 'open k=9 s=5').ConservedCount }
    ) {
        $record = New-SimulatedRead $ExampleReference -Count 1 -MeanLength 300 -LengthDeviation 0
        $flat = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($record))
        $flat | & $_ | Should -BeExactly ($record | & $_)
    }

    It 'keep an earlier file when an object is no sequence in <_>' -ForEach @(
        { $input | Export-Sequence TestDrive:/kept.fa }
        { $input | New-SimulatedRead -OutFile TestDrive:/kept.fa }
    ) {
        Set-Content TestDrive:/kept.fa earlier
        $write = $_
        { $ErrorActionPreference = 'Continue'; (Import-Sequence $ExampleReference), (Get-Date) | & $write } | Should -Throw -ErrorId 'UnusableInput*'
        Get-Content TestDrive:/kept.fa | Should -Be earlier
    }

    It 'find the files of piped summaries' {
        $runs = 1, 2 | ForEach-Object { Invoke-ReadMap $ExampleReference $ExampleReads -Shard "$_/2" -OutFile "TestDrive:/shard$_.sam" }
        ($runs | Import-Alignment | Measure-ReadMap).ReadCount | Should -Be 70
        ($runs | Merge-Alignment -OutFile TestDrive:/shards.sam -PassThru | Measure-ReadMap).ReadCount | Should -Be 70
    }

    It 'refuse a disposed index in <_>' -ForEach @(
        { Export-SyncmerIndex TestDrive:/disposed.syx $index }
        { New-SimulatedRead -Index $index }
        { $alignment | Show-Alignment -Reference $index }
    ) {
        $index = New-SyncmerIndex $ExampleReference
        $alignment = Invoke-ReadMap $index $ExampleReads | Select-Object -First 1
        $index.Dispose()
        $_ | Should -Throw -ErrorId 'Disposed*'
    }

    It 'give flat, small records from <_>' -ForEach @(
        { Get-Syncmer -Path $ExampleReference }
        { New-SimulatedRead $ExampleReference -MeanLength 200 }
        { Invoke-ReadMap $ExampleReference $ExampleReads -NoAlign }
        { Invoke-ReadMap $ExampleReference $ExampleReads -NoAlign | Measure-ReadMap -ByMappingQuality }
        { Compare-Genome $ExampleReference $ExampleReference }
        { Compare-Genome $ExampleReference $ExampleReference -Segment }
    ) {
        $record = & $_ | Select-Object -First 1
        ($record | ConvertTo-Json -WarningAction Stop).Length | Should -BeIn (20..2000)
        "$($record | ConvertTo-Csv)" | Should -Not -Match 'System\.|Syncmers\.'
    }
}
