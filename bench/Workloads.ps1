# The workloads, and how a data folder comes to hold them.

function Get-Workload([string[]] $Name, [string] $Folder) {
    [string[]] $rows = @(
        'ecoli-clr      ecoli.fa  ecoli-clr.fq     map-pb    real'
        'kleb-ont       kleb.fa   kleb-ont.fq      map-ont   real'
        'ecoli-on-kleb  kleb.fa   ecoli-clr-4k.fq  map-pb    real'
        'chrx-clr       chrx.fa   chrx-clr.fq      map-pb    simulated'
        'chrx-ont       chrx.fa   chrx-ont.fq      map-ont   simulated'
        'chrx-hifi      chrx.fa   chrx-hifi.fq     map-hifi  simulated'
        'chrx-75        chrx.fa   chrx-75.fq       map-pb    simulated'
        'chrx-65        chrx.fa   chrx-65.fq       map-pb    simulated'
        'ecoli-on-chrx  chrx.fa   ecoli-clr-4k.fq  map-pb    unrelated'
        'chrx-sv        chrx.fa   chrx-sv.fq       map-ont   variants'
        'pf-clr         pf.fa     pf-clr.fq        map-pb    simulated'
        'pf-ont         pf.fa     pf-ont.fq        map-ont   simulated'
    ) -replace ' +', "`t"
    $known = [ordered] @{}
    foreach ($row in $rows + @(Get-ListedRow $Folder)) {
        [string[]] $fields = $row -split "`t"
        if ($fields.Count -ne 5) {
            throw "The row '$row' of workloads.tsv in '$Folder' must have five fields with tabs between them."
        }
        $known[$fields[0]] = [pscustomobject] @{ Name = $fields[0]; Reference = $fields[1]; Reads = $fields[2]; Preset = $fields[3]; Kind = $fields[4] }
    }
    [string[]] $names = foreach ($pattern in $Name) {
        if (-not (@($known.Keys) -like $pattern)) {
            throw "No workload matches '$pattern'. There are: $($known.Keys -join ', ')."
        }
        @($known.Keys) -like $pattern
    }
    $names | Select-Object -Unique | ForEach-Object { $known[$_] }
}

# A user's own files, by their full paths. The mappers run one after another, so a pipe would not do.
function New-Workload([string] $Reference, [string] $Reads, [string] $Preset) {
    foreach ($file in $Reference, $Reads) {
        if (-not [IO.File]::Exists($file)) {
            throw "Cannot read '$file': there is no such file."
        }
    }
    [pscustomobject] @{ Name = [IO.Path]::GetFileName($Reads); Reference = $Reference; Reads = $Reads; Preset = $Preset; Kind = 'own' }
}

function Get-ListedRow([string] $Folder) {
    Get-Content -LiteralPath "$Folder/workloads.tsv" -ErrorAction Ignore | Where-Object { $_ }
}

# PBSIM's settings for a file of reads, or nothing if the file is not simulated.
function Get-ReadModel([string] $File) {
    [hashtable] $clr = @{ Length = 9000; LengthSd = 6000; Accuracy = 0.87; AccuracySd = 0.02; MinAccuracy = 0.85; Errors = '10:48:19' }
    [hashtable] $ont = @{ Length = 12000; LengthSd = 9000; Accuracy = 0.96; AccuracySd = 0.02; MinAccuracy = 0.88; Errors = '39:24:37' }
    switch ($File) {
        'chrx-clr.fq' { $clr + @{ Depth = 1.5 } }
        'chrx-ont.fq' { $ont + @{ Depth = 2 } }
        'chrx-hifi.fq' { @{ Depth = 4; Length = 15000; LengthSd = 3000; Accuracy = 0.99; AccuracySd = 0.005; MinAccuracy = 0.98; Errors = '6:21:73' } }
        'chrx-75.fq' { $clr.Accuracy = 0.75; $clr.MinAccuracy = 0.7; $clr + @{ Depth = 0.3 } }
        'chrx-65.fq' { $clr.Accuracy = 0.65; $clr.MinAccuracy = 0.6; $clr + @{ Depth = 0.3 } }
        'chrx-sv.fq' { $ont + @{ Depth = 10 } }
        'pf-clr.fq' { $clr + @{ Depth = 2.6 } }
        'pf-ont.fq' { $ont + @{ Depth = 2.6 } }
    }
}

# Each file has a seed of its own, which does not depend on what else is made.
function Get-FileSeed([string] $File, [int] $RandomSeed) {
    [byte[]] $hash = [Security.Cryptography.SHA256]::HashData([Text.Encoding]::UTF8.GetBytes("$RandomSeed $File"))
    [BitConverter]::ToInt32($hash, 0) -band [int]::MaxValue
}

function Initialize-Workload([psobject] $Workload, [string] $Folder, [int] $RandomSeed) {
    foreach ($file in $Workload.Reference, $Workload.Reads) {
        [string] $path = [IO.Path]::Combine($Folder, $file)
        if ([IO.File]::Exists($path)) {
            continue
        }

        # A file gets its name only when it is whole, since whatever exists is trusted.
        [string] $scratch = [IO.Directory]::CreateDirectory("$Folder/partial-$([IO.Path]::GetRandomFileName())").FullName
        try {
            Write-Progress -Activity 'Making the data' -Status $file
            [hashtable] $model = Get-ReadModel $file
            [string] $reference = [IO.Path]::Combine($Folder, $Workload.Reference)
            [int] $seed = Get-FileSeed $file $RandomSeed
            if (-not $model) {
                Expand-PackagedFile $file "$scratch/whole" $scratch
            }
            elseif ($Workload.Kind -eq 'variants') {
                New-VariantGenome $reference 20000000 30000000 $seed "$scratch/donor.fa" ([IO.Path]::ChangeExtension($path, 'truth.tsv'))
                Invoke-Pbsim "$scratch/donor.fa" $model $seed "$scratch/whole" $scratch -Anonymous
            }
            else {
                Invoke-Pbsim $reference $model $seed "$scratch/whole" $scratch
            }
            [IO.File]::Move("$scratch/whole", $path)
        }
        finally {
            [IO.Directory]::Delete($scratch, $true)
            Write-Progress -Activity 'Making the data' -Completed
        }
    }

    [string[]] $listed = @(Get-ListedRow $Folder)
    [string] $row = $Workload.Name, $Workload.Reference, $Workload.Reads, $Workload.Preset, $Workload.Kind -join "`t"
    if ($row -notin $listed) {
        Set-Content -LiteralPath "$Folder/workloads.tsv" -Value ($listed + $row)
    }
}
