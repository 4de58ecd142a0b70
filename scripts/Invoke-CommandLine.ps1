# Translates minimap2's command line to the cmdlets. The launchers syncmers and syncmers.cmd start it, in a process of its own.
# It calls no cmdlet of PowerShell's other modules, since loading one takes longer than a small run.

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

# Has the cmdlets take paths as the system does: a backslash, a colon or a star is part of a name.
[bool] $SyncmersNativePaths = $true

# Seeds are minimap2's k, w and -H, which fill in for those of the three that are not given. Gap is the default of -r's second value.
[hashtable] $presets = @{
    'map-ont'   = @{ Seeds = 15, 10, $false; Gap = 20000 }
    'lr:hq'     = @{ Seeds = 19, 19, $false; Gap = 20000 }
    'map-hifi'  = @{ Seeds = 19, 19, $false; Gap = 20000 }
    'map-pb'    = @{ Seeds = 19, 10, $true; Gap = 20000 }
    'asm5'      = @{ Seeds = 19, 19, $false; Gap = 100000; MaxSecondary = 50 }
    'asm10'     = @{ Seeds = 19, 19, $false; Gap = 100000; MaxSecondary = 50 }
    'asm20'     = @{ Seeds = 19, 10, $false; Gap = 100000; MaxSecondary = 50 }
    'splice'    = @{ Seeds = 15, 5, $false; Gap = 2000; IsSpliced = $true }
    'splice:hq' = @{ Seeds = 15, 5, $false; Gap = 2000; IsSpliced = $true }
    'ava-ont'   = @{ Seeds = 15, 5, $false; IsOverlap = $true }
    'ava-pb'    = @{ Seeds = 19, 5, $true; IsOverlap = $true }
    'ava-hifi'  = @{ Seeds = 19, 19, $false; IsOverlap = $true }
}

# A row holds the flag, the kind of its value, the parameter that gets the value, what the flag needs to have an effect,
# and its line of help. Flags without a parameter are dealt with by name further down.
[object[]] $table = @(
    , ('-x', 'STR', 'Preset', '', 'preset; map-ont by default')
    , ('-t', 'INT', 'ThreadCount', '', 'threads; 3 by default')
    , ('-o', 'FILE', 'OutFile', '', 'write here, and not to standard output')
    , ('-a', '', '', '', 'align the bases, and write SAM')
    , ('-c', '', '', '', 'align the bases, and write PAF with CIGARs')
    , ('-d', 'FILE', '', '', 'save the index, which can then stand for the reference')
    , ('-k', 'INT', '', '', 'use minimizers of this length as seeds')
    , ('-w', 'INT', '', '', 'use minimizers with this window')
    , ('-H', '', '', '', 'use minimizers of homopolymer-compressed bases')
    , ('-f', 'FLOAT[,INT]', '', '', 'the fraction of seeds that are frequent, or the count above which one is')
    , ('-g', 'NUM', '', '', 'cross this many bases without seeds, if that is more than -r allows')
    , ('-r', 'NUM[,NUM]', '', '', 'the second value is the longest gap within a record')
    , ('-N', 'INT', 'MaxSecondary', '', 'the most secondary records for a read')
    , ('-p', 'FLOAT', 'SecondaryRatio', '', 'the share of the best score that a secondary record needs')
    , ('--secondary', 'yes|no', '', '', 'whether to write secondary records')
    , ('-A', 'INT', 'MatchScore', '-a or -c', 'match score')
    , ('-B', 'INT', 'MismatchPenalty', '-a or -c', 'mismatch penalty')
    , ('-O', 'INT[,INT]', 'GapOpenPenalty', '-a or -c', 'gap open penalties')
    , ('-E', 'INT[,INT]', 'GapExtendPenalty', '-a or -c', 'gap extend penalties')
    , ('-z', 'INT[,INT]', 'ZDrop', '-a or -c', 'the fall in score at which an alignment may be cut')
    , ('-s', 'INT', 'MinimumScore', '-a or -c', 'the lowest score that is reported')
    , ('-G', 'NUM', 'MaxIntronLength', '-x splice', 'the longest intron; 200k by default')
    , ('-u', 'f|b|r', 'TranscriptStrand', '-x splice and -a or -c', 'whether reads run as their transcripts do: forward, both ways or reverse')
    , ('--junc-bed', 'FILE', 'Junction', '-x splice and -a or -c', 'known introns, as BED12, GTF or GFF3')
    , ('--MD', '', 'MD', '-a or -c', 'add the MD tag')
    , ('--cs', '[=short|long|none]', '', '', 'align the bases, and add the cs tag')
    , ('--eqx', '', 'Eqx', '-a or -c', 'write = and X in CIGARs')
    , ('-y', '', 'CopyComment', '', "copy the SAM tags among the reads' comments")
    , ('-R', 'STR', 'ReadGroup', '-a', "read group, such as '@RG\tID:run1\tSM:liver'")
    , ('-Y', '', 'SoftClip', '-a', 'keep the whole read in every record')
    , ('-L', '', 'MoveLongCigar', '-a', 'move a CIGAR of over 65,535 operations to the CG tag')
    , ('-Q', '', 'NoQuality', '-a', 'leave out base qualities')
    , ('--secondary-seq', '[=yes|no]', '', '-a', 'write the bases of secondary records')
    , ('--sam-hit-only', '', 'ExcludeUnmapped', '-a', 'leave unmapped reads out of SAM')
    , ('--paf-no-hit', '', 'IncludeUnmapped', 'PAF output', 'give unmapped reads a line in PAF')
    , ('-K', 'NUM', '', '', 'accepted and not needed: reads stream in small batches')
    , ('-2', '', '', '', 'accepted and not needed: every thread reads and writes')
    , ('-I', 'NUM', '', '', 'accepted and not needed: an index is never split')
    , ('--split-prefix', 'STR', '', '', 'likewise')
    , ('--version', '', '', '', 'print the version; also -V')
    , ('--help', '', '', '', 'print this; also -h')
)

