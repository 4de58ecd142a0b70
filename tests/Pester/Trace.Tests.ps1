BeforeAll {
    . $PSScriptRoot/Common.ps1
    $Index = New-SyncmerIndex "$Root/examples/data/ecoli-slice.fa.gz" -Preset map-pb
    $Reads = "$Root/examples/data/pacbio-reads.fq.gz"
    $Record = Invoke-ReadMap $Index $Reads | Where-Object Kind -EQ Primary | Select-Object -First 1
}

AfterAll {
    $Index.Dispose()
}

Describe 'Trace-ReadMap' {
    It 'follows a named read to the place that Invoke-ReadMap gives' {
        $entries = Trace-ReadMap $Index $Reads -ReadName $Record.ReadName

        $entries.ReadName | Sort-Object -Unique | Should -Be $Record.ReadName
        $entries[0].Step | Should -Be Seed
        $verdict = $entries | Where-Object Reason -Like 'Primary*'
        "$($verdict.TargetName) $($verdict.TargetStart) $($verdict.Score)" |
            Should -Be "$($Record.TargetName) $($Record.TargetStart) $($Record.Score)"
    }

    It 'takes the options of the mapper, and none of those for files of records' {
        $Record | Trace-ReadMap $Index -NoAlign | Where-Object Step -EQ Align | Should -BeNullOrEmpty
        $Record | Trace-ReadMap $Index | Where-Object Step -EQ Align | Should -Not -BeNullOrEmpty
        (Get-Command Trace-ReadMap).Parameters.Keys | Should -Not -Contain Sort
    }

    It 'says which name no read has' {
        { Trace-ReadMap $Index $Reads -ReadName 'r[1' } | Should -Throw "No read is named 'r``[1'."
    }

    It 'draws a page on which names stay text' {
        $read = Import-Sequence $Reads | Where-Object Name -EQ $Record.ReadName
        [Syncmers.SequenceRecord]::new('<b>&', $read.Sequence) | Trace-ReadMap $Index -OutFile $TestDrive/one.html

        $page = Get-Content -LiteralPath $TestDrive/one.html -Raw
        $page | Should -Match '&lt;b&gt;&amp;'
        foreach ($style in 'broad c0', 'fine c1', 'ink') {
            $page | Should -Match "<path class=`"line $style`" d=`"M\d"
        }
    }

    It 'writes no page for too many reads' {
        { Trace-ReadMap $Index $Reads -OutFile $TestDrive/all.html } | Should -Throw '*at most 20 reads*'
        "$TestDrive/all.html" | Should -Not -Exist
    }
}
