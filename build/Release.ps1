# What a version stands for. build.ps1 and Surface.Tests.ps1 dot-source this.

function Get-Fingerprint([string[]] $Line) {
    [Array]::Sort($Line, [StringComparer]::Ordinal)
    [byte[]] $text = [Text.Encoding]::UTF8.GetBytes($Line -join "`n")
    [Convert]::ToHexStringLower([Security.Cryptography.SHA256]::HashData($text), 0, 8)
}

# The version of a built clone, and a fingerprint of each thing that needs a new version when it changes.
function Get-ReleaseState([string] $Clone) {
    [string[]] $usage = dotnet "$Clone/lib/syncmers.dll" --help
    [string[]] $classes = Get-Content -LiteralPath "$Clone/src/Core/PublicAPI.Shipped.txt", "$Clone/src/Core/PublicAPI.Unshipped.txt"
    [string[]] $baseline = Get-ChildItem -LiteralPath "$Clone/tests/Unit/Baseline" -Filter *.txt |
        ForEach-Object { (Get-Content -LiteralPath $_.FullName) -replace '^', "$($_.BaseName) " }
    [ordered] @{
        Version  = (Import-PowerShellDataFile -LiteralPath "$Clone/Syncmers.psd1").ModuleVersion
        Cmdlets  = Get-Fingerprint (& "$PSScriptRoot/Get-CmdletSurface.ps1" "$Clone/Syncmers.psd1")
        Options  = Get-Fingerprint ($usage -match '^  -' -replace '^  (\S+).*', '$1')
        Classes  = Get-Fingerprint ($classes -match '^[^#]')
        Baseline = Get-Fingerprint $baseline
    }
}

# The things that differ from the last release although the version is no higher.
function Get-UnversionedChange([Collections.IDictionary] $Released, [Collections.IDictionary] $Current) {
    if ([version] $Current.Version -le [version] $Released.Version) {
        $Current.Keys | Where-Object { $Current[$_] -ne $Released[$_] }
    }
}

# Makes the state of a built clone that of the last release.
function Save-Release([string] $Clone) {
    [string] $data = "$Clone/tests/Pester/data"
    [Collections.IDictionary] $state = Get-ReleaseState $Clone
    [hashtable] $released = Get-Content -LiteralPath "$data/last-release.json" -Raw | ConvertFrom-Json -AsHashtable
    if (Get-UnversionedChange $released $state) {
        throw "Version $($released.Version) is released already. Raise ModuleVersion in Syncmers.psd1."
    }

    [string] $shipped, [string] $unshipped = 'Shipped', 'Unshipped' | ForEach-Object { "$Clone/src/Core/PublicAPI.$_.txt" }
    [string[]] $classes = (Get-Content -LiteralPath $shipped, $unshipped) -match '^[^#]'
    [Array]::Sort($classes, [StringComparer]::Ordinal)
    Save-Line $shipped (@('#nullable enable') + $classes)
    Save-Line $unshipped '#nullable enable'
    Save-Line "$data/released-cmdlets.txt" (& "$PSScriptRoot/Get-CmdletSurface.ps1" "$Clone/Syncmers.psd1")
    Save-Line "$data/last-release.json" (($state | ConvertTo-Json) -split '\r?\n')
    "Recorded version $($state.Version) as released. Commit the changed files."
}

# With the same line ends on every platform.
function Save-Line([string] $Path, [string[]] $Line) {
    [IO.File]::WriteAllText($Path, ($Line -join "`n") + "`n")
}
