#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests and demonstrates Syncmers.
.PARAMETER Task
Build writes the module's binaries to lib/. Test builds and runs the xUnit and Pester suites.
Lint checks the formatting and runs the .NET analyzers. Demo builds and maps the example reads.
.PARAMETER Portable
Skips the ahead-of-time compilation for this platform. The module then runs anywhere and starts a little later.
.PARAMETER Filter
With Test, runs only the Pester files whose name matches this wildcard, and no xUnit tests.
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'Lint', 'Demo')]
    [string] $Task = 'Build',
    [switch] $Portable,
    [string] $Filter
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

function Build-Module([string] $Destination, [bool] $AheadOfTime) {
    [string[]] $platform = if ($AheadOfTime) { '--use-current-runtime', '--no-self-contained', '-p:PublishReadyToRun=true' } else { @() }
    dotnet publish "$PSScriptRoot/src/Module" --configuration Release --output $Destination --verbosity quiet @platform
}

function Invoke-UnitTest {
    [string] $results = "$PSScriptRoot/artifacts/results/unit.trx"
    Remove-Item -LiteralPath $results -ErrorAction Ignore
    $PSNativeCommandUseErrorActionPreference = $false
    dotnet test "$PSScriptRoot/tests/Unit" --configuration Release --logger "trx;LogFileName=$results" | Out-Host
    [bool] $succeeded = $LASTEXITCODE -eq 0
    [System.Xml.XmlElement] $counters = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
    # A test host that crashes counts no failure, yet it is one.
    @{ Passed = [int] $counters.passed; Failed = [Math]::Max([int] $counters.failed, [int] (-not $succeeded)) }
}

function Invoke-ModuleTest([string] $Name) {
    [string] $project = "$PSScriptRoot/tests/Unit"
    dotnet restore $project --verbosity quiet | Out-Host
    [psobject] $settings = (dotnet msbuild $project -getProperty:NuGetPackageRoot -getProperty:PesterVersion | ConvertFrom-Json).Properties
    Import-Module (Join-Path $settings.NuGetPackageRoot pester $settings.PesterVersion tools Pester.psd1)
    $PSNativeCommandUseErrorActionPreference = $false
    [psobject] $result = Invoke-Pester -Path "$PSScriptRoot/tests/Pester/$Name.Tests.ps1" -PassThru
    [int] $skippedInCI = if ($env:CI) { $result.SkippedCount } else { 0 }
    @{ Passed = $result.PassedCount; Failed = $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount + $skippedInCI }
}

if ($Task -ne 'Lint') {
    Build-Module "$PSScriptRoot/lib" (-not $Portable)
}

switch ($Task) {
    'Test' {
        [hashtable[]] $suites = if ($Filter) { Invoke-ModuleTest $Filter } else { Invoke-UnitTest; Invoke-ModuleTest '*' }
        [int] $failed = ($suites.Failed | Measure-Object -Sum).Sum
        "$(($suites.Passed | Measure-Object -Sum).Sum) passed, $failed failed"
        exit [int] ($failed -gt 0)
    }
    'Lint' {
        dotnet build "$PSScriptRoot/Syncmers.slnx" --no-incremental --verbosity quiet -p:Lint=true
        dotnet format "$PSScriptRoot/Syncmers.slnx" --verify-no-changes --no-restore
    }
    'Demo' {
        & "$PSScriptRoot/examples/Invoke-Demo.ps1"
    }
}
