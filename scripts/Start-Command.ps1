# Runs the program lib/syncmers.dll on the .NET that comes with PowerShell, for a machine that has no other.
# The launchers syncmers and syncmers.cmd start this in a process of its own.

if ($PSVersionTable.PSVersion -lt '7.6.0-0') {
    [Console]::Error.WriteLine("syncmers: Syncmers needs .NET 10 or PowerShell 7.6, and this is PowerShell " +
        "$($PSVersionTable.PSVersion). Name a newer one in SYNCMERS_PWSH.")
    exit 1
}

# PowerShell's own $args would have lost the colon of -x:y, and the dollar of $true.
[Collections.Generic.List[string]] $words = [Environment]::GetCommandLineArgs()
$words.RemoveRange(0, $words.IndexOf('-File') + 2)

# The exit is in the same statement, since after Ctrl+C PowerShell would run no other and report success.
[Reflection.Assembly] $program = [Reflection.Assembly]::LoadFrom("$PSScriptRoot/../lib/syncmers.dll")
[Func[string[], int]] $main = [Delegate]::CreateDelegate([Func[string[], int]], $program.EntryPoint)
[Environment]::Exit($main.Invoke($words.ToArray()))
