# Windows keeps the user's modules in a folder that no variable can move, so these tests would replace a real installation.
Describe 'Installing' -Skip:$IsWindows {
    BeforeAll {
        . $PSScriptRoot/Common.ps1
        $PSNativeCommandUseErrorActionPreference = $true
        $Expected = (Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-pb | Measure-ReadMap).AlignedBaseCount
        $Version = (Import-PowerShellDataFile -LiteralPath "$Root/Syncmers.psd1").ModuleVersion

        # A repository of the files as they are now, committed or not.
        $origin = "$TestDrive/origin.git"
        $Clone = "$TestDrive/a clône"
        if (Get-Command git -ErrorAction Ignore) {
            git init --quiet --bare $origin
            git -C $Root --git-dir $origin --work-tree $Root add --all
            git -C $Root --git-dir $origin --work-tree $Root -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message Snapshot
            git clone --quiet "file://$origin" $Clone
        }

        # The only package source: what the module references, without the ahead-of-time compiler.
        $feed = New-Item -ItemType Directory "$TestDrive/feed"
        $assets = Get-Content -LiteralPath "$Root/artifacts/obj/Syncmers.Module/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable
        foreach ($library in $assets.libraries.Values.Where({ $_.type -eq 'package' })) {
            Get-ChildItem -LiteralPath (Join-Path $assets.project.restore.packagesPath $library.path) -Filter *.nupkg | Copy-Item -Destination $feed
        }

        # Runs PowerShell as a user whose home is the given new folder.
        function Invoke-AsUser([string] $User, [string[]] $Arguments) {
            $userHome = (New-Item -ItemType Directory "$TestDrive/$User" -Force).FullName
            $PSNativeCommandUseErrorActionPreference = $false
            Push-Location -LiteralPath $userHome
            try {
                $text = env -u PSModulePath -u XDG_DATA_HOME -u XDG_CONFIG_HOME -u XDG_CACHE_HOME HOME=$userHome NO_COLOR=1 DOTNET_NOLOGO=1 `
                    DOTNET_GENERATE_ASPNET_CERTIFICATE=false DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDDISABLENODEREUSE=1 `
                    NUGET_PACKAGES=$TestDrive/packages RestoreSources=$feed dotnet $PSHOME/pwsh.dll -NoProfile -NonInteractive @Arguments 2>&1 | Out-String
                [pscustomobject] @{ Text = $text; ExitCode = $LASTEXITCODE }
            }
            finally {
                Pop-Location
            }
        }

        function Test-Installation([string] $User) {
            $run = Invoke-AsUser $User '-Command', '
                $ErrorActionPreference = "Stop"
                $help = Get-Help Invoke-ReadMap
                Copy-Item "$((Get-Module Syncmers).ModuleBase)/examples/data/*.gz" .
                @{
                    Folder = (Get-Module Syncmers).ModuleBase
                    Examples = @($help.examples.example.code).Count
                    Topic = "$(Get-Help about_Syncmers)"
                    Aligned = (Invoke-ReadMap ecoli-slice.fa.gz pacbio-reads.fq.gz -Preset map-pb -OutFile out.bam -Sort).AlignedBaseCount
                } | ConvertTo-Json'
            $run.ExitCode | Should -Be 0 -Because $run.Text
            $result = $run.Text | ConvertFrom-Json
            $result.Folder | Should -BeLike "*/$User/.local/share/powershell/Modules/Syncmers/$Version"
            $result.Examples | Should -BeGreaterThan 1
            $result.Topic | Should -Match 'A FIRST RUN'
            $result.Aligned | Should -Be $Expected
            "$($result.Folder)/docs/cookbook.md" | Should -Exist
            Test-Path -LiteralPath "$($result.Folder)/scripts" | Should -Be (Test-Path -LiteralPath "$Root/scripts")
        }
    }

    It 'works from a clone, without the ahead-of-time compiler, and leaves nothing of an earlier copy' {
        Assert-Tool git
        $stale = New-Item -Force "$TestDrive/cloner/.local/share/powershell/Modules/Syncmers/$Version/lib/stale.dll"
        $run = Invoke-AsUser cloner '-File', "$Clone/build.ps1", 'Install'
        $run.ExitCode | Should -Be 0 -Because $run.Text
        $run.Text | Should -Match 'this build is portable'
        $stale.FullName | Should -Not -Exist
        Test-Installation cloner

        # The last line links the launcher. This user's only PowerShell is the pwsh on the PATH.
        $shells = New-Item -ItemType Directory "$TestDrive/shells"
        Set-Content "$shells/pwsh" "#!/bin/sh`nexec dotnet '$PSHOME/pwsh.dll' `"`$@`""
        chmod +x "$shells/pwsh"
        $line = $run.Text.Trim().Split("`n")[-1] + ' && ~/.local/bin/syncmers -cx map-pb "$@"'
        env -u NUGET_PACKAGES -u SYNCMERS_PWSH HOME=$TestDrive/cloner "PATH=${shells}:$env:PATH" sh -c $line sh $ExampleReference $ExampleReads |
            Should -Be (Invoke-ReadMap $ExampleReference $ExampleReads -Preset map-pb | ConvertTo-Paf)
    }

    It 'works from a package in a folder repository' {
        Assert-Tool git
        $run = Invoke-AsUser cloner '-File', "$Clone/build.ps1", 'Package'
        $run.ExitCode | Should -Be 0 -Because $run.Text
        Copy-Item -LiteralPath "$Clone/out/Syncmers.$Version.nupkg" (New-Item -ItemType Directory "$TestDrive/receiver/packages" -Force)
        $run = Invoke-AsUser receiver '-Command', '
            $ErrorActionPreference = "Stop"
            Register-PSResourceRepository -Name Lab -Uri $HOME/packages -Trusted
            Install-PSResource Syncmers -Repository Lab'
        $run.ExitCode | Should -Be 0 -Because $run.Text
        Test-Installation receiver
    }

    It 'tells the user of too old a PowerShell what to do' {
        $future = New-Item -ItemType Directory "$TestDrive/future"
        Copy-Item -LiteralPath "$Root/build.ps1" $future
        (Get-Content -LiteralPath "$Root/Syncmers.psd1") -replace '(PowerShellVersion += )\S+', "`$1'99.1'" | Set-Content "$future/Syncmers.psd1"
        $run = Invoke-AsUser early '-File', "$future/build.ps1", 'Install'
        $run.ExitCode | Should -Be 1
        $run.Text | Should -Match 'needs PowerShell 99\.1 or later.*dotnet pwsh build.ps1 Install'
    }
}
