#Requires -Version 7.6
<#
.SYNOPSIS
Maps the read files of a sequencing run as they appear in a folder.
.DESCRIPTION
Each file becomes a BAM file under parts/ in the output folder, and summary.json and report.html sum up all of them.
Started again with the same folders, the script goes on where it stopped. A damaged file is reported, listed in
failed.csv and left out until it changes. The watched folder is only read. The exit code is 1 if anything failed.
.PARAMETER Index
A .syx or FASTA file.
.PARAMETER Path
The folder to watch, with its subfolders.
.PARAMETER OutDirectory
The folder for the results.
.PARAMETER Preset
The kind of reads. By default that of the index, or map-ont.
.PARAMETER Exclude
Wildcards for files to leave out. They are matched against the path below the watched folder, written with /.
.PARAMETER SettleSeconds
A file counts as complete when its size and time have not changed for this long.
.PARAMETER PollSeconds
The pause between two looks at the folder.
.PARAMETER StopFile
A wildcard for the name of the file that marks the end of the run. Once it is there, the script maps what is left and ends.
.PARAMETER IdleMinutes
Ends the script when no file has appeared or changed for this long. With 0 it maps what is there and ends.
.PARAMETER MapParameter
More parameters for Invoke-ReadMap, such as @{ MD = $true }.
.EXAMPLE
./Watch-ReadFolder.ps1 ref.syx /data/run7 mapped/run7 -Exclude '*fastq_fail/*'
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory, Position = 0)] [string] $Index,
    [Parameter(Mandatory, Position = 1)] [string] $Path,
    [Parameter(Mandatory, Position = 2)] [string] $OutDirectory,
    [string] $Preset,
    [string[]] $Exclude = @(),
    [ValidateRange(0.0, 86400.0)] [double] $SettleSeconds = 60,
    [ValidateRange(0.01, 86400.0)] [double] $PollSeconds = 10,
    [string] $StopFile = 'final_summary*.txt',
    [ValidateRange('NonNegative')] [double] $IdleMinutes = [double]::PositiveInfinity,
    [ValidateRange(1, 1024)] [int] $ThreadCount = [Environment]::ProcessorCount,
    [hashtable] $MapParameter = @{}
)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path (Split-Path $PSScriptRoot) Syncmers.psd1)

[string] $readFileName = '^[^.].*\.((fastq|fq|fasta|fa|sam)(\.b?gz)?|bam)$'
[string] $watched, [string] $output, [string] $reference = $Path, $OutDirectory, $Index | ForEach-Object {
    [IO.Path]::TrimEndingDirectorySeparator($PSCmdlet.GetUnresolvedProviderPathFromPSPath($_))
}
[string] $parts = Join-Path $output parts
[hashtable] $common = @{ ThreadCount = $ThreadCount } + ($Preset ? @{ Preset = $Preset } : @{})

# All three go by a file's path below the watched folder. A stamp is a file's size and time.
[hashtable] $mapped = [hashtable]::new([StringComparer]::Ordinal)
[hashtable] $failed = [hashtable]::new([StringComparer]::Ordinal)
[hashtable] $sightings = [hashtable]::new([StringComparer]::Ordinal)
[Diagnostics.Stopwatch] $clock = [Diagnostics.Stopwatch]::StartNew()

function Write-WholeFile([string] $File, [string] $Text) {
    [IO.File]::WriteAllText("$File.tmp", $Text)
    [IO.File]::Move("$File.tmp", $File, $true)
}

function Get-Stamp([IO.FileInfo] $File) {
    [IO.FileInfo] $target = $File.LinkTarget ? $File.ResolveLinkTarget($true) : $File
    $target.Exists ? "$($target.Length) $($target.LastWriteTimeUtc.Ticks)" : 'missing'
}

function Get-Name([string] $Folder, [string] $File) {
    [IO.Path]::GetRelativePath($Folder, $File).Replace([IO.Path]::DirectorySeparatorChar, '/')
}

function Get-PartPath([string] $Name) { [IO.Path]::Join($parts, "$Name.bam") }

