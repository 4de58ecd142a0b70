BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    $Sample = '-liver "é" $(touch planted); it''s {x}'
    $Folder = '_liver__é____touch_planted___it_s__x_'
    $OddFile = 'a [1]; $(touch planted) `b` it''s.fq'
    $Pwsh = (Get-Command dotnet -CommandType Application)[0].Source, "$PSHOME/pwsh.dll"
    $Reads = Import-Sequence $ExampleReads
    $Workflow = "$TestDrive/our workflow"
    Copy-Item -LiteralPath "$Root/workflow" $Workflow -Recurse

    function New-Project([string] $Sheet, [hashtable] $Settings = @{}, [Text.Encoding] $Encoding = [Text.Encoding]::UTF8, [string] $Name = 'my project') {
        [string] $project = (New-Item -ItemType Directory "$TestDrive/$Name-$(New-Guid)").FullName
        $null = New-Item -ItemType Directory "$project/config", "$project/run"
        $Reads | Select-Object -First 40 | Export-Sequence "$project/first.fq"
        [IO.File]::Move("$project/first.fq", "$project/$OddFile")
        $Reads | Select-Object -Skip 40 | Export-Sequence "$project/run/rest.fq.gz"
        [IO.File]::WriteAllText("$project/config/samples.csv", $Sheet, $Encoding)
        [hashtable] $job = @{ threads = 1; mem_mb = 1000; minutes = 5 }
        [hashtable] $config = @{
            reference = $ExampleReference; preset = 'map-pb'; shards = 3; pwsh = $Pwsh; module = "$Root/Syncmers.psd1"
            jobs = @{ index = $job; map = $job; merge = $job; summarize = $job; overlap = $job }
        }
        $Settings.Keys | ForEach-Object { $config[$_] = $Settings[$_] }
        $config | ConvertTo-Json -Depth 3 | Set-Content "$project/config/config.yaml"
        $project
    }

    function Invoke-Snakemake([string] $Project, [string[]] $Arguments, [string] $Snakefile = "$Workflow/Snakefile") {
        Push-Location -LiteralPath $Project
        try {
            # CI=true makes Snakemake look at its jobs every second, not every ten.
            [string] $text = env CI=true "XDG_CACHE_HOME=$TestDrive/cache" snakemake --snakefile $Snakefile @Arguments 2>&1 | Out-String -Width 1000
            [pscustomobject] @{ ExitCode = $LASTEXITCODE; Text = $text }
        }
        finally { Pop-Location }
    }

    function Assert-OneRun([string] $Project, [string] $Key, [string] $Name) {
        [string] $plain = $Name.Replace('é', '%C3%A9')
        $single = Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-pb -OutFile "$TestDrive/single.bam" -Sort -ReadGroup "ID:$plain"
        [string] $stem = "$Project/results/$Key/$Key"
        [string[]] $records = samtools view "$stem.bam"
        $records.Count | Should -BeGreaterOrEqual $Reads.Count
        ($records -join "`n") -ceq ((samtools view "$TestDrive/single.bam") -join "`n") | Should -BeTrue
        samtools view -c -F 2304 "$stem.bam" | Should -Be $Reads.Count
        samtools view -c -F 2304 "$stem.bam" ecoli-slice | Should -Be $single.MappedCount
        samtools view -H "$stem.bam" | Should -Contain ("@RG`tID:$plain`tSM:$plain" + ($plain -eq $Name ? '' : "`tDS:$Name"))
        [IO.File]::GetLastWriteTimeUtc("$stem.bam.bai") | Should -BeGreaterOrEqual ([IO.File]::GetLastWriteTimeUtc("$stem.bam"))
        $summary = Get-Content "$stem.summary.json" -Raw | ConvertFrom-Json
        $summary.Sample, $summary.ReadCount, $summary.AlignedBaseCount | Should -Be $Name, $Reads.Count, $single.AlignedBaseCount
        [Net.WebUtility]::HtmlDecode((Get-Content "$stem.report.html" -Raw)).Contains("<h1>$Name</h1>") | Should -BeTrue
    }
}

