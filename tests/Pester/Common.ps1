# Dot-source this in BeforeAll.
$ErrorActionPreference = 'Stop'
$Root = (Resolve-Path "$PSScriptRoot/../..").Path
$ExampleReference = "$Root/examples/data/ecoli-slice.fa.gz"
$ExampleReads = "$Root/examples/data/pacbio-reads.fq.gz"
Import-Module "$Root/Syncmers.psd1"

# Call this first in a test that needs outside programs. Without one of them the test is skipped, or fails in CI.
function Assert-Tool([Parameter(ValueFromRemainingArguments)] [string[]] $Name) {
    foreach ($tool in $Name) {
        [bool] $isThere = switch ($tool) {
            'chromium' { [bool] (Get-Command chromium, chromium-browser, google-chrome -CommandType Application -ErrorAction Ignore) }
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
