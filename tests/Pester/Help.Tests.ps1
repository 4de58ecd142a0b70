BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $Cmdlets = (Import-PowerShellDataFile -LiteralPath "$Root/Syncmers.psd1").CmdletsToExport
    $Pages = @('README.md', 'docs/cookbook.md', 'docs/from-minimap2.md', 'docs/rna.md', 'docs/reference/about_Syncmers.md')
}

BeforeAll {
    . $PSScriptRoot/Common.ps1

    function Get-Code([string] $Page) {
        [regex]::Matches([IO.File]::ReadAllText("$Root/$Page"), '(?ms)^```powershell\n(.+?)\n```') | ForEach-Object { $_.Groups[1].Value }
    }

    # Runs the blocks as a reader would: one after another, in an empty folder, with the module installed.
    function Test-Code([string[]] $Blocks) {
        $Blocks | Should -Not -BeNullOrEmpty
        $folder = New-Item -ItemType Directory "$TestDrive/$(New-Guid)"
        $shell = [powershell]::Create()
        try {
            $null = $shell.AddScript('$ErrorActionPreference = "Stop"; Set-Location -LiteralPath $args[0]; Import-Module Syncmers').AddArgument($folder.FullName).Invoke()
            foreach ($block in $Blocks) {
                $shell.Commands.Clear()
                $before = @(Get-ChildItem -LiteralPath $folder).Count
                $text = $shell.AddScript($block).AddCommand('Out-String').Invoke()
                $shell.Streams.Error | Should -BeNullOrEmpty -Because $block
                $shell.Streams.Warning | Should -BeNullOrEmpty -Because $block
                "$text".Trim().Length -gt 0 -or @(Get-ChildItem -LiteralPath $folder).Count -gt $before | Should -BeTrue -Because "$block should show or write something"
            }
        }
        finally {
            $shell.Dispose()
        }
    }

    # A stand-in on the module path, so that the name Syncmers finds this checkout.
    $ModulePath = $env:PSModulePath
    $installed = New-Item -ItemType Directory "$TestDrive/modules/Syncmers"
    foreach ($name in 'Syncmers.psd1', 'examples') {
        Copy-Item -LiteralPath "$Root/$name" $installed -Recurse
    }

    $manifest = "$installed/Syncmers.psd1"
    (Get-Content -LiteralPath $manifest -Raw).Replace("'lib/", "'$($Root.Replace("'", "''"))/lib/") | Set-Content -LiteralPath $manifest
    $env:PSModulePath = "$($installed.Parent)$([IO.Path]::PathSeparator)$ModulePath"
}

AfterAll {
    $env:PSModulePath = $ModulePath
}

Describe 'The help of <_>' -ForEach $Cmdlets {
    BeforeAll {
        $Name = $_
        $Help = Get-Help $Name -Full
    }

    It 'has a synopsis, a description and an output' {
        $Help.Synopsis | Should -BeExactly (Get-Content -LiteralPath "$Root/docs/reference/$Name.md")[2]
        $Help.description.Text | Should -Not -BeNullOrEmpty
        $Help.returnValues.returnValue.description.Text | Should -Not -BeNullOrEmpty
    }

    It 'describes every parameter, and no other' {
        $parameters = (Get-Command $Name).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object
        $Help.parameters.parameter | Where-Object { $_.description.Text } | ForEach-Object name | Sort-Object | Should -Be $parameters
        $rows = Select-String -LiteralPath "$Root/docs/reference/$Name.md" -Pattern '^\| `-(\w+)`' | ForEach-Object { $_.Matches[0].Groups[1].Value }
        $rows | Should -BeIn $parameters
    }

    It 'has examples that run' {
        $Help.examples.example.code | Should -Be (Get-Code "docs/reference/$Name.md")
        $Help.examples.example.code | Should -Match $Name
        Test-Code $Help.examples.example.code
    }
}

Describe 'The manual' {
    It 'has examples that run in <_>' -ForEach $Pages {
        Test-Code (@(Get-Code $_) -notmatch '(?m)^racon ')
    }

    It 'has a recipe that assembles and polishes a genome' {
        Assert-Tool miniasm racon
        Test-Code (@(Get-Code docs/cookbook.md) -match '(?m)^racon ')
        $draft, $polished = foreach ($name in 'draft.fa', 'polished.fa') {
            [IO.FileInfo] $contig = Get-ChildItem $TestDrive -Recurse -Filter $name
            Invoke-ReadMap /usr/share/doc/racon/examples/data/sample_reference.fasta.gz $contig -OutFile "$contig.paf"
        }

        $polished.ReadCount | Should -Be 1
        $polished.AlignedBaseCount | Should -BeIn (46000..49000)
        $draft.Identity | Should -BeLessThan 0.9
        $polished.Identity | Should -BeGreaterThan 0.96
    }

    It 'lists every cmdlet in about_Syncmers and in the reference' {
        $topic = Get-Help about_Syncmers | Out-String
        $contents = Get-Content -LiteralPath "$Root/docs/reference/README.md" -Raw
        foreach ($name in (Get-Command -Module Syncmers).Name) {
            $topic | Should -Match "$name\b"
            $contents | Should -Match "\($name\.md\)"
        }
    }

    It 'gives only parameters that exist for the options of minimap2' {
        $known = (Get-Command Invoke-ReadMap, New-SyncmerIndex, Find-ReadOverlap).Parameters.Keys
        $rows = (Get-Content -LiteralPath "$Root/docs/from-minimap2.md" -Raw) -replace '(?s)^.*## Options|## Without.*' -split '\n' -match '^\| '
        $named = [regex]::Matches($rows.ForEach({ ($_ -split ' \| (?<!\\\| )')[1] }), '(?<=[` ]-)[A-Z]\w+').Value
        $named.Count | Should -BeGreaterThan 15
        $named | Should -BeIn $known
    }
}
