# Running the test suites. build.ps1 dot-sources this, and sets $root.

function Invoke-UnitTest {
    [string] $results = "$root/artifacts/results/unit.trx"
    Remove-Item -LiteralPath $results -ErrorAction Ignore
    $PSNativeCommandUseErrorActionPreference = $false
    dotnet test "$root/tests/Unit" --configuration Release --logger "trx;LogFileName=$results" | Out-Host
    [bool] $succeeded = $LASTEXITCODE -eq 0
    [System.Xml.XmlElement] $counters = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
    # A test host that crashes counts no failure, yet it is one.
    @{ Passed = [int] $counters.passed; Failed = [Math]::Max([int] $counters.failed, [int] (-not $succeeded)) }
}

function Invoke-ModuleTest([string] $Name) {
    [string] $project = "$root/tests/Unit"
    dotnet restore $project --verbosity quiet | Out-Host
    [psobject] $settings = (dotnet msbuild $project -getProperty:NuGetPackageRoot -getProperty:PesterVersion | ConvertFrom-Json).Properties
    Import-Module (Join-Path $settings.NuGetPackageRoot pester $settings.PesterVersion tools Pester.psd1)
    $PSNativeCommandUseErrorActionPreference = $false
    [psobject] $result = Invoke-Pester -Path "$root/tests/Pester/$Name.Tests.ps1" -PassThru
    [int] $skippedInCI = if ($env:CI) { $result.SkippedCount } else { 0 }
    @{ Passed = $result.PassedCount; Failed = $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount + $skippedInCI }
}
