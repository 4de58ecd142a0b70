# Running the test suites. build.ps1 dot-sources this, and sets $root.

# A suite that shows no progress for this long is stopped, so that no test can wait for ever.
[timespan] $HangLimit = [timespan]::FromMinutes(10)

function Invoke-UnitTest {
    [string] $results = "$root/artifacts/results/unit.trx"
    Remove-Item -LiteralPath $results -ErrorAction Ignore
    $PSNativeCommandUseErrorActionPreference = $false
    dotnet test "$root/tests/Unit" --configuration Release --logger "trx;LogFileName=$results" `
        --results-directory "$root/artifacts/results" `
        --blame-hang-timeout "$($HangLimit.TotalMinutes)m" --blame-hang-dump-type none | Out-Host
    [bool] $succeeded = $LASTEXITCODE -eq 0
    [System.Xml.XmlElement] $counters = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
    # A test host that crashes counts no failure, yet it is one.
    @{ Passed = [int] $counters.passed; Failed = [Math]::Max([int] $counters.failed, [int] (-not $succeeded)) }
}

# Shows a program's output, and ends it and all that it started if it is silent for too long. True if it ended by itself.
function Invoke-Watched([string[]] $Command, [timespan] $Limit) {
    [Diagnostics.ProcessStartInfo] $start = [Diagnostics.ProcessStartInfo]::new($Command[0])
    $Command | Select-Object -Skip 1 | ForEach-Object { $start.ArgumentList.Add($_) }
    $start.RedirectStandardOutput = $true
    $start.WorkingDirectory = $PWD.ProviderPath
    [Diagnostics.Process] $process = [Diagnostics.Process]::Start($start)
    try {
        while ($true) {
            [Diagnostics.Stopwatch] $silence = [Diagnostics.Stopwatch]::StartNew()
            [Threading.Tasks.Task[string]] $line = $process.StandardOutput.ReadLineAsync()
            while (-not $line.Wait(500)) {
                # A build server that the program started may keep its output open.
                if ($process.HasExited) { return $true }
                if ($silence.Elapsed -gt $Limit) { return $false }
            }

            if ($null -eq $line.Result) { return $process.WaitForExit($Limit) }
            Write-Host $line.Result
        }
    }
    finally {
        if (-not $process.HasExited) { $process.Kill($true) }
    }
}

# In a process of its own, which can be stopped, and which takes the loaded module with it when it ends.
function Invoke-ModuleTest([string] $Name) {
    [string] $project = "$root/tests/Unit"
    dotnet restore $project --verbosity quiet | Out-Host
    [psobject] $settings = (dotnet msbuild $project -getProperty:NuGetPackageRoot -getProperty:PesterVersion | ConvertFrom-Json).Properties
    [string] $pester = Join-Path $settings.NuGetPackageRoot pester $settings.PesterVersion tools Pester.psd1
    [string] $results = Join-Path ([IO.Directory]::CreateDirectory("$root/artifacts/results")) pester.json
    Remove-Path $results
    [string[]] $command = (Get-ShellCommand) + ('-File', "$root/build/Invoke-PesterSuite.ps1", $pester, $Name, $results)
    if (-not (Invoke-Watched $command $HangLimit)) {
        Write-Warning "The test file after the last one above was stopped after $($HangLimit.TotalMinutes) minutes."
    }

    (Test-Path -LiteralPath $results) ? (Get-Content -LiteralPath $results -Raw | ConvertFrom-Json -AsHashtable) : @{ Passed = 0; Failed = 1 }
}

# Runs the xUnit suite under coverlet, and lists the lines that it never reaches.
function Measure-Coverage {
    [string] $folder = "$root/artifacts/coverage"
    Remove-Path $folder

    # Counting every hit would slow the kernels down. A test that fails shows in the output, and still reaches lines.
    $PSNativeCommandUseErrorActionPreference = $false
    dotnet test "$root/tests/Unit" --configuration Release --results-directory $folder `
        --collect 'XPlat Code Coverage;Format=lcov;SingleHit=true' | Out-Host
    [string] $report = (Get-ChildItem -LiteralPath $folder -Recurse -Filter coverage.info)[0].FullName
    [string[]] $missed = Get-MissedLine $report
    Set-Content -LiteralPath "$folder/missed.txt" $missed
    [string[]] $lines = (Get-Content -LiteralPath $report) -like 'DA:*'
    "$(@($lines -notlike '*,0').Count) of $($lines.Count) lines are reached. $folder/missed.txt lists the others."
}

# From a report in lcov's format, where SF names a file and DA gives a line's number and its hits.
function Get-MissedLine([string] $Report) {
    foreach ($section in (Get-Content -LiteralPath $Report -Raw) -split 'end_of_record') {
        [string[]] $numbers = [regex]::Matches($section, '(?m)^DA:(\d+),0\b') | ForEach-Object { $_.Groups[1].Value }
        if ($numbers -and $section -match '(?m)^SF:([^\r\n]+)') {
            "$([IO.Path]::GetRelativePath($root, $Matches[1])): $numbers"
        }
    }
}
