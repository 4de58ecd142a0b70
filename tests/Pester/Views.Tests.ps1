BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $Views = ([xml] (Get-Content -LiteralPath "$Root/lib/Syncmers.Format.ps1xml" -Raw)).Configuration.ViewDefinitions.View.Where{ -not $_.SelectSingleNode('CustomControl') }.ForEach{
        @{
            Name     = $_.Name
            Type     = $_.ViewSelectedBy.TypeName
            IsTable  = [bool] $_.SelectSingleNode('TableControl')
            Headings = $_.SelectNodes('.//TableColumnHeader/Label | .//ListItem/Label | .//ListItem[not(Label)]/PropertyName').InnerText
        }
    }
}

BeforeAll {
    . $PSScriptRoot/Common.ps1
    $index = New-SyncmerIndex $ExampleReference
    $read = New-SimulatedRead -Index $index -Count 1
    $alignments = @($read, [Syncmers.SequenceRecord]::new('x' * 200, 'ACGT') | Invoke-ReadMap -Index $index)
    $summary = $alignments | Measure-ReadMap
    Set-Content "$TestDrive/piece.fa" '>piece', $read.Sequence
    $compared = @{ ReferencePath = "$TestDrive/piece.fa"; DifferencePath = "$TestDrive/piece.fa"; Scheme = 'closed k=15 s=5' }
    $spliced = "$Root/examples/data/spliced"
    $Objects = @($read, $index, $index.GetContigs()[0], $index.Scheme, $summary) + $alignments + $summary.GetMappingQualityCounts() + @(
        Get-Syncmer -Sequence $read.Sequence -Scheme 'closed k=41 s=11' | Select-Object -First 1
        Measure-SyncmerScheme -Scheme 'syncmer k=15 s=5 at=3,9 downsample=2.5' -MutationRate 0.1
        Compare-Genome @compared
        Compare-Genome @compared -Segment | Select-Object -First 1
        Find-ReadOverlap "$TestDrive/piece.fa" -OutFile "$TestDrive/piece.paf"
        $alignments | Get-AlignmentCoverage
        $alignments | Get-AlignmentPileup | Select-Object -First 1
        Invoke-ReadMap "$spliced-genome.fa.gz" "$spliced-reads.fq.gz" -Preset splice | Get-GeneCount -Annotation "$spliced-genes.gtf.gz"
        Measure-Sequence "$TestDrive/piece.fa"
        $read | Trace-ReadMap $index | Select-Object -Last 1
        $alignments | Get-AlignmentDifference | Select-Object -First 1
    )
}

AfterAll { $index.Dispose() }

Describe 'The view <Name>' -ForEach $Views {
    BeforeAll { $shown = @($Objects.Where{ $_.GetType().FullName -eq $Type }) }

    It 'has only headings that are properties' {
        $Headings | Should -Not -BeNullOrEmpty
        $Headings | Should -BeIn $shown[0].PSObject.Properties.Name
    }

    It 'is short, and loses nothing in a window of 80 columns' {
        $formatted = $IsTable ? ($shown | Format-Table -View $Name) : ($shown | Format-List -View $Name)
        [string] $wide = $formatted | Out-String -Width 1000
        ($wide -replace '\s').Length | Should -BeIn (30..1000)
        ($formatted | Out-String -Width 80) -replace '\s' | Should -BeExactly ($wide -replace '\s')
    }
}

Describe 'Default views' {
    It 'exist for every kind of output' {
        $types = (Get-Command -Module Syncmers).OutputType.Type.FullName -like 'Syncmers.*' | Sort-Object -Unique
        $types.Count | Should -BeGreaterThan 10
        $types.Where{ -not (Get-FormatData $_) } | Should -BeNullOrEmpty
    }

    It 'keep both ends of a long name, the identity and the reason for no place' {
        [string] $table = $alignments | Out-String -Width 80
        $table | Should -Match "(?m)^$([regex]::Escape($read.Name.Substring(0, 6)))….*$([regex]::Escape($read.Name[-12..-1] -join '')) .* 60 +0\.9\d{3}\r?$"
        $table | Should -Match 'TooShort'
        $summary | Out-String | Should -Match 'GapCompressedIdentity +: 0\.9'
    }

    It 'let MAPQ filter' {
        @($alignments | Where-Object MAPQ -GE 30).ReadName | Should -Be $read.Name
        ($summary.GetMappingQualityCounts() | Where-Object MAPQ -GE 30).ReadCount | Should -Be 1
    }

    It 'cut long reads short, also among other objects' {
        ($index, $read, $alignments[0] | Out-String).Length | Should -BeLessThan 1500
    }
}
