# Compiling the module and laying it out. build.ps1 dot-sources this, and sets $root.

function Remove-Path([string] $Path) {
    if (Test-Path -LiteralPath $Path) {
        Remove-Item -LiteralPath $Path -Recurse -Force -ProgressAction SilentlyContinue
    }
}

function Move-Folder([string] $Source, [string] $Destination) {
    [IO.Directory]::Move($Source, $Destination)
}

# Replaces the destination as a whole, or leaves it as it is. Windows cannot delete the files of a loaded module, and
# deleting them one by one would stop halfway. It refuses to rename their folder too, and that is a single step.
function Copy-Folder([string] $Source, [string] $Destination) {
    [string] $parent = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($Destination)).FullName
    [string] $prefix = ".$([IO.Path]::GetFileName($Destination))-swap-"
    [string] $new, [string] $old = 1, 2 | ForEach-Object { Join-Path $parent "$prefix$([IO.Path]::GetRandomFileName())" }
    try {
        Copy-Item -LiteralPath $Source -Destination $new -Recurse -ProgressAction SilentlyContinue
        if (Test-Path -LiteralPath $Destination) { Move-Folder $Destination $old }
        Move-Folder $new $Destination
    }
    catch {
        if (Test-Path -LiteralPath $old) { Move-Folder $old $Destination }
        throw ("'$Destination' cannot be replaced, and is left as it was. If a PowerShell has loaded Syncmers from there, " +
            "close it and try again. The system says: $($_.Exception.GetBaseException().Message)")
    }
    finally {
        # What cannot be deleted now goes with the next build.
        Get-ChildItem -LiteralPath $parent -Filter "$prefix*" -Force |
            Remove-Item -Recurse -Force -ErrorAction Ignore -ProgressAction SilentlyContinue
    }
}

# The program and the first arguments that start another PowerShell like this one.
function Get-ShellCommand {
    [string] $program = [Environment]::ProcessPath
    $program
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { "$PSHOME/pwsh.dll" }
    '-NoProfile'
}

# Marks every method of a precompiled assembly for full optimisation. The runtime then keeps the precompiled code for good,
# instead of compiling it twice more in the background, and compiles any other method once, in full.
function Set-HotFlag([string] $Assembly) {
    [byte[]] $bytes = [IO.File]::ReadAllBytes($Assembly)
    [Reflection.PortableExecutable.PEReader] $image = [Reflection.PortableExecutable.PEReader]::new([IO.MemoryStream]::new($bytes.Clone()))
    [Reflection.Metadata.MetadataReader] $metadata = [Reflection.Metadata.PEReaderExtensions]::GetMetadataReader($image)
    [int] $hot = [Runtime.CompilerServices.MethodImplOptions]::AggressiveOptimization
    [type] $tables = [Reflection.Metadata.Ecma335.MetadataReaderExtensions]
    [int] $at = $image.PEHeaders.MetadataStartOffset + $tables::GetTableMetadataOffset($metadata, 'MethodDef')
    foreach ($handle in $metadata.MethodDefinitions) {
        [Reflection.Metadata.MethodDefinition] $method = $metadata.GetMethodDefinition($handle)
        if ($method.RelativeVirtualAddress -ne 0) {
            # A row starts with the method's address, in four bytes, and then has these flags.
            [BitConverter]::GetBytes([uint16] ([int] $method.ImplAttributes -bor $hot)).CopyTo($bytes, $at + 4)
        }

        $at += $tables::GetTableRowSize($metadata, 'MethodDef')
    }

    $image.Dispose()
    [IO.File]::WriteAllBytes($Assembly, $bytes)
}

function Publish-Binary([string] $Destination, [bool] $AheadOfTime) {
    $PSNativeCommandUseErrorActionPreference = $false
    Remove-Path $Destination
    [string[]] $platform = if ($AheadOfTime) { '--use-current-runtime', '--no-self-contained'; Get-AheadOfTimeProperty } else { @() }
    [string] $log = dotnet publish "$root/src/Module" --configuration Release --output $Destination --verbosity quiet -p:UseAppHost=false @platform | Out-String
    if ($LASTEXITCODE -eq 0) {
        Write-Host $log -NoNewline
        if ($AheadOfTime) {
            Set-HotFlag "$Destination/Syncmers.Core.dll"
            Add-NativeCommand $Destination
        }
    }
    elseif ($AheadOfTime -and $log -match '\b(NU1\d{3}|NETSDK109[45])\b') {
        Write-Warning ("The ahead-of-time compiler could not be restored ($($Matches[1])), so this build is portable and starts a little later. " +
            '-Portable skips the attempt.')
        Publish-Binary $Destination $false
    }
    else {
        Write-Host $log
        throw 'The module did not compile.'
    }
}

# Writes lib/ and en-US/ beside the manifest in $Folder. A build that fails leaves the last one in place.
function Build-Module([string] $Folder, [bool] $AheadOfTime) {
    [string] $staging = "$root/artifacts/staging"
    Publish-Binary $staging $AheadOfTime
    Copy-Folder $staging "$Folder/lib"

    # In a process of its own, since a process can never unload the assembly that the help describes.
    Remove-Path "$Folder/en-US"
    [string] $shell, [string[]] $arguments = Get-ShellCommand
    & $shell @arguments -File "$root/build/Build-Help.ps1" $Folder | Out-Host
}

# Builds the module as it ships, and gives its folder.
function New-ModuleFolder([bool] $AheadOfTime) {
    [string] $folder = Join-Path $root artifacts module Syncmers
    Remove-Path $folder
    $null = [IO.Directory]::CreateDirectory($folder)
    foreach ($name in 'Syncmers.psd1', 'LICENSE', 'README.md', 'CHANGELOG.md', 'docs', 'examples', 'scripts', 'workflow') {
        if (Test-Path -LiteralPath "$root/$name") {
            Copy-Item -LiteralPath "$root/$name" -Destination $folder -Recurse -ProgressAction SilentlyContinue
        }
    }

    Build-Module $folder $AheadOfTime
    $folder
}

function Get-UserModuleFolder {
    if ($IsWindows) {
        return Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules
    }

    Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") powershell Modules
}
