BeforeAll {
    . $PSScriptRoot/Common.ps1
}

Describe 'The released cmdlets' {
    It 'keep their parameters, types, aliases and positions' {
        [string[]] $today = & "$Root/build/Get-CmdletSurface.ps1"
        [string[]] $released = Get-Content -LiteralPath "$PSScriptRoot/data/released-cmdlets.txt"
        $released.Count | Should -BeGreaterThan 500
        $released | Where-Object { $_ -cnotin $today } | Should -BeNullOrEmpty -Because 'released scripts rely on each of these lines'
    }
}
