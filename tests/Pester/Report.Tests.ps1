BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Invoke-Chromium([string] $Page, [string] $Action) {
        [string] $browser = Get-Browser
        [string[]] $asRoot = [Environment]::IsPrivilegedProcess ? @('--no-sandbox') : @()
        & $browser --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update `
            --disable-sync '--host-resolver-rules=MAP * ~NOTFOUND' `
            "--user-data-dir=$TestDrive/$(New-Guid)" @asRoot $Action ([uri]::new($Page, [UriKind]::Absolute).AbsoluteUri) 2>$null
    }

    function Get-Heading([string] $Html) { [regex]::Matches($Html, '<h3>(.*?)</h3>').ForEach{ $_.Groups[1].Value } }
}

Describe 'Export-SyncmerReport' {
    It 'shows every kind of input in a browser, with names as text, under any culture' {
        Assert-Tool chromium
        [string] $name = '</text></svg><script>document.title=1</script><img/src=x>&amp;"'
        Set-Content "$TestDrive/odd.paf" (@(
                "$name 5000 0 5000 - $name 9000 100 5100 4500 5000 60"
                'lost 700 0 0 * * 0 0 0 0 0 0 ur:Z:NoChain'
            ) -replace ' ', "`t")
        New-SimulatedRead $ExampleReference -Count 2 -OutFile "$TestDrive/two.fa"
        $inputs = @(
            Get-Item "$TestDrive/odd.paf"
            Measure-SyncmerScheme -Scheme 'syncmer k=15 s=5 at=3,9' -MutationRate 0.1
            Compare-Genome -ReferencePath $ExampleReference -DifferencePath "$TestDrive/two.fa" -Scheme 'closed k=15 s=5' -Segment
        )
        $inputs | Export-SyncmerReport "$TestDrive/all.html" -Title $name
        [cultureinfo] $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $inputs | Export-SyncmerReport -OutFile "$TestDrive/[de] é.html" -Title $name
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        Get-Content -LiteralPath "$TestDrive/[de] é.html" -Raw | Should -BeExactly (Get-Content "$TestDrive/all.html" -Raw)

        [string] $page = Invoke-Chromium "$TestDrive/all.html" --dump-dom
        (Get-Heading $page) -replace ' under .*' | Should -Be @(
            'Identity against length', 'Mapping quality', 'Coverage', 'Coverage by contig', 'Unmapped reads', 'Dot plot',
            'Conservation against mutation rate', 'L2 against compression', 'Distances between conserved k-mers', 'Figures', 'Dot plot')
        $page | Should -Not -Match '<script|<img|<link|url\(|https?:|NaN|Infinity'
        [string] $text = [regex]::Escape($name.Replace('&', '&amp;').Replace('<', '&lt;').Replace('>', '&gt;'))
        $page | Should -Match "<h1>$text</h1>"
        $page | Should -Match "<td>$text</td><td>9,000</td><td>1</td><td>0.5556×</td>"
        $page | Should -Match '<dt>Mapped</dt><dd>50%</dd>'
        $page | Should -Match 'NoChain'
    }

    It 'stays small for 100,000 contigs' {
        [System.IO.File]::WriteAllLines("$TestDrive/many.paf", [string[]] $(foreach ($i in 1..100000) { "r$i`t$(900 + $i)`t0`t900`t+`tc$i`t2000`t0`t900`t$(600 + $i % 300)`t900`t$($i % 61)" }))
        $file = Export-SyncmerReport "$TestDrive/many.paf" "$TestDrive/many.html" -DotPlot -PassThru
        $file.Length | Should -BeLessThan 1MB
        [string] $page = Get-Content $file -Raw
        $page | Should -Match '<td>99,975 other contigs</td><td>199,950,000</td><td>99,975</td><td>0.45&#215;</td>'
        $page | Should -Match 'The 20,000 longest of 100,000 segments'
    }

    It 'opens with the dot plot for an assembly, and rings its short inversions' {
        Set-Content "$TestDrive/assembly.paf" (@(
                'a 3000000 0 1000000 + t 5000000 0 1000000 1000000 1000000 60'
                'a 3000000 1000000 1002000 - t 5000000 1000000 1002000 2000 2000 60'
                'a 3000000 1002000 3000000 + t 5000000 1002000 3000000 1998000 1998000 60'
                'b 2000000 0 1997000 - t 5000000 3003000 5000000 1997000 1997000 60'
                'b 2000000 1997000 2000000 + t 5000000 3000000 3003000 3000 3000 60'
                'folded 9000 0 5000 + t 5000000 0 5000 5000 5000 60'
                'folded 9000 5000 9000 - t 5000000 1000 5000 4000 4000 60'
            ) -replace ' ', "`t")
        [string] $page = Get-Content (Export-SyncmerReport "$TestDrive/assembly.paf" "$TestDrive/assembly.html" -PassThru) -Raw
        (Get-Heading $page)[0, 1] | Should -Be 'Dot plot', 'Inversions'
        [regex]::Matches($page, 'Inversion at (.*?)</title><circle class="ring"').ForEach{ $_.Groups[1].Value } | Should -Be 't:3,000,001-3,003,000', 't:1,000,001-1,002,000'
    }

    It 'takes no short flank of an inversion for another' {
        Set-Content "$TestDrive/flank.paf" (@(
                'a 900000 0 3000 + t 900000 0 3000 3000 3000 60'
                'a 900000 3000 13000 - t 900000 3000 13000 10000 10000 60'
                'a 900000 13000 900000 + t 900000 13000 900000 887000 887000 60'
            ) -replace ' ', "`t")
        [string] $page = Get-Content (Export-SyncmerReport "$TestDrive/flank.paf" "$TestDrive/flank.html" -PassThru) -Raw
        [regex]::Matches($page, 'Inversion at (.*?)</title>').ForEach{ $_.Groups[1].Value } | Should -Be 't:3,001-13,000'
    }

    It 'claims no share of mapped reads for a PAF file that lists no others' {
        Set-Content "$TestDrive/mapped.paf" ('r 10 0 10 + t 99 0 10 10 10 60' -replace ' ', "`t")
        Get-Content (Export-SyncmerReport "$TestDrive/mapped.paf" "$TestDrive/mapped.html" -PassThru) -Raw | Should -Match '<dt>Mapped</dt><dd>–</dd>'
    }

    It 'counts the differences of an assembly, from <_>' -ForEach 'its alignments', 'its summary' {
        [string] $bases = (Import-Sequence $ExampleReference).Sequence
        [string] $changed = $bases.Remove(90000, 700).Insert(70000, 'TT').Remove(60000, 1).Insert(60000, ($bases[60000] -eq 'A' ? 'C' : 'A'))
        $contig = [Syncmers.SequenceRecord]::new('contig', $changed.Substring(50000) + $changed.Substring(0, 50000))
        [hashtable] $output = $_ -eq 'its summary' ? @{ OutFile = "$TestDrive/contig.paf" } : @{}
        $contig, [Syncmers.SequenceRecord]::new('stray', 'ACGT') | Invoke-ReadMap $ExampleReference -Preset asm5 @output |
            Export-SyncmerReport "$TestDrive/contig.html"
        [string] $page = Get-Content "$TestDrive/contig.html" -Raw
        [regex]::Matches($page, '<div><dt>(.*?)</dt><dd>(.*?)</dd>').ForEach{ "$($_.Groups[1]): $($_.Groups[2])" } | Should -Be @(
            'Contigs: 2', 'Identity where aligned: 99.997%', 'Reference not aligned: 700 b', 'Assembly not aligned: 4 b', 'Substitutions: 1'
            'Small indels, under 50 bases: 1', 'Long indels, 50 bases or more: 1', 'Breaks: 1')
        $page | Should -Match 'Crosses the origin of a circle'
        $page | Should -Match '<dt>Reference</dt><dd>[^<]*ecoli-slice.fa.gz \(100 kb.*<dt>Preset</dt><dd>asm5</dd><dt>Command</dt><dd>Invoke-ReadMap -Index'
    }

    It 'leaves contigs with hardly any reads out of the depth plot' {
        Set-Content "$TestDrive/locus.sam" (@(
                '@SQ SN:stray LN:70000000', '@SQ SN:bare LN:30000000', '@SQ SN:locus LN:10000'
                'a 0 stray 1 60 40M * 0 0 * *', 'b 0 locus 1 60 5000M * 0 0 * *'
            ) -replace ' ', "`t")
        [string] $page = Get-Content (Export-SyncmerReport "$TestDrive/locus.sam" "$TestDrive/locus.html" -PassThru) -Raw
        $page | Should -Match 'Mean depth 0.5&#215; over 10 kb in 1 contig.*hardly any: 2 contigs \(100 Mb\)'
        [string[]] $outline = [regex]::Match($page, '<polygon class="area c0" points="(.*?)"').Groups[1].Value -split ' ' -replace '.*,'
        $outline[495] | Should -Not -Be $outline[505]
    }

    It 'shows reads that have not been mapped, from <_>' -ForEach 'a file', 'records', 'a summary', 'unaligned BAM' {
        $reads = foreach ($i in 1..20) {
            [Syncmers.SequenceRecord]::new("r$i", 'A' * 100 * $i, [string] [char] (40 + $i) * 100 * $i, "st:Z:2024-03-01T10:$(10 + $i):00Z")
        }
        $given = switch ($_) {
            'a file' { $reads | Export-Sequence "$TestDrive/reads.fq" -PassThru }
            'records' { $reads }
            'a summary' { $reads | Measure-Sequence }
            'unaligned BAM' { $reads | Export-Sequence "$TestDrive/reads.bam" -PassThru }
        }
        [string] $page = Get-Content ($given | Export-SyncmerReport "$TestDrive/reads.html" -PassThru) -Raw
        Get-Heading $page | Should -Be 'Read lengths', 'Bases by read length', 'Yield by length', 'Yield over time', 'Read qualities',
            'Quality against length', 'Reads that reach a quality', 'Longest reads'
        $page | Should -Match '(?s)<dt>Yield</dt><dd>21 kb</dd>.*<td>Q20 or more</td><td>8</td><td>40%</td><td>13.2 kb</td>'
        $page | Should -Not -Match 'NaN|Infinity'
    }

    It 'draws no depth in a deletion or an intron, and counts the deletion as one difference' {
        Set-Content "$TestDrive/gaps.sam" (@(
                '@SQ SN:t LN:10000'
                'deleted 0 t 1 60 1000M8000D999M * 0 0 * * NM:i:8001'
                'spliced 0 t 1 60 1000M8000N1000M * 0 0 * * NM:i:0'
            ) -replace ' ', "`t")
        [string] $page = Get-Content (Export-SyncmerReport "$TestDrive/gaps.sam" "$TestDrive/gaps.html" -PassThru) -Raw
        $page | Should -Match 'Mean depth 0.3999'
        $page | Should -Match '<dt>Gap-compressed identity</dt><dd>99.95%</dd>'
        $page | Should -Match '<dt>Spliced</dt><dd>50%</dd>'
        $page | Should -Match '>4 segments'
        [regex]::Count($page, 'Aligned bases') | Should -Be 1
        [string[]] $outline = [regex]::Match($page, '<polygon class="area c0" points="(.*?)"').Groups[1].Value -split ' ' -replace '.*,'
        $outline[105..895] | Sort-Object -Unique | Should -Be $outline[0]
        $outline[50] | Should -Not -Be $outline[0]
    }

    It 'draws the dot plot of a summary from its file, or says why not' {
        $run = Invoke-ReadMap $ExampleReference $ExampleReads -OutFile "$TestDrive/plotted.paf"
        $run | Export-SyncmerReport "$TestDrive/plotted.html" -DotPlot -WarningAction Stop
        [string] $page = Get-Content "$TestDrive/plotted.html" -Raw
        (Get-Heading $page)[0] | Should -Be 'Dot plot'
        $page | Should -Match '<dt>Reads</dt><dd>70</dd>'

        Import-Alignment $run.Path | Measure-ReadMap | Export-SyncmerReport "$TestDrive/bare.html" -DotPlot -WarningVariable said -WarningAction SilentlyContinue
        $said | Should -BeLike '*only totals and names no file*'
        Set-Content $run.Path (Get-Content $run.Path -First 1)
        { $run | Export-SyncmerReport "$TestDrive/plotted.html" -DotPlot } | Should -Throw -ErrorId 'SummaryChanged*'
    }

    It 'lists the runs behind several summaries' {
        $run = Invoke-ReadMap -Index $ExampleReference -Path $ExampleReads -OutFile "$TestDrive/run.paf"
        $run, $run | Export-SyncmerReport "$TestDrive/runs.html"
        [string] $page = Get-Content "$TestDrive/runs.html" -Raw
        [regex]::Count($page, '<td>run.paf</td>') | Should -Be 2
        $page | Should -Match "<dt>Reads</dt><dd>$((2 * $run.ReadCount).ToString('N0', [cultureinfo]::InvariantCulture))</dd>"
    }

    It 'reports a file without alignments' {
        New-Item "$TestDrive/empty.paf"
        Get-Content (Export-SyncmerReport "$TestDrive/empty.paf" "$TestDrive/empty.html" -PassThru) -Raw | Should -Match '<dt>Reads</dt><dd>0</dd>'
    }

    It 'writes nothing when it refuses, and spares its inputs' {
        [string] $paf = "$TestDrive/kept.paf"
        Set-Content $paf ('r 10 0 10 + t 10 0 10 10 10 60' -replace ' ', "`t")
        { 42 | Export-SyncmerReport "$TestDrive/none.html" } | Should -Throw '*cannot show a System.Int32*'
        { @() | Export-SyncmerReport "$TestDrive/none.html" } | Should -Throw '*nothing to report*'
        Export-SyncmerReport $paf "$TestDrive/none.html" -WhatIf
        Get-ChildItem "$TestDrive/*none*" -Force | Should -BeNullOrEmpty
        { Export-SyncmerReport $paf } | Should -Throw '*-OutFile*'
        { Export-SyncmerReport $paf $paf } | Should -Throw '*also the input*'
        { Import-Alignment $paf | Export-SyncmerReport -OutFile $paf } | Should -Throw '*also the input*'
        { Measure-ReadMap $paf | Export-SyncmerReport -OutFile $paf -NoClobber } | Should -Throw '*already exists*'
        Get-Content $paf | Should -HaveCount 1
    }
}
