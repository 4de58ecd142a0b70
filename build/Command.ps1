# The forms of the command syncmers. build.ps1 dot-sources this, and sets $root.

# The properties that compile ahead of time for this platform. Such code still runs on any of its processors, and uses
# their widest vectors: the runtime compiles again whatever does not suit the processor.
function Get-AheadOfTimeProperty {
    '-p:AheadOfTime=true', "-p:HasAvx2=$([Runtime.Intrinsics.X86.Avx2]::IsSupported)"
}

# Gives the log if dotnet fails. The work has a folder of its own, so that the module's stays up to date.
function Invoke-CommandBuild([string] $Verb, [string] $Work, [string] $Destination, [string[]] $Arguments) {
    $PSNativeCommandUseErrorActionPreference = $false
    [string] $log = dotnet $Verb "$root/src/Cli" --configuration Release --verbosity quiet `
        --artifacts-path "$root/artifacts/$Work" --output $Destination @Arguments | Out-String
    if ($LASTEXITCODE -ne 0) { "dotnet $Verb failed. $log" }
}

# Adds the command as machine code (NativeAOT), which starts at once and maps faster. Its vectors are fixed, so
# scripts/syncmers starts it only on a processor whose widest vectors they are. The command works without it.
function Add-NativeCommand([string] $Folder) {
    if (-not $IsLinux -or -not [Runtime.Intrinsics.X86.Avx2]::IsSupported) { return }
    if (-not (Get-Command clang, gcc -CommandType Application -ErrorAction Ignore)) {
        Write-Host 'With gcc or clang installed, this build would also make a faster form of the command syncmers.'
        return
    }

    [string] $name, [string] $level, [int] $bits = if ([Runtime.Intrinsics.X86.Avx512BW]::IsSupported) {
        'syncmers-avx512', 'x86-64-v4', 512
    }
    else {
        'syncmers-avx2', 'x86-64-v3', 256
    }

    [string] $output = "$root/artifacts/machine-code/$level"
    [string] $failure = Invoke-CommandBuild publish machine-code $output @(
        '--use-current-runtime', '-p:PublishAot=true', '-p:OptimizationPreference=Speed', "-p:IlcInstructionSet=$level")
    if (-not $failure) {
        $PSNativeCommandUseErrorActionPreference = $false
        [string] $example = "$root/examples/data/ecoli-slice.fa.gz"
        [string] $said = & "$output/syncmers" -v4 -c -o /dev/null $example $example 2>&1 | Out-String
        $failure = $LASTEXITCODE -eq 0 -and $said.Contains("$bits-bit vectors") ? '' : "Its first run said: $said"
    }

    if ($failure) {
        Write-Warning "The command syncmers could not be compiled to machine code, and runs a little slower. $failure"
        return
    }

    Copy-Item -LiteralPath "$output/syncmers" -Destination "$Folder/$name"
}

# Writes the packages of a .NET tool. One that is compiled ahead of time has a second package, for this platform.
function Save-ToolPackage([string] $Destination, [bool] $AheadOfTime) {
    [string] $platform = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
    [string[]] $arguments = $AheadOfTime ? @(Get-AheadOfTimeProperty) + "-p:RuntimeIdentifiers=$platform" : @()
    if ($failure = Invoke-CommandBuild pack command $Destination $arguments) { throw $failure }
    "Wrote the tool to $Destination. Install it with: dotnet tool install --global Syncmers.Cli --source '$Destination'"
}

# Writes one file that holds the command and the runtime, for this platform.
function Save-SingleFile([string] $Destination, [bool] $AheadOfTime) {
    [string] $staging = "$root/artifacts/command/single-file"
    [string[]] $arguments = '--use-current-runtime', '--self-contained', '-p:PublishSingleFile=true'
    $arguments += $AheadOfTime ? (Get-AheadOfTimeProperty) : @()
    if ($failure = Invoke-CommandBuild publish command $staging $arguments) { throw $failure }
    $null = [IO.Directory]::CreateDirectory($Destination)
    "Wrote $(Copy-Item -LiteralPath "$staging/syncmers$($IsWindows ? '.exe' : '')" -Destination $Destination -PassThru)"
}
