#Requires -Version 7.6
<#
.SYNOPSIS
Maps the read files of a sequencing run as they appear in a folder.
.DESCRIPTION
Each file becomes a BAM file under parts/ in the output folder, and summary.json and report.html sum up all of them.
Started again with the same folders, the script goes on where it stopped. A damaged file is reported, listed in
failed.csv and left out until it changes. Of a run that is there as BAM and as FASTQ, only the BAM files count.
The watched folder is only read. The exit code is 1 if anything failed.
.PARAMETER Index
A .syx or FASTA file.
.PARAMETER Path
The folder to watch, with its subfolders, linked ones too.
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

# A process can load only one copy of the module, so one that is there already is used, wherever it came from.
[type] $known = 'Syncmers.Binding.SyncmersCmdlet' -as [type]
Import-Module (Join-Path (Split-Path ($known ? (Split-Path $known.Assembly.Location) : $PSScriptRoot)) Syncmers.psd1)
[type] $disk = 'Syncmers.Binding.ScriptFiles' -as [type]
if (-not $disk) {
    throw "An older Syncmers is loaded, from '$($known.Assembly.Location)'. Start the script in a new PowerShell."
}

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

# What has been warned of: the files of the totals that are behind, and whether a second form of the run was seen.
[hashtable] $behind = @{}
[hashtable] $told = @{ OtherForm = $false }

function Get-Stamp([string] $File) {
    [IO.FileInfo] $target = try { $disk::Resolve($File) } catch { $null }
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
    $disk::Write($file, $settings)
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

function Remove-Part([string] $Name) {
    [IO.File]::Delete("$(Get-PartPath $Name).done")
    [IO.File]::Delete((Get-PartPath $Name))
    $mapped.Remove($Name)
}

# On Windows, a file that is open in Excel or a viewer cannot be replaced. That must not end a run.
function Save-View([string] $Name, [scriptblock] $Write) {
    try {
        & $Write (Join-Path $output $Name)
        $behind.Remove($Name)
    }
    catch {
        if ($_.Exception -isnot [Syncmers.SyncmersException] -and $_.Exception.InnerException -isnot [Syncmers.SyncmersException]) { throw }
        if (-not $behind[$Name]) { Write-Warning "$Name is brought up to date as soon as it can be: $($_.Exception.GetBaseException().Message)" }
        $behind[$Name] = $true
    }
}

function Save-Summary([Syncmers.MappingSummary] $Total) {
    [Syncmers.MappingSummary] $summary = $Total ?? (@() | Measure-ReadMap)
    [object[]] $counts = @{ Name = 'FileCount'; Expression = { $mapped.Count } }, @{ Name = 'FailedFileCount'; Expression = { $failed.Count } }
    [string[]] $rows = $failed.Values | Sort-Object File | Select-Object File, Error | ConvertTo-Csv -NoHeader
    Save-View failed.csv { $disk::Write($args[0], (@('"File","Error"') + $rows -join "`n").TrimEnd() + "`n") }
    Save-View report.html { $summary | Export-SyncmerReport -OutFile $args[0] -Title (Split-Path $watched -Leaf) }
    Save-View summary.json { $disk::Write($args[0], ($summary | Select-Object ($counts + '*') -ExcludeProperty Path | ConvertTo-Json)) }
}

# Gives the path of each file below a folder, links last. $Above holds the real paths of the folders that led here.
# Folders come and go during a run. One that cannot be listed is noted, and is an error only at the end.
function Find-File([string] $Folder, [string[]] $Above, [Collections.Generic.List[object]] $Problems) {
    try {
        [string] $real = Join-Path $disk::Resolve($Folder) ''
        if ($real -ceq (Join-Path $disk::Resolve($parts) '') -or $Above.Where({ $_.StartsWith($real, 'Ordinal') }, 'First')) { return }
        [IO.FileSystemInfo[]] $items = @(Get-ChildItem -LiteralPath $Folder)
    }
    catch {
        return $Problems.Add($_)
    }

    foreach ($item in $items | Sort-Object -Stable { [bool] $_.LinkTarget }) {
        $item -is [IO.DirectoryInfo] ? (Find-File $item.FullName ($Above + $real) $Problems) : $item.FullName
    }
}

# Gives the names of the read files. One that links reach by several names keeps the one that it was mapped under, or else its first.
function Select-ReadFile([string[]] $Files) {
    [string[]] $names = $Files.Where{ $disk::IsReadFile($_) }.ForEach{ Get-Name $watched $_ }
    [Collections.Generic.HashSet[string]] $taken = [string[]] @($disk::Resolve($reference))
    foreach ($name in $names.Where{ $mapped.ContainsKey($_) } + $names.Where{ -not $mapped.ContainsKey($_) }) {
        # A link that leads nowhere stays in, and is set aside when its turn comes.
        [string] $real = try { $disk::Resolve([IO.Path]::Join($watched, $name)) } catch { $name }
        if (-not $Exclude.Where{ $name -like $_ } -and $taken.Add($real)) { $name }
    }
}

# Gives the read files that are new or changed, each with the time since which it has looked as it does now.
function Find-PendingFile([string[]] $Names) {
    foreach ($name in $Names) {
        [string] $file = [IO.Path]::Join($watched, $name)
        [string] $stamp = Get-Stamp $file
        if ($stamp -ne $mapped[$name] -and $stamp -ne $failed[$name].Stamp) {
            if ($stamp -ne $sightings[$name].Stamp) {
                $sightings[$name] = [pscustomobject] @{ Name = $name; Path = $file; Stamp = $stamp; Since = $clock.Elapsed }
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
        Remove-Part $File.Name
        $Total = Measure-Part
    }

    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($part))
    try {
        [Syncmers.MappingSummary] $run = Invoke-ReadMap -Index $Loaded -LiteralPath $File.Path -OutFile $part -Durable @common @MapParameter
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

    $disk::Write("$part.done", $File.Stamp)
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
        [Collections.Generic.List[object]] $unlisted = @()
        [string[]] $files = @(Find-File $watched @() $unlisted)
        [string[]] $names = @(Select-ReadFile $files)

        # A sequencer may write the FASTQ form first, so some of it may have been mapped by now.
        [Collections.Generic.HashSet[string]] $others = $disk::OtherForms($names + $mapped.Keys + $failed.Keys)
        if ($others.Count -gt 0 -and -not $told.OtherForm) {
            $told.OtherForm = $true
            Write-Warning "The run is there as BAM, so its other read files are left out, such as '$(@($others)[0])'. To take those instead, exclude the BAM files."
        }
        [string[]] $counted = @($others).Where{ $mapped.ContainsKey($_) -or $failed.ContainsKey($_) }
        if ($counted) {
            $counted.ForEach{ $failed.Remove($_); if ($mapped.ContainsKey($_)) { Remove-Part $_ } }
            $total = Measure-Part
        }
        if ($counted -or $behind.Count -gt 0) { Save-Summary $total }

        [timespan] $now = $clock.Elapsed
        [psobject[]] $pending = @(Find-PendingFile $names.Where{ -not $others.Contains($_) })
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
        $isOver = $files.Where({ [IO.Path]::GetFileName($_) -like $StopFile }, 'First').Count -gt 0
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
if ($behind.Count -gt 0) {
    Write-Warning "Not up to date: $($behind.Keys -join ', '). Close what is open, and run the same command again."
}
exit [int] ($failed.Count + $behind.Count -gt 0)
