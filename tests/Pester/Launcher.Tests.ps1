BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs a line of bash in which "syncmers" is the launcher.
    function Invoke-Bash([string] $Line) {
        [string[]] $output = bash -c "set -o pipefail; PATH=`$0:`$PATH; { $Line; } 2>said" "$Root/scripts"
        [pscustomobject] @{ ExitCode = $LASTEXITCODE; Output = $output; Said = @(Get-Content said) }
    }

    # The output of a line that must succeed without a word.
    function Get-Output([string] $Line) {
        $run = Invoke-Bash $Line
        $run.Said | Should -BeNullOrEmpty
        $run.ExitCode | Should -Be 0
        $run.Output
    }

    Push-Location $TestDrive
    Import-Sequence $ExampleReference | Export-Sequence ref.fa
    Import-Sequence $ExampleReads | Select-Object -First 12 | Export-Sequence reads.fq
    $Chains = Invoke-ReadMap ref.fa reads.fq -NoAlign | ConvertTo-Paf
}

AfterAll { Pop-Location }

Describe 'The launcher' -Skip:$IsWindows {
    It 'writes PAF of chains from: <_>' -ForEach @(
        'syncmers ref.fa reads.fq'
        'gzip -c reads.fq | syncmers -K 1G -I4g -2 --split-prefix tmp ref.fa -'
        'syncmers <(gzip -c ref.fa) <(head -n 20 reads.fq) <(tail -n +21 reads.fq)'
        'syncmers -d only.mmi ref.fa && syncmers only.mmi reads.fq -o out && cat out'
        'syncmers -d both.mmi ref.fa reads.fq && test -s both.mmi'
        'mkdir -p far/bin && ln -s "$(command -v syncmers)" far/real && ln -s ../real far/bin/minimap2 && ln -s far/bin near && cd near && ./minimap2 ../../ref.fa ../../reads.fq'
        'mkdir -p deep/er && cp reads.fq deep/linked.fq && ln -s deep/er hop && syncmers ref.fa hop/../linked.fq'
        'mkdir "a [b]" && cd "a [b]" && cp ../ref.fa ''c::d\e "f".fa'' && cp ../reads.fq ./-r:\$true && syncmers -o ''~'' ''c::d\e "f".fa'' -- -r:\$true && cat ./~'
    ) {
        Get-Output $_ | Should -BeExactly $Chains
    }

    It 'runs on .NET, and on that of PowerShell where there is no other' {
        $null = New-Item -ItemType Directory installed/lib, shells
        Copy-Item "$Root/scripts" installed -Recurse
        Copy-Item "$Root/lib/*" installed/lib -Exclude syncmers-avx*
        Get-Output 'installed/scripts/syncmers ref.fa reads.fq' | Should -BeExactly $Chains

        [string] $bare = 'env -u DOTNET_ROOT PATH=$PWD/shells installed/scripts/syncmers'
        (Invoke-Bash "$bare --version").ExitCode | Should -Be 127
        Set-Content shells/pwsh "#!/bin/sh`nexec '$((Get-Command dotnet)[0].Source)' '$PSHOME/pwsh.dll' `"`$@`""
        chmod +x shells/pwsh
        Get-Output "cp reads.fq ./-r:\`$true && $bare ref.fa -- -r:\`$true" | Should -BeExactly $Chains
        (Invoke-Bash "$bare ref.fa").ExitCode | Should -Be 1
    }

    It 'starts machine code only if its vectors are the widest of a processor with <Flags>' -ForEach @(
        @{ Flags = 'sse2 avx2'; Built = 'avx2'; Started = 'avx2' }
        @{ Flags = 'sse2 avx2 avx512f avx512bw'; Built = 'avx512'; Started = 'avx512' }
        @{ Flags = 'sse2 avx2 avx512f avx512bw'; Built = 'avx2'; Started = 'dotnet' }
        @{ Flags = 'sse2 avx2'; Built = 'avx512'; Started = 'dotnet' }
        @{ Flags = 'sse2 avx'; Built = 'avx2'; Started = 'dotnet' }
    ) {
        [string] $copy = New-Guid
        $null = New-Item -Force "$copy/lib/syncmers.dll", "$copy/bin/grep"
        Copy-Item "$Root/scripts" $copy -Recurse
        Set-Content "$copy/bin/grep" "#!/bin/sh`necho 'flags : $Flags'"
        Set-Content "$copy/bin/dotnet" "#!/bin/sh`necho dotnet"
        Set-Content "$copy/lib/syncmers-$Built" "#!/bin/sh`necho $Built"
        Get-Output "chmod +x $copy/bin/* $copy/lib/*; PATH=`$PWD/$copy/bin $copy/scripts/syncmers" | Should -Be $Started
    }

    It 'gives the version of minimap2 under that name' {
        Get-Output 'ln -s "$(command -v syncmers)" minimap2 && ./minimap2 --version' | Should -BeLike '2.30-*Syncmers*'
    }

    It 'aligns for -c and for --cs, and lists unmapped reads for --paf-no-hit' {
        Set-Content none.fa ">none`nACGT"
        Get-Output 'syncmers -c --paf-no-hit ref.fa reads.fq none.fa' | Should -BeExactly (Invoke-ReadMap ref.fa reads.fq, none.fa | ConvertTo-Paf -IncludeUnmapped)
        Get-Output 'syncmers --cs ref.fa reads.fq' | Should -BeExactly (Invoke-ReadMap ref.fa reads.fq -CS | ConvertTo-Paf)
    }

    It 'shapes records as minimap2 does with "<_>"' -ForEach '-a', '-aY', '-aQ --sam-hit-only --eqx' {
        Assert-Tool minimap2
        $genome = (Import-Sequence ref.fa).Sequence
        $unit = $genome.Substring(1000, 2000)
        Set-Content copies.fa ">one`n$unit`n>two`n$($unit.Substring(0, 1900))`n>other`n$($genome.Substring(9000, 1000))"
        Set-Content split.fq "@split`n$unit$($genome.Substring(9000, 1000))`n+`n$('I' * 3000)`n@none`nACGT`n+`nIIII"
        $columns = "$_ copies.fa split.fq 2>/dev/null | grep -v ^@ | cut -f 1-4,6-11 | sort"
        Get-Output "syncmers $columns" | Should -BeExactly (Get-Output "minimap2 $columns")
    }

    It 'keeps a read group as it was typed' {
        Get-Output @'
syncmers -a -R '@RG\tID:a:b\tSM:$true "x" `y` $(z);' ref.fa reads.fq | grep ^@RG
'@ | Should -BeExactly ('@RG', 'ID:a:b', 'SM:$true "x" `y` $(z);' -join "`t")
    }

    It 'puts -f into the index, as a count or as a fraction' {
        Set-Content repeats.fa ">repeats`n$((Import-Sequence ref.fa).Sequence.Substring(0, 200) * 40)"
        Get-Output 'syncmers -f 77 -d count.syx repeats.fa && syncmers -f 0.999 -d fraction.syx repeats.fa' | Should -BeNullOrEmpty
        (Import-SyncmerIndex count.syx).MaxOccurrence | Should -Be 77
        (Import-SyncmerIndex fraction.syx).MaxOccurrence | Should -Be 39
    }

    It 'finds overlaps, within one set and between two' {
        New-SimulatedRead ref.fa -Count 80 -MeanLength 8000 -OutFile all.fq
        Import-Sequence all.fq | Select-Object -First 10 | Export-Sequence some.fq
        $within = Find-ReadOverlap all.fq -Preset ava-pb | ConvertTo-Paf
        $within.Count | Should -BeGreaterThan 10
        Get-Output 'syncmers -x ava-pb -t2 all.fq all.fq' | Should -BeExactly $within
        Get-Output 'syncmers -x ava-ont all.fq some.fq' | Should -BeExactly (Find-ReadOverlap some.fq -Target all.fq | ConvertTo-Paf)
    }

    It 'names its own flags in the warning about data that do not fit' {
        (Invoke-Bash 'syncmers -x map-hifi ref.fa reads.fq').Said | Should -BeLike 'syncmers: warning: *CLR*Use -x map-pb.'
        (Invoke-Bash 'syncmers reads.fq ref.fa').Said | Should -BeLike 'syncmers: warning: *reads.fq*use -x ava-ont or ava-pb.'
    }

    It 'fails with one line for: <Line>' -ForEach @(
        @{ Line = 'syncmers'; Said = 'Give a reference and reads*' }
        @{ Line = 'syncmers -Y ref.fa ''a -Preset*.fq'''; Said = "Cannot read '*/a -Preset``*.fq': there is no such file." }
        @{ Line = 'syncmers - - <reads.fq'; Said = '*standard input can be read only once.' }
        @{ Line = 'syncmers -d reads.fq ref.fa reads.fq'; Said = '*it is also the input*' }
        @{ Line = 'printf ''MMI\002 and so on'' >theirs.mmi; syncmers theirs.mmi reads.fq'; Said = '*theirs.mmi'' is a minimap2 index that is*FASTA*' }
        @{ Line = 'head -n 7 reads.fq | syncmers -a -o cut.sam ref.fa -'; Said = "'-', record 2*" }
    ) {
        $run = Invoke-Bash $Line
        $run.Said | Should -HaveCount 1
        $run.Said | Should -BeLike "syncmers: $Said"
        $run.ExitCode | Should -Be 1
        $run.Output | Should -BeNullOrEmpty
        'cut.sam' | Should -Not -Exist
    }

    It 'ends an endless run quietly when its reader has gone' {
        Assert-Tool timeout
        $run = Invoke-Bash 'while cat reads.fq 2>/dev/null; do :; done | timeout 100 syncmers -a ref.fa - | head -n 1'
        $run.Output | Should -BeLike '@HD*'
        $run.Said | Should -BeNullOrEmpty
        $run.ExitCode | Should -Be 141
    }

    It 'fails at Ctrl+C, and leaves no file' {
        # The reads are more than a pipe holds, so cat ends only once the run is under way.
        # A shell starts its background jobs with SIGINT ignored, which perl undoes. timeout passes the signal on.
        Assert-Tool timeout perl
        $run = Invoke-Bash ('mkdir stopped; mkfifo silent; perl -e ''$SIG{INT} = "DEFAULT"; exec @ARGV'' ' +
            'timeout --foreground -s KILL 100 syncmers -o stopped/out.paf ref.fa silent & ' +
            'exec 3<>silent; timeout 100 cat reads.fq reads.fq >&3; kill -INT $!; wait $!')
        $run.ExitCode | Should -Be 130
        Get-ChildItem stopped -Force | Should -BeNullOrEmpty
    }

    It 'gives its version, and a help whose every flag and preset is in the manual' {
        Get-Output 'syncmers --version' | Should -Be "$((Get-Module Syncmers).Version)"
        $help = Get-Output 'syncmers --help'
        $names = ($help -match '^  -').ForEach({ (-split $_)[0] -replace '\[.*' }) + (($help -like 'Presets: *')[0].Substring(9) -split ', ')
        $names.Count | Should -BeGreaterThan 40
        $table = (Get-Content "$Root/docs/from-minimap2.md") -match '^\| `-' -replace '(?<=.) \| .*'
        $names | Where-Object { -not ($table -cmatch "[`` ]$_[`` =]") } | Should -BeNullOrEmpty
    }
}

Describe 'Racon' -Skip:$IsWindows {
    It 'polishes phage lambda as well as it does with minimap2, from <Format>' -ForEach @{ Format = 'sam'; Flags = '-ax map-ont' }, @{ Format = 'paf'; Flags = '-x map-ont' } {
        Assert-Tool racon minimap2
        $data = '/usr/share/doc/racon/examples/data'
        $identities = foreach ($mapper in 'syncmers', 'minimap2') {
            $run = Invoke-Bash ("$mapper $Flags $data/sample_layout.fasta.gz $data/sample_reads.fastq.gz >mapped.$Format && " +
                "racon $data/sample_reads.fastq.gz mapped.$Format $data/sample_layout.fasta.gz | minimap2 -c $data/sample_reference.fasta.gz -")
            $run.ExitCode | Should -Be 0 -Because "$($run.Said)"
            $run.Said -like 'syncmers:*' | Should -BeNullOrEmpty
            [int] $matching, [int] $columns = $run.Output[0].Split("`t")[9, 10]
            $columns | Should -BeGreaterThan 47000
            $matching / $columns
        }
        $identities[1] | Should -BeGreaterThan 0.97
        $identities[0] | Should -BeGreaterThan ($identities[1] - 0.001)
    }
}
