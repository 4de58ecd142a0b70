BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $Root/build/Module.ps1
    . $Root/build/Tests.ps1
}

Describe 'Replacing a folder' {
    BeforeEach {
        $Parent = "$TestDrive/$(New-Guid)"
        $null = New-Item -Force "$Parent/built/new.dll", "$Parent/lib/a.dll", "$Parent/lib/loaded.dll"

        function Get-Tree { (Get-ChildItem $Parent -Recurse -Force -Name | Sort-Object) -replace '\\', '/' -notlike 'built*' }
    }

    It 'leaves nothing of the old one' {
        Copy-Folder "$Parent/built" "$Parent/lib"
        Get-Tree | Should -Be 'lib', 'lib/new.dll'
    }

    It 'leaves the old one whole if the system refuses move number <_>' -ForEach 1, 2 {
        [hashtable] $moves = @{ Left = $_ }
        Mock Move-Folder { if (--$moves.Left -eq 0) { throw 'Access is denied.' } else { [IO.Directory]::Move($Source, $Destination) } }
        { Copy-Folder "$Parent/built" "$Parent/lib" } | Should -Throw '*left as it was*close it*Access is denied.'
        Get-Tree | Should -Be 'lib', 'lib/a.dll', 'lib/loaded.dll'
    }
}

Describe 'A build for another platform' {
    It 'is named as the cause when the module is imported' {
        $copy = (New-Item -ItemType Directory "$TestDrive/foreign").FullName
        Copy-Item -LiteralPath "$Root/Syncmers.psd1", "$Root/lib" $copy -Recurse

        # The header names the platform in one number. This is that of x64 under FreeBSD.
        [byte[]] $image = [IO.File]::ReadAllBytes("$copy/lib/Syncmers.Module.dll")
        [BitConverter]::GetBytes([uint16] (0x8664 -bxor 0xADC4)).CopyTo($image, [BitConverter]::ToInt32($image, 0x3C) + 4)
        [IO.File]::WriteAllBytes("$copy/lib/Syncmers.Module.dll", $image)
        $shell, $arguments = Get-ShellCommand
        & $shell @arguments -WorkingDirectory $copy -Command 'try { Import-Module ./Syncmers.psd1 -ErrorAction Stop } catch { $_.Exception.Message }' |
            Should -BeLike '*built for another operating system or processor*-Portable*'
    }

    It 'is named as the cause by the command' -Skip:$IsWindows {
        $copy = (New-Item -ItemType Directory "$TestDrive/for Windows/lib").Parent.FullName
        Copy-Item -LiteralPath "$Root/scripts" $copy -Recurse
        Set-Content "$copy/lib/syncmers.dll" ''
        Set-Content "$copy/lib/platform.txt" 'win-x64'
        "$(sh "$copy/scripts/syncmers" --version 2>&1)" | Should -BeLike 'syncmers: *another platform, win-x64*-Portable.'
        $LASTEXITCODE | Should -Be 1
    }
}

Describe 'A test suite' {
    It 'is stopped when it hangs, and not otherwise' {
        Invoke-Watched ((Get-ShellCommand) + ('-Command', 'Start-Sleep 600')) ([timespan]::Zero) | Should -BeFalse
        Invoke-Watched 'dotnet', '--list-runtimes' $HangLimit 6>$null | Should -BeTrue
    }

    It 'has its missed lines listed from a coverage report' {
        Set-Content TestDrive:/coverage.info "SF:$Root/a.cs", 'DA:1,1', 'DA:2,0', 'DA:30,0', 'BRDA:4,0,0,0', end_of_record, "SF:$Root/b.cs", 'DA:1,1'
        Get-MissedLine TestDrive:/coverage.info | Should -Be 'a.cs: 2 30'
    }
}