# Parts made with different settings must not be added up.
function Assert-SameSettings([Syncmers.SyncmerIndex] $Loaded) {
    [string] $file = Join-Path $output settings.json
    [string] $settings = ConvertTo-Json -Depth 4 ([ordered] @{
            Folder       = $watched
            Preset       = $Preset ? $Preset : $Loaded.Preset
            Scheme       = "$($Loaded.Scheme)"
            TotalLength  = $Loaded.TotalLength
            SeedCount    = $Loaded.SeedCount
            MapParameter = @($MapParameter.GetEnumerator() | Sort-Object Key | ForEach-Object { "$($_.Key)=$($_.Value)" })
        })
    if ($mapped.Count -gt 0 -and [IO.File]::ReadAllText($file) -cne $settings) {
        throw "'$output' holds results for another folder, index or settings (see '$file'). Choose another output folder."
    }
    Write-WholeFile $file $settings
}

# A part counts once its receipt, which holds the stamp of the reads, is beside it. All else is left from a crash.
function Restore-Progress {
    foreach ($file in [IO.Directory]::GetFiles($parts, '*', 'AllDirectories')) {
        if ($file.EndsWith('.bam') -and [IO.File]::Exists("$file.done")) {
            $mapped[(Get-Name $parts $file) -replace '\.bam$'] = [IO.File]::ReadAllText("$file.done")
        }
        elseif ($file -match '\.(bam|tmp)$' -or ($file.EndsWith('.bam.done') -and -not [IO.File]::Exists($file -replace '\.done$'))) {
            [IO.File]::Delete($file)
        }
    }
}

function Measure-Part {
    if ($mapped.Count -gt 0) { Measure-ReadMap -LiteralPath @($mapped.Keys | ForEach-Object { Get-PartPath $_ }) }
}

function Save-Summary([Syncmers.MappingSummary] $Total) {
    [Syncmers.MappingSummary] $summary = $Total ?? (@() | Measure-ReadMap)
    [object[]] $counts = @{ Name = 'FileCount'; Expression = { $mapped.Count } }, @{ Name = 'FailedFileCount'; Expression = { $failed.Count } }
    [string[]] $rows = $failed.Values | Sort-Object File | Select-Object File, Error | ConvertTo-Csv -NoHeader
    Write-WholeFile (Join-Path $output failed.csv) ((@('"File","Error"') + $rows -join "`n").TrimEnd() + "`n")
    $summary | Export-SyncmerReport -OutFile (Join-Path $output report.html) -Title (Split-Path $watched -Leaf)
    Write-WholeFile (Join-Path $output summary.json) ($summary | Select-Object ($counts + '*') -ExcludeProperty Path | ConvertTo-Json)
}

# Gives the read files that are new or changed, each with the time since which it has looked as it does now.
function Find-PendingFile([IO.FileInfo[]] $Files) {
    foreach ($file in $Files) {
        [string] $name = Get-Name $watched $file.FullName
        if ($file.Name -notmatch $readFileName -or $file.FullName -eq $reference -or $Exclude.Where{ $name -like $_ } -or
            $file.FullName.StartsWith($parts + [IO.Path]::DirectorySeparatorChar, 'Ordinal')) {
            continue
        }
        [string] $stamp = Get-Stamp $file
        if ($stamp -ne $mapped[$name] -and $stamp -ne $failed[$name].Stamp) {
            if ($stamp -ne $sightings[$name].Stamp) {
                $sightings[$name] = [pscustomobject] @{ Name = $name; Path = $file.FullName; Stamp = $stamp; Since = $clock.Elapsed }
            }
            $sightings[$name]
        }
    }
}

