BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    $Script = "$Root/scripts/Watch-ReadFolder.ps1"
    $Reads = Import-Sequence $ExampleReads | Select-Object -First 40
    $IndexFile = "$TestDrive/ref.syx"
    $null = New-SyncmerIndex $ExampleReference -Preset map-pb -OutFile $IndexFile

    function Add-Read([string] $Name, [int[]] $Numbers) { $Reads[$Numbers] | Export-Sequence "$Run/$Name" }

    function Invoke-Watcher([hashtable] $More = @{}) {
        & $Script $IndexFile $Run $Out -SettleSeconds 0 -PollSeconds 0.01 -IdleMinutes 0 @More 3>$null 6>$null
    }

    function Start-Watcher([string] $Settle) {
        [string[]] $words = "$PSHOME/pwsh.dll", '-NoProfile', '-File', $Script, $IndexFile, $Run, $Out, '-SettleSeconds', $Settle, '-PollSeconds', '0.05'
        [Diagnostics.ProcessStartInfo] $start = [Diagnostics.ProcessStartInfo]::new('dotnet', $words)
        $start.RedirectStandardOutput = $true
        [Diagnostics.Process]::Start($start)
    }

    function Get-Summary { if ([IO.File]::Exists("$Out/summary.json")) { [IO.File]::ReadAllText("$Out/summary.json") | ConvertFrom-Json } }

    function Wait-FileCount([int] $Count) {
        for ([int] $i = 0; $i -lt 1200 -and (Get-Summary).FileCount -ne $Count; $i++) { Start-Sleep -Milliseconds 50 }
        (Get-Summary).FileCount | Should -Be $Count
    }

    function Assert-Mapped([int[]] $Numbers) {
        [string[]] $found = Get-ChildItem -LiteralPath "$Out/parts" -Recurse -Filter *.bam | Import-Alignment | ConvertTo-Sam -NoHeader | Sort-Object
        $expected = $Reads[$Numbers] | Invoke-ReadMap $IndexFile
        ($found -join "`n") -ceq (($expected | ConvertTo-Sam -NoHeader | Sort-Object) -join "`n") | Should -BeTrue
        (Get-Summary).ReadCount, (Get-Summary).AlignedBaseCount | Should -Be $Numbers.Count, ($expected | Measure-ReadMap).AlignedBaseCount
    }
}

Describe 'Watch-ReadFolder' {
    BeforeEach {
        $Run = "$TestDrive/run [$(New-Guid)] it's"
        $Out = "$Run/mapped"
        $null = [IO.Directory]::CreateDirectory("$Run/barcode01")
    }

    It 'maps files as they come, and after a kill neither loses nor repeats one' {
        Add-Read a.fq (0..9)
        $watcher = Start-Watcher 0.2
        try {
            Wait-FileCount 1
            Add-Read barcode01/a.fq (10..19)
            Wait-FileCount 2
            { Invoke-Watcher } | Should -Throw '*Another watcher*'
        }
        finally {
            $watcher.Kill()
            $watcher.WaitForExit()
        }

        # As a kill between a part and its receipt leaves them.
        [IO.File]::Delete("$Out/parts/barcode01/a.fq.bam.done")
        [datetime] $written = [IO.File]::GetLastWriteTimeUtc("$Out/parts/a.fq.bam")
        Add-Read c.fastq.gz (20..39)
        [IO.File]::WriteAllText("$Run/final_summary_1.txt", '')
        $watcher = Start-Watcher 0.2
        try { $watcher.WaitForExit(60000) | Should -BeTrue } finally { $watcher.Kill() }
        $watcher.ExitCode | Should -Be 0
        Assert-Mapped (0..39)
        [IO.File]::GetLastWriteTimeUtc("$Out/parts/a.fq.bam") | Should -Be $written
    }

    It 'leaves a file alone until it has settled' {
        Add-Read a.fq (0..9)
        $watcher = Start-Watcher 3600
        try {
            Wait-FileCount 0
            Start-Sleep -Seconds 1
            $watcher.HasExited | Should -BeFalse
            [IO.Directory]::GetFiles("$Out/parts") | Should -BeNullOrEmpty
        }
        finally { $watcher.Kill() }
    }

    It 'sets a damaged file aside, fails, and takes the file once it is mended' {
        Add-Read a.fq.gz (0..9)
        Add-Read b.fq (10..19)
        [byte[]] $whole = [IO.File]::ReadAllBytes("$Run/a.fq.gz")
        [IO.File]::WriteAllBytes("$Run/a.fq.gz", [byte[]] $whole[0..5000])
        foreach ($attempt in 1, 2) {
            (Invoke-Watcher).ReadCount | Should -Be 10
            $LASTEXITCODE | Should -Be 1
            $failure = Import-Csv -LiteralPath "$Out/failed.csv"
            $failure.File | Should -Be 'a.fq.gz'
            $failure.Error | Should -Match 'cut off'
        }
        Assert-Mapped (10..19)

        [IO.File]::WriteAllBytes("$Run/a.fq.gz", $whole)
        $null = Invoke-Watcher
        $LASTEXITCODE | Should -Be 0
        Import-Csv -LiteralPath "$Out/failed.csv" | Should -BeNullOrEmpty
        Assert-Mapped (0..19)
    }

    It 'counts a file that grew once, and keeps one that was moved away' {
        Add-Read a.fq (0..4)
        Add-Read b.fq (10..19)
        Add-Read barcode01/left-out.fq (20..29)
        $null = Invoke-Watcher @{ Exclude = 'barcode01/*' }
        Add-Read a.fq (0..9)
        [IO.File]::Delete("$Run/b.fq")
        $null = Invoke-Watcher @{ Exclude = 'barcode01/*' }
        Assert-Mapped (0..19)
    }

    It 'stops at a wrong parameter, and at settings that differ from those of its results' {
        Add-Read a.fq (0..4)
        { Invoke-Watcher @{ MapParameter = @{ NoSuch = 1 } } } | Should -Throw '*NoSuch*'
        $null = Invoke-Watcher
        { Invoke-Watcher @{ MapParameter = @{ MD = $true } } } | Should -Throw '*another folder, index or settings*'
    }
}