# Unlike @{}, these tell -a from -A.
[hashtable] $given = [hashtable]::new()
[hashtable] $rows = [hashtable]::new()
foreach ($row in $table) { $rows[$row[0]] = $row }
$rows['-V'], $rows['-h'] = $rows['--version'], $rows['--help']
[Collections.ArrayList] $files = @()

# Warnings about flags wait for the end, so that a failure is the only line.
[Collections.ArrayList] $remarks = @()

# One line on standard error, with flags in place of the parameters that a cmdlet names. What is in quotes is the user's text.
function Write-Notice([string] $Message) {
    [hashtable] $flags = @{ '-Scheme' = '-k, -w and -H'; '-Index' = 'the reference'; 'Find-ReadOverlap' = '-x ava-ont or ava-pb' }
    foreach ($row in $table) { if ($row[2]) { $flags["-$($row[2])"] = $row[0] } }
    $Message = $Message -creplace "(?<!\w)'.*?'(?!\w)|(?<!\S)(Find)?-[A-Z]\w+", { $flags[$_.Value] ?? $_.Value }
    [Console]::Error.WriteLine("syncmers: $($Message -replace '\p{Cc}+', ' ')")
}

function Read-Value([string] $Flag, [string] $Kind, [string] $Text) {
    if ($Kind -in 'STR', 'FILE') {
        return $Text ? $Text : $(throw "The value of $Flag is empty.")
    }

    if ($Kind.Contains('|')) {
        [string] $word = $Text -ceq 'y' ? 'yes' : $Text -ceq 'n' -and $Kind.Contains('yes') ? 'no' : $Text
        return $word -cin $Kind.Trim('[=]').Split('|') ? $word : $(throw "$Flag takes $($Kind.Trim('[=]')), not '$Text'.")
    }

    [string] $number = $Kind.StartsWith('INT') ? '[0-9]+' : '([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?' + ($Kind.StartsWith('NUM') ? '[kmg]?' : '')
    if ($Text -notmatch ($Kind.Contains(',') ? "^$number(,$number)?\z" : "^$number\z")) {
        throw "$Flag takes $Kind, not '$Text'."
    }

    foreach ($part in $Text.ToLowerInvariant().Split(',')) {
        [double] $part.TrimEnd('k', 'm', 'g') * [Math]::Pow(1000, 1 + 'kmg'.IndexOf($part[-1]))
    }
}

