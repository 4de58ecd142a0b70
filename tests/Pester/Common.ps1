# Dot-source this in BeforeAll.
$ErrorActionPreference = 'Stop'
$Root = (Resolve-Path "$PSScriptRoot/../..").Path
$ExampleReference = "$Root/examples/data/ecoli-slice.fa.gz"
$ExampleReads = "$Root/examples/data/pacbio-reads.fq.gz"
Import-Module "$Root/Syncmers.psd1"

# The path of a browser of the Chromium family, or nothing.
function Get-Browser {
    [string[]] $places = 'chromium', 'chromium-browser', 'google-chrome',
        '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome', "$env:ProgramFiles/Google/Chrome/Application/chrome.exe"
    Get-Command $places -CommandType Application -ErrorAction Ignore | Select-Object -First 1 -ExpandProperty Source
}

# Call this first in a test that needs outside programs. Without one of them the test is skipped. In CI it fails instead,
# unless the program is not made for this system.
function Assert-Tool([Parameter(ValueFromRemainingArguments)] [string[]] $Name) {
    [string[]] $everywhere = 'git', 'chromium'
    [string[]] $linuxOnly = 'strace', 'time', 'Slurm', 'racon', 'miniasm', 'pbsim', 'featureCounts'
    foreach ($tool in $Name) {
        if (($IsWindows -and $tool -notin $everywhere) -or ($IsMacOS -and $tool -in $linuxOnly)) {
            Set-ItResult -Skipped -Because "it needs $tool, as $($IsWindows ? 'Unix' : 'Linux') has it"
        }

        [bool] $isThere = switch ($tool) {
            'chromium' { [bool] (Get-Browser) }
            'Slurm' { [bool] $env:SYNCMERS_TEST_SLURM }
            default { [bool] (Get-Command $tool -CommandType Application -ErrorAction Ignore) }
        }
        if (-not $isThere) {
            [string] $reason = $tool -eq 'Slurm' ? 'it needs the Slurm that .ci/with-slurm starts' : "it needs $tool, which is not installed"
            if ($env:CI -eq 'true') { throw "The test cannot run: $reason." }
            Write-Warning "A test is skipped: $reason."
            Set-ItResult -Skipped -Because $reason
        }
    }
}
