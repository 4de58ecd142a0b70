BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$Root/build/Command.ps1"
    Push-Location $TestDrive
    $Expected = Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-pb | ConvertTo-Paf
    $Version = "$((Get-Module Syncmers).Version)"
}

AfterAll { Pop-Location }

Describe 'The command, outside the checkout' {
    It 'installs as a .NET tool' {
        $null = Save-ToolPackage "$TestDrive/packages" $true
        dotnet tool install Syncmers.Cli --tool-path "$TestDrive/tools" --source "$TestDrive/packages" | Out-Null
        $LASTEXITCODE | Should -Be 0
        & "$TestDrive/tools/syncmers" -cx map-pb $ExampleReference $ExampleReads | Should -Be $Expected
        & "$TestDrive/tools/syncmers" --version | Should -Be $Version
    }

    It 'runs as one file, without .NET, and can go by the name minimap2' {
        $null = Save-SingleFile "$TestDrive/alone" $true
        [IO.FileInfo] $program = Get-ChildItem alone
        [string] $link = "$TestDrive/minimap2$($program.Extension)"
        $null = New-Item -ItemType ($IsWindows ? 'HardLink' : 'SymbolicLink') $link -Target $program.FullName
        [string[]] $bare = $IsWindows ? @($link) : @('env', '-i', "DOTNET_ROOT=$TestDrive", $link)
        [string] $start, [string[]] $words = $bare
        & $start @words -cx map-pb $ExampleReference $ExampleReads | Should -Be $Expected
        & $start @words --version | Should -Be "2.30-r1287+Syncmers.$Version"
    }
}