# As getopt does: flags may stand anywhere, short ones may be joined, and the last of a kind counts.
function Read-Argument([string[]] $Words) {
    [bool] $hasFlags = $true
    for ([int] $at = 0; $at -lt $Words.Count; $at++) {
        [string] $rest = $Words[$at]
        if ($hasFlags -and $rest -eq '--') {
            $hasFlags = $false
            continue
        }

        if (-not $hasFlags -or $rest.Length -lt 2 -or $rest[0] -ne '-') {
            $null = $files.Add($rest ? $rest : $(throw 'The name of a file is empty.'))
            continue
        }

        do {
            [bool] $isLong = $rest -eq $Words[$at] -and $rest[1] -eq '-'
            [string] $flag = $isLong ? $rest.Split('=')[0] : $rest.Substring(0, 2)
            [object[]] $row = $rows[$flag] ?? $(throw "The option '$flag' is not supported. --help lists those that are.")
            $rest = $rest.Substring($flag.Length)
            [string] $kind = $row[1]
            if ($rest -and ($kind -or $isLong)) {
                $given[$row[0]] = $kind ? (Read-Value $flag $kind $rest.Substring([int] $isLong)) : $(throw "$flag takes no value.")
                break
            }

            $given[$row[0]] = -not $kind ? $true
                : $kind[0] -eq '[' ? $kind.Trim('[=').Split('|')[0]
                : ++$at -lt $Words.Count ? (Read-Value $flag $kind $Words[$at])
                : $(throw "$flag needs a value.")
            $rest = "-$rest"
        } while ($rest.Length -gt 1)
    }
}

function Get-Usage {
    'Usage: syncmers [options] REFERENCE [READS...]'
    ''
    "Maps long reads, with minimap2's options. '-' is standard input. The default output is PAF of chains."
    "Presets: $([string[]] $names = $presets.Keys; [Array]::Sort($names); $names -join ', ')"
    ''
    foreach ($row in $table) { '  {0,-26}{1}' -f ($row[0] + ($row[1].StartsWith('[') ? '' : ' ') + $row[1]), $row[4] }
}

function Get-FullPath([string] $Path) {
    if ($Path -eq '-') { return $Path }
    $Path = [IO.Path]::Combine([Environment]::CurrentDirectory, $Path)

    # .NET would take the ".." after a linked folder for text.
    while (-not $IsWindows -and ($at = $Path.IndexOf('/../', [StringComparison]::Ordinal)) -ge 0) {
        [string] $folder = [Syncmers.Binding.ScriptFiles]::Resolve($Path.Substring(0, $at + 1))
        $Path = [IO.Path]::GetFullPath("$folder/..").TrimEnd('/') + $Path.Substring($at + 3)
    }

    [IO.Path]::GetFullPath($Path)
}

# The parameters that the table gives. minimap2 accepts a flag that has no effect, so that is only a warning here.
function Get-TableParameter([hashtable] $Holds) {
    [hashtable] $parameters = @{}
    foreach ($row in $table) {
        if (-not $given.Contains($row[0])) { continue }
        if ($row[3] -and -not $Holds[$row[3]]) {
            $null = $remarks.Add("$($row[0]) has no effect without $($row[3]).")
        }
        elseif ($row[2]) {
            $parameters[$row[2]] = $row[1] -eq 'FILE' ? (Get-FullPath $given[$row[0]]) : $given[$row[0]]
        }
    }

    $parameters
}

function Get-Scheme([hashtable] $Preset) {
    if ($given.Contains('-k') -or $given.Contains('-w') -or $given['-H']) {
        [string] $hpc = $given['-H'] -or $Preset.Seeds[2] ? ' hpc' : ''
        [Syncmers.SelectionScheme]::Parse("minimizer k=$($given['-k'] ?? $Preset.Seeds[0]) w=$($given['-w'] ?? $Preset.Seeds[1])$hpc")
    }
}

# minimap2 joins chains across the larger of -g and the second value of -r. Syncmers has one limit for both, and chooses its own bands.
function Get-GapLimit([int] $Usual) {
    [double[]] $bands = $given['-r'] ?? 0
    [double] $long = $bands.Count -eq 2 ? $bands[1] : $Usual
    [double] $limit = [Math]::Max([Math]::Max($long, $bands[0]), $given['-g'] ?? 0)
    if ($bands.Count -eq 1 -and $limit -eq $Usual -and ($given.Contains('-g') -or $given.Contains('-r'))) {
        $null = $remarks.Add("-g and the first value of -r have no effect below the second value of -r, which is $Usual.")
    }

    [Math]::Clamp($limit, 100.0, 1e7)
}

