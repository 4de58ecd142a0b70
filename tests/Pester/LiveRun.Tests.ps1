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
            $watcher.WaitForExit(60000) | Should -BeTrue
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

    It 'takes one form of a run, BAM first, even if FASTQ came earlier' {
        'fastq_pass', 'fastq_fail', 'bam_pass' | ForEach-Object { $null = [IO.Directory]::CreateDirectory("$Run/$_/barcode01") }
        Add-Read fastq_pass/barcode01/a.fq.gz (0..9)
        Add-Read fastq_fail/barcode01/b.fq.gz (20..24)
        (Invoke-Watcher).ReadCount | Should -Be 15

        Add-Read fastq_pass/barcode01/c.fq.gz (10..19)
        $null = $Reads[0..19] | Invoke-ReadMap $IndexFile -OutFile "$Run/bam_pass/barcode01/all.bam"
        $null = Invoke-Watcher @{ WarningVariable = 'script:warned' }
        $script:warned | Should -HaveCount 1
        $script:warned | Should -BeLike '*there as BAM*fastq_pass/barcode01*'
        Assert-Mapped (0..24)
    }

    It 'follows links as the system does, and takes each file once' -Skip:$IsWindows {
        [string] $far = "$TestDrive/$(New-Guid)"
        'scratch/proj', 'scratch/store' | ForEach-Object { $null = [IO.Directory]::CreateDirectory("$far/$_") }
        $Reads[0..4] | Export-Sequence "$far/scratch/store/a.fq"
        Add-Read barcode01/b.fq (10..19)
        ln -s ../store/a.fq "$far/scratch/proj/a.fq"
        ln -s "$far/scratch/proj" "$Run/proj"
        ln -s barcode01 "$Run/again"
        ln -s mapped/parts "$Run/results"

        # Pester would follow the loop for ever when it clears its drive.
        ln -s .. "$Run/barcode01/loop"
        try { (Invoke-Watcher).ReadCount | Should -Be 15 } finally { rm "$Run/barcode01/loop" }

        $Reads[0..9] | Export-Sequence "$far/scratch/store/a.fq"
        $null = Invoke-Watcher
        rm "$Run/proj" "$Run/again" "$Run/results"
        Assert-Mapped (0..19)
    }

    It 'goes on while failed.csv cannot be replaced, and says so' {
        Add-Read a.fq (0..4)
        $null = Invoke-Watcher
        [IO.FileInfo] $list = "$Out/failed.csv"
        $list.IsReadOnly = $true
        [IO.File]::WriteAllText("$Run/bad.fq", '@cut')
        Add-Read c.fq (5..9)
        $null = Invoke-Watcher @{ WarningVariable = 'script:warned' }
        Assert-Mapped (0..9)
        $script:warned -like 'failed.csv is brought up to date*' | Should -HaveCount 1

        $list.IsReadOnly = $false
        $null = Invoke-Watcher
        (Import-Csv -LiteralPath $list.FullName).File | Should -Be bad.fq
    }

    It 'forces a part and its folder to disk before it writes the receipt' {
        Assert-Tool strace
        Add-Read a.fq (0..4)
        $null = strace -f -y -qq --seccomp-bpf -e 'trace=fsync,/^rename' -o "$TestDrive/calls" dotnet "$PSHOME/pwsh.dll" -NoProfile -File $Script $IndexFile $Run $Out -SettleSeconds 0 -IdleMinutes 0 -PollSeconds 0.01
        [string[]] $calls = (Get-Content "$TestDrive/calls") -match '/parts' -replace '^\d+ +(fsync|rename).*/([^/>"]+)[>"].*', '$1 $2' -replace '\.\w{8}\.tmp'
        $calls | Should -Be 'fsync .a.fq.bam', 'rename a.fq.bam', 'fsync parts', 'fsync .a.fq.bam.done', 'rename a.fq.bam.done', 'fsync parts'
    }

    It 'starts when the module was loaded from another folder' {
        Add-Read a.fq (0..4)
        $copy = New-Item -ItemType Directory "$TestDrive/$(New-Guid)"
        Copy-Item -LiteralPath "$Root/lib", "$Root/Syncmers.psd1" $copy -Recurse
        Start-Job {
            Import-Module "$using:copy/Syncmers.psd1"
            (& $using:Script $using:IndexFile $using:Run $using:Out -SettleSeconds 0 -PollSeconds 0.01 -IdleMinutes 0 6>$null).ReadCount
        } | Receive-Job -Wait -AutoRemoveJob | Should -Be 5
    }

    It 'stops at a wrong parameter, and at settings that differ from those of its results' {
        Add-Read a.fq (0..4)
        { Invoke-Watcher @{ MapParameter = @{ NoSuch = 1 } } } | Should -Throw '*NoSuch*'
        $null = Invoke-Watcher
        { Invoke-Watcher @{ MapParameter = @{ MD = $true } } } | Should -Throw '*another folder, index or settings*'
    }
}
