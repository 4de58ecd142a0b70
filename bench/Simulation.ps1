# Simulated reads. They come from PBSIM, so that the benchmark does not rest on this project's own idea of errors.

# Names each read id!contig!start!end!strand, or only numbers it if -Anonymous. Reads that cover an N are left out.
function Invoke-Pbsim([string] $Reference, [hashtable] $Model, [int] $Seed, [string] $Destination, [string] $Scratch, [switch] $Anonymous) {
    Invoke-Tool pbsim @(
        '--prefix', 'sim', '--seed', $Seed, '--data-type', 'CLR', '--model_qc', '/usr/share/pbsim/models/model_qc_clr'
        '--depth', $Model.Depth, '--difference-ratio', $Model.Errors
        '--length-mean', $Model.Length, '--length-sd', $Model.LengthSd, '--length-min', 100, '--length-max', 60000
        '--accuracy-mean', $Model.Accuracy, '--accuracy-sd', $Model.AccuracySd, '--accuracy-min', $Model.MinAccuracy
        $Reference
    ).ForEach({ "$_" }) $Scratch

    [IO.StreamWriter] $output = [IO.File]::CreateText($Destination)
    try {
        foreach ($maf in [IO.Directory]::GetFiles($Scratch, 'sim_*.maf') | Sort-Object) {
            Copy-PbsimRead ($maf -replace '\.maf$') $output $Anonymous
        }
    }
    finally {
        $output.Dispose()
    }
}

# PBSIM writes three files for a contig. Each read has two rows in the MAF: s, name, start, length, strand, total, bases.
function Copy-PbsimRead([string] $Stem, [IO.TextWriter] $Output, [bool] $Anonymous) {
    [string] $contig = (-split (Get-Content -LiteralPath "$Stem.ref" -TotalCount 1).Substring(1))[0]
    [IO.StreamReader] $fastq = [IO.File]::OpenText("$Stem.fastq")
    [string[]] $origin = $null
    try {
        foreach ($line in [IO.File]::ReadLines("$Stem.maf")) {
            if (-not $line.StartsWith('s ', [StringComparison]::Ordinal)) {
                continue
            }
            [string[]] $row = $line.Split(' ', [StringSplitOptions]::RemoveEmptyEntries)
            if ($null -eq $origin) {
                $origin = $row
                continue
            }

            $null, $bases, $null, $qualities = $fastq.ReadLine(), $fastq.ReadLine(), $fastq.ReadLine(), $fastq.ReadLine()
            if (-not $origin[-1].Contains('N')) {
                # A contig's title may hold spaces, so its fields are counted from the end.
                [int] $start = $origin[-5]
                [string] $name = $Anonymous ? $row[1] : "$($row[1])!$contig!$start!$($start + $origin[-4])!$($row[4])"
                $Output.Write("@$name`n$bases`n+`n$qualities`n")
            }
            $origin = $null
        }
    }
    finally {
        $fastq.Dispose()
    }
}

# Writes a stretch of the first contig with a structural variant every 25 kb, and a table of contig, start, kind and length.
function New-VariantGenome([string] $Reference, [int] $Start, [int] $End, [int] $Seed, [string] $Destination, [string] $TruthPath) {
    [psobject] $contig = Import-Sequence -LiteralPath $Reference | Select-Object -First 1
    [string] $bases = $contig.Sequence
    [Random] $random = [Random]::new($Seed)
    [Text.StringBuilder] $donor = [Text.StringBuilder]::new()
    [string[]] $kinds = 'DEL', 'INS', 'DEL', 'INS', 'INV', 'DUP'
    [int] $copied = $Start
    [string[]] $truth = for ([int] $n = 0; ($slot = $Start + 20000 + 25000 * $n) -lt $End - 20000; $n++) {
        [string] $kind = $kinds[$n % $kinds.Count]
        [int] $position = $slot + $random.Next(5000)
        [double] $shortest = $kind -in 'INV', 'DUP' ? 316 : 60
        [int] $length = $shortest * [Math]::Pow(10000 / $shortest, $random.NextDouble())
        [string] $stretch = $bases.Substring($position, $length)
        [string] $added = switch ($kind) {
            'INS' { [string]::new($random.GetItems[char]([char[]] 'ACGT', $length)) }
            'DUP' { $stretch }
            'INV' { -join $(foreach ($letter in $stretch[($length - 1)..0]) { 'NTGCA'['ACGT'.IndexOf($letter) + 1] }) }
        }
        $null = $donor.Append($bases, $copied, $position - $copied).Append($added)
        $copied = $kind -in 'DEL', 'INV' ? $position + $length : $position
        $contig.Name, $position, $kind, $length -join "`t"
    }
    [Syncmers.SequenceRecord]::new('donor', $donor.Append($bases, $copied, $End - $copied).ToString()) | Export-Sequence $Destination -LineWidth 70
    Set-Content -LiteralPath $TruthPath -Value $truth
}
