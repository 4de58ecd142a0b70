BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    Import-Sequence $ExampleReference | Export-Sequence ref.fa
    Import-Sequence $ExampleReads | Select-Object -First 24 | Export-Sequence reads.fq

    # Each maps the reads of $1 to $2, on eight threads.
    Set-Content command "exec '$Root/scripts/syncmers' -t8 -a -o `"`$2`" ref.fa `"`$1`""
    Set-Content cmdlet ("MALLOC_ARENA_MAX=2 exec dotnet '$PSHOME/pwsh.dll' -NoProfile -NonInteractive " +
        "-Command `"Import-Module '$Root/Syncmers.psd1'; " +
        'Invoke-ReadMap ref.fa $1 -OutFile $2 -ThreadCount 8 -ErrorAction Stop"')
    $PSNativeCommandUseErrorActionPreference = $false
}

AfterAll { Pop-Location }

Describe 'Under a scheduler' -Skip:(-not $IsLinux) {
    It 'the <Runner> ends at SIG<Signal>, and leaves no file' -ForEach @(
        @{ Runner = 'command'; Signal = 'TERM'; ExitCode = 143 }
        @{ Runner = 'command'; Signal = 'HUP'; ExitCode = 129 }
        @{ Runner = 'cmdlet'; Signal = 'TERM'; ExitCode = 143 }
        @{ Runner = 'cmdlet'; Signal = 'HUP'; ExitCode = 129 }
    ) {
        # The reads are more than a pipe holds, so cat ends only once the run is under way. timeout passes the signal on.
        [string] $folder = "$Runner$Signal"
        bash -c ("mkdir $folder; mkfifo $folder.fq; " +
            "timeout --foreground -s KILL 100 env --default-signal sh $Runner $folder.fq $folder/out.sam & " +
            "exec 3<>$folder.fq; timeout 100 cat reads.fq >&3; ls -A $folder >$folder.txt; kill -$Signal `$!; wait `$!") 2>$null
        $LASTEXITCODE | Should -Be $ExitCode
        Get-Content "$folder.txt" | Should -BeLike '.out.sam.*.tmp'
        Get-ChildItem $folder -Force | Should -BeNullOrEmpty
    }

    It 'the <_> runs in 4 GB of virtual memory' -ForEach 'command', 'cmdlet' {
        $said = bash -c "ulimit -v 4000000; sh $_ reads.fq $_.sam 2>&1"
        $LASTEXITCODE | Should -Be 0 -Because "$said"
        (Import-Alignment "$_.sam" | Measure-ReadMap).ReadCount | Should -Be 24
    }

    It 'the command names a limit that is too low for its threads' {
        $said = bash -c "ulimit -v 2000000; '$Root/scripts/syncmers' -t 1000 -o low.paf ref.fa reads.fq 2>&1"
        $LASTEXITCODE | Should -Be 1
        $said[0] | Should -BeLike 'syncmers: warning: The memory may run out on 1000 threads.*(ulimit -v)*'
        $said[-1] | Should -BeLike 'syncmers: The memory has run out.*(ulimit -v) is 1953 MB*'
        Get-ChildItem -Force -Filter *low.paf* | Should -BeNullOrEmpty
    }
}
