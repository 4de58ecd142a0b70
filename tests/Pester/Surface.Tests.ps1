BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $Root/build/Release.ps1
}

Describe 'The released cmdlets' {
    It 'keep their parameters, types, aliases and positions' {
        [string[]] $today = & "$Root/build/Get-CmdletSurface.ps1"
        [string[]] $released = Get-Content -LiteralPath "$PSScriptRoot/data/released-cmdlets.txt"
        $released.Count | Should -BeGreaterThan 500
        $released | Where-Object { $_ -cnotin $today } | Should -BeNullOrEmpty -Because 'released scripts rely on each of these lines'
    }
}

Describe 'The version' {
    BeforeAll {
        $Current = Get-ReleaseState $Root
        $Released = Get-Content -LiteralPath "$PSScriptRoot/data/last-release.json" -Raw | ConvertFrom-Json -AsHashtable
    }

    It 'is higher than that of the last release, if the public surface or the baseline has changed' {
        Get-UnversionedChange $Released $Current | Should -BeNullOrEmpty -Because 'ModuleVersion in Syncmers.psd1 must be raised'
    }

    It 'is missed when only the <_> fingerprint differs' -ForEach 'Cmdlets', 'Options', 'Classes', 'Baseline' {
        $Current[$_] | Should -Not -Be (Get-Fingerprint @())
        [hashtable] $earlier = @{} + $Current
        $earlier[$_] = Get-Fingerprint 'another line'
        Get-UnversionedChange $earlier $Current | Should -Be $_
        $earlier.Version = '0.0.1'
        Get-UnversionedChange $earlier $Current | Should -BeNullOrEmpty
    }

    It 'is that of the assemblies, and heads the changelog' {
        [Syncmers.ReadAlignment].Assembly.GetName().Version.ToString(3) | Should -Be $Current.Version
        @((Get-Content -LiteralPath "$Root/CHANGELOG.md") -like '## *')[0] | Should -Be "## $($Current.Version)"
    }
}