Describe 'The Snakemake workflow' {
    It 'gives the records of one run from a sheet that Excel saved, with names and paths as text' {
        Assert-Tool snakemake samtools
        [string] $cell = '"' + $Sample.Replace('"', '""') + '"'
        [string] $project = New-Project "Sample;Reads;Note`r`n$cell;`"$OddFile`";a, b`r`n;;`r`n`r`n$cell;run;`r`n" @{ shards = 2; module = $null }
        $run = Invoke-Snakemake $project '--cores', 2, '--set-resources', 'merge:mem_mb=400' "$Root/workflow/Snakefile"
        $run.ExitCode | Should -Be 0 -Because $run.Text
        Get-Content "$project/logs/$Folder/merge.log" -Raw | Should -Match 'Sorting with 100 MB'
        Assert-OneRun $project $Folder $Sample
        "$project/planted" | Should -Not -Exist
    }

    It 'redoes only the shard whose job was killed on Slurm' {
        Assert-Tool snakemake samtools Slurm
        # Stands in for pwsh: notes each step, and has Slurm kill the first job of shard 2 while it writes.
        Set-Content "$TestDrive/launch" @'
step=$(echo "$*" | sed -E 's/.* -Step ([a-z]+) .*/\1/')$(echo "$*" | sed -nE 's/.*"Shard": "([0-9]+).*/\1/p')
echo "$step ${SLURM_JOB_ID:?}" >>steps
[ "$step" = map2 ] && mkdir killed 2>/dev/null || exec "$@"
"$@" &
until ls -A results/s/shards | grep -q '^\.*2-of-3' || ! kill -0 $!; do sleep 0.02; done
kill -STOP $!
scancel --full --signal=KILL "$SLURM_JOB_ID"
sleep 60
'@
        [string] $project = New-Project "sample,reads`ns,`"$ExampleReads`"`n" @{ pwsh = @('sh', "$TestDrive/launch") + $Pwsh } -Name project
        [string[]] $onSlurm = '--profile', "$Workflow/profiles/slurm"

        $run = Invoke-Snakemake $project $onSlurm
        $run.ExitCode | Should -Not -Be 0
        "$project/steps" | Should -Exist -Because $run.Text
        (Get-Content "$project/steps") -replace ' .*' | Sort-Object | Should -Be 'index', 'map1', 'map2', 'map3' -Because $run.Text
        (Get-ChildItem "$project/results" -Recurse -Filter *.bam).Name | Sort-Object | Should -Be '1-of-3.bam', '3-of-3.bam'

        Remove-Item "$project/steps"
        $run = Invoke-Snakemake $project $onSlurm
        $run.ExitCode | Should -Be 0 -Because $run.Text
        (Get-Content "$project/steps") -replace ' .*' | Should -Be 'map2', 'merge', 'summarize'
        Assert-OneRun $project s s
        Get-ChildItem "$project/results" -Recurse -Force -Filter *.tmp | Should -BeNullOrEmpty
    }

    It 'gives the overlaps of one run, without a reference, on <Place>' -ForEach @(
        @{ Place = 'this machine'; Tools = @('snakemake') }
        @{ Place = 'Slurm'; Tools = 'snakemake', 'Slurm' }
    ) {
        Assert-Tool @Tools
        [string] $project = New-Project "sample,reads`ns,`"$OddFile`"`ns,run`n" @{ shards = 2; reference = $null } -Name project
        [string[]] $where = $Place -eq 'Slurm' ? @('--profile', "$Workflow/profiles/slurm") : @('--cores', 2)
        $run = Invoke-Snakemake $project (@('overlaps', '--set-resources', 'overlap:mem_mb=201') + $where)
        $run.ExitCode | Should -Be 0 -Because $run.Text
        Get-Content "$project/logs/s/overlap-1-of-2.log" -Raw | Should -Match 'not stay within 180 MB'
        [string[]] $single = Find-ReadOverlap $ExampleReads -Preset ava-pb | ConvertTo-Paf | Sort-Object
        $single.Count | Should -BeGreaterThan 100
        Import-Alignment "$project/results/s/s.overlaps.paf.gz" | ConvertTo-Paf | Sort-Object | Should -BeExactly $single
        "$project/planted" | Should -Not -Exist
    }

    It 'maps RNA reads with known introns as one run does' {
        Assert-Tool snakemake samtools
        $genome, $genes, $rna = 'genome.fa', 'genes.gtf', 'reads.fq' | ForEach-Object { "$Root/examples/data/spliced-$_.gz" }
        [string] $project = New-Project "sample,reads`ns,`"$rna`"`n" @{ shards = 2; reference = $genome; preset = 'splice'; map_options = @{ Junction = 'genes.gtf.gz' } }
        Copy-Item -LiteralPath $genes "$project/genes.gtf.gz"
        $run = Invoke-Snakemake $project 'results/s/s.bam', '--cores', 2
        $run.ExitCode | Should -Be 0 -Because $run.Text
        $null = Invoke-ReadMap $genome $rna -Preset splice -Junction $genes -SampleName s -OutFile "$TestDrive/rna.bam" -Sort
        [string[]] $records = samtools view "$project/results/s/s.bam"
        $records -match '\t\w+M\d+N' | Should -Not -BeNullOrEmpty
        $records | Should -BeExactly (samtools view "$TestDrive/rna.bam")
    }

    It 'takes paths as text on Slurm' {
        Assert-Tool snakemake Slurm
        [string] $project = New-Project "sample,reads`ns,`"$OddFile`"`n" @{ shards = 1; reference = "ref $OddFile" } -Name project
        [IO.File]::Copy($ExampleReference, "$project/ref $OddFile")
        $run = Invoke-Snakemake $project 'results/s/shards/1-of-1.bam', '--profile', "$Workflow/profiles/slurm"
        $run.ExitCode | Should -Be 0 -Because $run.Text
        (Measure-ReadMap "$project/results/s/shards/1-of-1.bam").ReadCount | Should -Be 40
        "$project/planted" | Should -Not -Exist
    }

    It "takes one form of a run, and keeps the sequencer's read group" {
        Assert-Tool snakemake samtools
        [string] $project = New-Project "sample,reads`nliver,fastq_pass`nliver,bam_pass`n" @{ shards = 1; reference = "$PSScriptRoot/data/vendors/ref.fa" }
        $null = New-Item -ItemType Directory "$project/fastq_pass", "$project/bam_pass"
        'fastq_pass', 'bam_pass' | ForEach-Object { Copy-Item "$PSScriptRoot/data/vendors/dorado.fq" "$project/$_" }
        samtools view -b -o "$project/bam_pass/calls.bam" "$PSScriptRoot/data/vendors/ont.sam"
        $run = Invoke-Snakemake $project 'results/liver/liver.bam', '--cores', 1
        $run.ExitCode | Should -Be 0 -Because $run.Text
        $run.Text | Should -Match 'there as BAM, so 2 other read files are left out'
        samtools view -c -F 2304 "$project/results/liver/liver.bam" | Should -Be 5
        @(samtools view -H "$project/results/liver/liver.bam") -like '@RG*' -join "`n" | Should -Match '^@RG\tID:4524e8b9\S+\tPL:ONT\tSM:liver\tDS:runid.*$'
    }

    It 'takes the shipped settings, and a sheet in <Case>' -ForEach @(
        @{ Case = 'UTF-16 with tabs'; Sheet = "reads`tsample`r`nrun`tré`r`n"; Encoding = [Text.Encoding]::Unicode }
        @{ Case = 'a Windows code page'; Sheet = "sep=;`r`nsample;reads`r`nré;run`r`n"; Encoding = [Text.Encoding]::Latin1 }
    ) {
        Assert-Tool snakemake
        [string] $project = New-Project $Sheet -Encoding $Encoding
        Copy-Item -LiteralPath "$Root/workflow/config/config.yaml" "$project/config"
        Copy-Item -LiteralPath $ExampleReference "$project/reference.fa"
        $run = Invoke-Snakemake $project '--dry-run', '--cores', 1
        $run.ExitCode | Should -Be 0 -Because $run.Text
        $run.Text | Should -Match 'results/ré/shards/4-of-4.bam'
    }

    It 'refuses with "<Message>"' -ForEach @(
        @{ Sheet = "sample,reads`n`na,gone.fq"; Settings = @{}; Message = "line 3: there is no file 'gone.fq'" }
        @{ Sheet = "sample,reads`na,run`na,run/rest.fq.gz"; Settings = @{}; Message = 'listed twice' }
        @{ Sheet = "sample,reads`na b,run`nA/b,run"; Settings = @{}; Message = 'would share the folder' }
        @{ Sheet = "name,file`na,run"; Settings = @{}; Message = 'needs a header' }
        @{ Sheet = "sample,reads`na,run"; Settings = @{ shard = 2 }; Message = "'shard' is no setting" }
        @{ Sheet = "sample,reads`na,run"; Settings = @{ reference = $null }; Message = "'reference' is missing" }
    ) {
        Assert-Tool snakemake
        $run = Invoke-Snakemake (New-Project $Sheet $Settings) '--dry-run', '--cores', 1
        $run.ExitCode | Should -Not -Be 0
        $run.Text | Should -Match $Message
    }
}