# Maps one file, in place of any earlier version of it, and gives the new total.
function Add-ReadFile([psobject] $File, [Syncmers.SyncmerIndex] $Loaded, [Syncmers.MappingSummary] $Total) {
    [string] $part = Get-PartPath $File.Name
    $failed.Remove($File.Name)
    if ($mapped.ContainsKey($File.Name)) {
        Write-Warning "'$($File.Path)' changed after it was mapped, and is mapped again."
        [IO.File]::Delete("$part.done")
        [IO.File]::Delete($part)
        $mapped.Remove($File.Name)
        $Total = Measure-Part
    }

    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($part))
    try {
        [Syncmers.MappingSummary] $run = Invoke-ReadMap -Index $Loaded -LiteralPath $File.Path -OutFile $part @common @MapParameter
    }
    catch {
        # A full disk or a wrong parameter is no fault of this file, and would fail the next one too.
        if ($_.Exception -is [Management.Automation.ParameterBindingException] -or
            $_.FullyQualifiedErrorId -match '^(WriteFailed|OutOfMemory|ConflictingParameters|SchemeMismatch|UnknownPreset|UnsupportedOption|NoBaseAlignment),') {
            throw
        }
        $failed[$File.Name] = [pscustomobject] @{ File = $File.Name; Stamp = $File.Stamp; Error = $_.Exception.Message }
        Write-Warning "Set aside $($File.Name): $($_.Exception.Message)"
        return $Total
    }

    Write-WholeFile "$part.done" $File.Stamp
    $mapped[$File.Name] = $File.Stamp
    Write-Host "$($File.Name): $run"
    $Total ? (Measure-ReadMap -Summary $Total, $run) : $run
}

function Watch-Folder([Syncmers.SyncmerIndex] $Loaded) {
    [Syncmers.MappingSummary] $total = Measure-Part
    Save-Summary $total
    [timespan] $lastBusy = $clock.Elapsed
    [bool] $isOver = $false
    while ($true) {
        # Folders come and go during a run. One that cannot be listed is tried again, and is an error only at the end.
        [IO.FileInfo[]] $files = @(Get-ChildItem -LiteralPath $watched -Recurse -File -ErrorAction SilentlyContinue -ErrorVariable unlisted)
        [timespan] $now = $clock.Elapsed
        [psobject[]] $pending = @(Find-PendingFile $files)
        foreach ($file in $pending.Where{ $SettleSeconds -eq 0 -or ($now - $_.Since).TotalSeconds -ge $SettleSeconds }) {
            if ((Get-Stamp $file.Path) -eq $file.Stamp) {
                $total = Add-ReadFile $file $Loaded $total
                Save-Summary $total
            }
        }

        if ($pending.Count -gt 0) {
            $lastBusy = $clock.Elapsed
        }
        elseif ($isOver -or ($now - $lastBusy).TotalMinutes -ge $IdleMinutes) {
            if ($unlisted) { throw $unlisted[0] }
            return $total
        }

        # The end mark takes effect at the next look, which sees every file that was written before it.
        $isOver = $files.Where({ $_.Name -like $StopFile }, 'First').Count -gt 0
        Start-Sleep -Seconds $PollSeconds
    }
}

if (-not [IO.Directory]::Exists($watched)) {
    throw "There is no folder '$watched' to watch."
}

$null = [IO.Directory]::CreateDirectory($parts)
try {
    [IO.FileStream] $lock = [IO.File]::Open((Join-Path $output .lock), 'OpenOrCreate', 'ReadWrite', 'None')
}
catch [IO.IOException] {
    throw "Another watcher seems to be writing to '$output': $($_.Exception.Message)"
}

[Syncmers.SyncmerIndex] $loaded = $null
[bool] $isInterrupted = $true
try {
    $loaded = $reference -like '*.syx' ? (Import-SyncmerIndex -LiteralPath $reference) : (New-SyncmerIndex -LiteralPath $reference @common)
    Restore-Progress
    Assert-SameSettings $loaded
    Watch-Folder $loaded
    $isInterrupted = $false
}
catch {
    $isInterrupted = $false
    throw
}
finally {
    if ($loaded) { $loaded.Dispose() }
    $lock.Dispose()

    # Ctrl+C skips all that follows, and would leave the exit code at 0. Only under pwsh -File is there no calling line.
    if ($isInterrupted -and $failed.Count -gt 0 -and -not $MyInvocation.Line) { $Host.SetShouldExit(1) }
}

if ($failed.Count -gt 0) {
    Write-Warning "$($failed.Count) of $($failed.Count + $mapped.Count) files failed. See '$(Join-Path $output failed.csv)'."
}
exit [int] ($failed.Count -gt 0)
