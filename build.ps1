<#
.SYNOPSIS
Builds, tests, demonstrates, packages and installs Syncmers.
.DESCRIPTION
build.ps1 [TASK] [-Portable] [-Filter WILDCARD]

Build    writes the module's binaries to lib/ and its help to en-US/. This is the default.
Test     builds, and runs the xUnit and Pester suites; with -Filter, only the Pester files that match.
Baseline renews the recorded alignments in tests/Unit/Baseline, after a change that is meant to alter them.
Coverage runs the xUnit suite under coverlet, and lists the lines that no test reaches.
Release  builds, and records the public surface and the baseline as those of the last release.
Lint     checks the formatting and runs the .NET analyzers.
Demo     builds, and maps the example reads.
Bench    builds, and runs bench/Invoke-Benchmark.ps1 with the remaining arguments.
Package  writes a portable .nupkg to out/.
Tool     writes the command syncmers to out/tool, as a .NET tool.
Publish  writes the command to out/, as one file that needs neither .NET nor PowerShell.
Install  builds the module and installs it for the current user.

-Portable skips the ahead-of-time compilation for this platform. The module then runs anywhere and starts a little later.
#>
# Only $args keeps the names of the parameters that Bench passes on, so the options are bound further down.
param(
    [ValidateSet('Build', 'Test', 'Baseline', 'Coverage', 'Release', 'Lint', 'Demo', 'Bench', 'Package', 'Tool', 'Publish', 'Install')]
    [string] $Task = 'Build',
    [switch] $Portable
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

# This file keeps to syntax that Windows PowerShell can parse, so that it gets as far as this message.
[hashtable] $manifest = Import-PowerShellDataFile -LiteralPath "$PSScriptRoot/Syncmers.psd1"
[version] $running = '{0}.{1}' -f $PSVersionTable.PSVersion.Major, $PSVersionTable.PSVersion.Minor
if ($running -lt $manifest.PowerShellVersion) {
    $Host.UI.WriteErrorLine("Syncmers needs PowerShell $($manifest.PowerShellVersion) or later, and this is $running. " +
        "The .NET SDK can fetch it: run 'dotnet tool restore', then 'dotnet pwsh build.ps1 $Task'.")
    exit 1
}

[string] $root = $PSScriptRoot
. "$root/build/Module.ps1"
. "$root/build/Command.ps1"
. "$root/build/Tests.ps1"
. "$root/build/Release.ps1"

[string] $filter = ''
if ($Task -eq 'Test' -and $args.Count -eq 2 -and $args[0] -eq '-Filter') {
    $filter = $args[1]
}
elseif ($Task -ne 'Bench' -and $args.Count -gt 0) {
    throw "$Task does not take '$args'. Get-Help ./build.ps1 lists the options."
}

if ($Task -in 'Build', 'Test', 'Release', 'Demo', 'Bench') {
    Build-Module $root (-not $Portable)
}

switch ($Task) {
    'Test' {
        [hashtable[]] $suites = if ($filter) { Invoke-ModuleTest $filter } else { Invoke-UnitTest; Invoke-ModuleTest '*' }
        [int] $failed = ($suites.Failed | Measure-Object -Sum).Sum
        "$(($suites.Passed | Measure-Object -Sum).Sum) passed, $failed failed"
        exit [int] ($failed -gt 0)
    }
    'Baseline' {
        dotnet test "$root/tests/Unit" --configuration Release --filter BaselineTests --environment SYNCMERS_RENEW_BASELINE=1
    }
    'Coverage' {
        Measure-Coverage
    }
    'Release' {
        Save-Release $root
    }
    'Lint' {
        dotnet build "$root/Syncmers.slnx" --no-incremental --verbosity quiet -p:Lint=true
        dotnet format "$root/Syncmers.slnx" --verify-no-changes --no-restore
    }
    'Demo' {
        & "$root/examples/Invoke-Demo.ps1"
    }
    'Bench' {
        $PSNativeCommandUseErrorActionPreference = $false
        $global:LASTEXITCODE = 0
        & "$root/bench/Invoke-Benchmark.ps1" @args
        exit $LASTEXITCODE
    }
    'Package' {
        $null = [IO.Directory]::CreateDirectory("$root/out")
        [string] $package = Join-Path $root out "Syncmers.$($manifest.ModuleVersion).nupkg"
        Remove-Path $package
        Compress-PSResource -Path (New-ModuleFolder $false) -DestinationPath "$root/out"
        "Wrote $package"
    }
    'Tool' {
        Save-ToolPackage (Join-Path $root out tool) (-not $Portable)
    }
    'Publish' {
        Save-SingleFile (Join-Path $root out) (-not $Portable)
    }
    'Install' {
        [string] $destination = Join-Path (Get-UserModuleFolder) Syncmers $manifest.ModuleVersion
        Copy-Folder (New-ModuleFolder (-not $Portable)) $destination
        "Installed Syncmers in $destination"
        [string] $scripts = Join-Path $destination scripts
        if ($IsWindows) {
            "For the command 'syncmers', which takes minimap2's options, add this folder to your PATH: $scripts"
        }
        else {
            "For the command 'syncmers', which takes minimap2's options, link it into a folder on your PATH:"
            "  mkdir -p ~/.local/bin && ln -sf '$($scripts.Replace("'", "'\''"))/syncmers' ~/.local/bin/"
        }
    }
}
