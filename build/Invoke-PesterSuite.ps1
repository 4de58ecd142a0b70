<#
.SYNOPSIS
Runs the Pester files whose names match, and writes the counts of the tests as JSON.
#>
param([string] $Pester, [string] $Name, [string] $OutFile)

$ErrorActionPreference = 'Stop'
Import-Module $Pester
[psobject] $result = Invoke-Pester -Path "$PSScriptRoot/../tests/Pester/$Name.Tests.ps1" -PassThru

# Every test can run on Linux. Elsewhere, those that need Unix or Linux are skipped.
[int] $wronglySkipped = $env:CI -and $IsLinux ? $result.SkippedCount : 0
[int] $failed = $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount + $wronglySkipped
@{ Passed = $result.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $OutFile