# Gives the index if it has to be an object, and else the path, which Invoke-ReadMap reads only after all its checks.
function Get-Index([string] $Reference, [Syncmers.SyncmerIndex] $Index, [hashtable] $Indexing) {
    [string] $saved = $given['-d'] ? (Get-FullPath $given['-d']) : ''
    if ($Index) {
        if (($Indexing.Scheme ? $Indexing.Scheme -ne $Index.Scheme : $Indexing.Preset -and $Indexing.Preset -ne $Index.Preset) -or $given.Contains('-f')) {
            $null = $remarks.Add("The index was built for $($Index.Preset) with '$($Index.Scheme)', and its seeds are used whatever -x, -k, -w, -H and -f say. Give those with -d.")
        }

        if ($saved) { $Index | Export-SyncmerIndex $saved }
        $Indexing.Scheme = $Index.Scheme
        return $Index
    }

    [hashtable] $more = $saved ? @{ OutFile = $saved } : @{}
    if ($given.Contains('-f')) {
        [double] $limit = @($given['-f'])[0]
        $more[$limit -lt 1 ? 'FrequentFraction' : 'MaxOccurrence'] = [Math]::Min($limit, [double] [int]::MaxValue)
    }

    $more.Count -gt 0 ? (New-SyncmerIndex -LiteralPath $Reference @Indexing @more) : $Reference
}

function Invoke-Mapping([string] $Reference, [string[]] $Reads, [hashtable] $Preset) {
    [Syncmers.SyncmerIndex] $loaded = [Syncmers.Binding.ScriptFiles]::IsIndex($Reference) ? (Import-SyncmerIndex -LiteralPath $Reference) : $null
    if ($loaded -and -not $given['-x']) { $Preset = $presets[$loaded.Preset] ?? $Preset }
    [bool] $isSam = $given.Contains('-a')
    [bool] $isAligned = $isSam -or $given.Contains('-c') -or $given['--cs'] -in 'short', 'long'
    [bool] $isSpliced = $Preset.IsSpliced -eq $true
    [hashtable] $mapping = Get-TableParameter @{
        '-a' = $isSam; '-a or -c' = $isAligned; 'PAF output' = -not $isSam; '-x splice' = $isSpliced; '-x splice and -a or -c' = $isSpliced -and $isAligned
    }
    $mapping.ThreadCount ??= 3
    [hashtable] $indexing = @{ ThreadCount = $mapping.ThreadCount }
    if ($mapping.Preset) { $indexing.Preset = $mapping.Preset }
    if ($scheme = Get-Scheme $Preset) { $indexing.Scheme = $scheme }
    foreach ($flag in '-z', '-f') {
        if (@($given[$flag]).Count -eq 2) { $null = $remarks.Add("The second value of $flag has no effect.") }
    }

    [object] $index = Get-Index $Reference $loaded $indexing
    if (-not $Reads) { return }

    $mapping.OutFile ??= '-'
    $mapping.Format = $isSam ? 'Sam' : 'Paf'
    if ($indexing.Scheme) { $mapping.Scheme = $indexing.Scheme }
    if (-not $isAligned) { $mapping.NoAlign = $true }
    if ($given['--cs'] -in 'short', 'long') { $mapping[$given['--cs'] -eq 'long' ? 'LongCS' : 'CS'] = $true }
    if ($mapping.Contains('ZDrop')) { $mapping.ZDrop = @($mapping.ZDrop)[0] }
    if ($given.Contains('-g') -or $given.Contains('-r')) { $mapping.MaxGapLength = Get-GapLimit $Preset.Gap }
    if ($Preset.MaxSecondary) { $mapping.MaxSecondary ??= $Preset.MaxSecondary }
    if ($given['--secondary'] -eq 'no') { $mapping.MaxSecondary = 0 }
    if ($isSam -and -not $mapping.SoftClip -and $given['--secondary-seq'] -ne 'yes') { $mapping.NoSecondarySequence = $true }
    Invoke-ReadMap -Index $index -LiteralPath $Reads @mapping
}

