# Running and timing programs.

function Get-Program([string] $Program) {
    [psobject] $command = Get-Command $Program -CommandType Application -TotalCount 1 -ErrorAction Ignore
    if (-not $command) {
        throw "The benchmark needs the program '$Program', which is not installed."
    }
    $command.Source
}

# Runs a program silently. If it fails, the error holds the end of what it printed.
function Invoke-Tool([string] $Program, [string[]] $Arguments, [string] $Directory) {
    [Diagnostics.ProcessStartInfo] $start = [Diagnostics.ProcessStartInfo]::new((Get-Program $Program), $Arguments)
    $start.WorkingDirectory = $Directory
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    [Diagnostics.Process] $process = [Diagnostics.Process]::Start($start)
    try {
        [psobject[]] $printed = $process.StandardOutput.ReadToEndAsync(), $process.StandardError.ReadToEndAsync()
        # Short waits let Ctrl+C through.
        while (-not $process.WaitForExit(200)) { }
        if ($process.ExitCode -ne 0) {
            throw "'$Program $Arguments' failed with code $($process.ExitCode): $((-join $printed.Result).Trim() -split "`n" | Select-Object -Last 10)"
        }
    }
    finally {
        $process.Kill($true)
        $process.Dispose()
    }
}

# GNU time reports the kernel's own count of peak memory, which sampling would miss.
function Measure-Process([string[]] $Command, [string] $Scratch) {
    Invoke-Tool time (@('--format', '%e %M', '--output', "$Scratch/usage") + $Command) $Scratch
    [double] $seconds, [double] $kilobytes = -split (Get-Content -LiteralPath "$Scratch/usage" -Tail 1)
    [pscustomobject] @{ Seconds = $seconds; Megabytes = $kilobytes / 1024 }
}

function Get-ModuleCommand([string] $Manifest, [string] $Reference, [string] $Reads, [string] $Preset, [string] $Output, [int] $ThreadCount, [bool] $NoAlign) {
    [string[]] $quoted = $Manifest, $Reference, $Reads, $Preset, $Output |
        ForEach-Object { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_))'" }
    [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') {
        "$PSHOME/pwsh.dll"
    }
    '-NoProfile', '-NonInteractive', '-Command'
    ('$ErrorActionPreference = ''Stop''; Import-Module {0}; $null = Invoke-ReadMap -Index {1} -LiteralPath {2} -Preset {3} -OutFile {4}' -f $quoted) +
    " -ThreadCount $ThreadCount$($NoAlign ? ' -NoAlign' : '')"
}

function Get-Median([double[]] $Value) {
    [double[]] $sorted = $Value | Sort-Object
    ($sorted[($sorted.Count - 1) -shr 1] + $sorted[$sorted.Count -shr 1]) / 2
}

# Gives a result for each peer and then for Syncmers.
function Measure-Workload([psobject] $Workload, [string] $Folder, [string] $Manifest, [string[]] $Peer, [bool] $NoAlign, [int] $Repeat, [int] $ThreadCount) {
    [string] $reference = [IO.Path]::Combine($Folder, $Workload.Reference)
    [string] $reads = [IO.Path]::Combine($Folder, $Workload.Reads)
    [string] $scratch = [IO.Directory]::CreateTempSubdirectory('syncmers-bench-').FullName
    [string] $output = "$scratch/out.$($NoAlign ? 'paf' : 'sam')"
    [string[]] $names = @($Peer | ForEach-Object { [IO.Path]::GetFileName($_) })
    [hashtable[]] $mappers = @(
        foreach ($program in $Peer) {
            [string] $name = [IO.Path]::GetFileName($program)
            @{
                Name    = @($names -eq $name).Count -gt 1 ? $program : $name
                Command = $program, '-t', "$ThreadCount", ($NoAlign ? '-x' : '-ax'), $Workload.Preset, '-o', $output, $reference, $reads
            }
        }
        @{ Name = 'Syncmers'; Command = Get-ModuleCommand $Manifest $reference $reads $Workload.Preset $output $ThreadCount $NoAlign }
    )
    try {
        # Whoever runs first should not be the one to wait for the disk.
        foreach ($file in $reference, $reads) {
            [IO.Stream] $stream = [IO.File]::OpenRead($file)
            $stream.CopyTo([IO.Stream]::Null)
            $stream.Dispose()
        }
        foreach ($round in 1..$Repeat) {
            foreach ($mapper in $mappers) {
                Write-Progress -Activity 'Timing' -Status "$($Workload.Name), $($mapper.Name), run $round of $Repeat"
                $mapper.Runs += @(Measure-Process $mapper.Command $scratch)
                $mapper.Summary ??= Measure-ReadMap -LiteralPath $output -ReadPath ([WildcardPattern]::Escape($reads))
                if ($Peer -and $mapper -in $mappers[0, -1]) {
                    $mapper.Placements ??= Import-Placement $output $Workload.Preset
                }
                [IO.File]::Delete($output)
            }
        }
    }
    finally {
        [IO.Directory]::Delete($scratch, $true)
        Write-Progress -Activity 'Timing' -Completed
    }
    foreach ($mapper in $mappers) {
        [pscustomobject] @{
            Workload   = $Workload.Name
            Mapper     = $mapper.Name
            Seconds    = Get-Median $mapper.Runs.Seconds
            Megabytes  = ($mapper.Runs.Megabytes | Measure-Object -Maximum).Maximum
            Summary    = $mapper.Summary
            Score      = $mapper.Placements.TotalScore
            ReadByRead = $Peer -and $mapper -eq $mappers[-1] ? $mapper.Placements.Against($mappers[0].Placements) : $null
        }
    }
}