function Find-Overlap([string] $Target, [string[]] $Reads, [hashtable] $Preset) {
    foreach ($flag in $given.Keys) {
        if ($flag -cnotin '-x', '-t', '-o', '-k', '-w', '-H', '-K', '-2', '-I', '--split-prefix') {
            throw "The option '$flag' is not supported with -x $($given['-x'])."
        }
    }

    [hashtable] $overlapping = Get-TableParameter @{}
    $overlapping.ThreadCount ??= 3
    $overlapping.OutFile ??= '-'
    if ($scheme = Get-Scheme $Preset) { $overlapping.Scheme = $scheme }
    Find-ReadOverlap -LiteralPath $Reads -Target $Target @overlapping
}

function Invoke-CommandLine([string[]] $Words) {
    Read-Argument $Words
    if ($given['--help']) {
        return [Console]::Out.WriteLine((Get-Usage) -join [Environment]::NewLine)
    }

    if ($PSVersionTable.PSVersion -lt '7.6.0-0') {
        throw "Syncmers needs PowerShell 7.6 or later, and this is $($PSVersionTable.PSVersion). Name a newer one in SYNCMERS_PWSH."
    }

    # The manifest would also load the views, which nothing here shows.
    [string] $assembly = [IO.Path]::GetFullPath("$PSScriptRoot/../lib/Syncmers.Module.dll")
    Import-Module -Assembly ([IO.File]::Exists($assembly) ? [Reflection.Assembly]::LoadFrom($assembly) : $(throw "The module is not built. Run 'dotnet pwsh build.ps1 Build' in its folder."))
    if ($given['--version']) {
        return [Console]::Out.WriteLine([Syncmers.Binding.ScriptFiles].Assembly.GetName().Version.ToString(3))
    }

    [hashtable] $preset = $presets[$given['-x'] ?? 'map-ont'] ?? $(throw "The preset '$($given['-x'])' is not supported. --help lists those that are.")
    if ($files.Count -lt ($given['-d'] ? 1 : 2)) {
        throw 'Give a reference and reads, or a reference and -d. --help says more.'
    }

    [string[]] $inputs = foreach ($file in $files) { Get-FullPath $file }
    if (@($inputs -eq '-').Count -gt 1) {
        throw "'-' is given twice, and standard input can be read only once."
    }

    [string] $reference, [string[]] $reads = $inputs
    if ($given['-d'] -and $reads) {
        [string[]] $outputs = (Get-FullPath $given['-d']), (Get-FullPath ($given['-o'] ?? '-'))
        [Syncmers.Binding.ScriptFiles]::RefuseInputs($outputs[0], $reads)
        if ($outputs[0] -ceq $outputs[1]) { throw 'The index of -d and the alignments cannot go to the same place.' }
    }

    & ($preset.IsOverlap ? 'Find-Overlap' : 'Invoke-Mapping') $reference $reads $preset
}

# PowerShell's own $args would have lost the colon of -x:y, and the dollar of $true.
[string[]] $words = [Environment]::GetCommandLineArgs()
[int] $first = [Array]::IndexOf($words, '-File') + 2

# What stays if Ctrl+C ends the script, for which PowerShell itself would report success.
[int] $exitCode = 130
try {
    Invoke-CommandLine ($first -lt $words.Count ? $words[$first..($words.Count - 1)] : @()) 3>&1 |
        & { process { if ($_ -is [Management.Automation.WarningRecord]) { Write-Notice "warning: $($_.Message)" } } }
    foreach ($remark in $remarks) { Write-Notice "warning: $remark" }
    $exitCode = 0
}
catch {
    [Exception] $problem = $_.Exception
    [int] $brokenPipe = 32
    $exitCode = -not $IsWindows -and $problem.InnerException -is [IO.IOException] -and $problem.InnerException.HResult -eq $brokenPipe ? 141 : 1
    if ($exitCode -eq 1) {
        Write-Notice ($problem -is [Management.Automation.ParameterBindingException] ? "The value of -$($problem.ParameterName) is out of range. $($problem.GetBaseException().Message -replace ' Supply an .*')"
            : $problem -is [Management.Automation.MethodInvocationException] ? $problem.InnerException.Message
            : $problem.Message)
    }
}
finally {
    [Environment]::Exit($exitCode)
}
