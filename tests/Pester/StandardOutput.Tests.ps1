BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs commands in a PowerShell of their own, within a line of sh in which "$@" stands for it.
    function Invoke-Shell([string] $Line, [string] $Commands) {
        sh -c $Line sh dotnet "$PSHOME/pwsh.dll" -NoProfile -Command "Import-Module '$($Root -replace "'", "''")/Syncmers.psd1'; $Commands"
    }

    Push-Location $TestDrive
    Copy-Item "$PSScriptRoot/data/vendors/*" .
    $Paf = Invoke-ReadMap ref.fa dorado.fq | ConvertTo-Paf
}

AfterAll { Pop-Location }

Describe 'Standard output' -Skip:$IsWindows {
    It 'gets the records alone, and is the console again afterwards, in <_>' -ForEach '"$@" 2>said | cat >>out', '"$@" </dev/null 2>said >>out', '{ echo first; "$@"; } 2>said >out' {
        Set-Content out first
        Invoke-Shell $_ @'
Invoke-ReadMap ref.fa dorado.fq -OutFile - -Format Paf -Verbose
Invoke-ReadMap ref.fa dorado.fq -OutFile /dev/stdout -Format Paf
Invoke-ReadMap ref.fa dorado.fq -Verbose | ForEach-Object { Write-Warning careful; $_ } | Export-Alignment - -Format Paf -PassThru
Import-Sequence dorado.fq | Export-Sequence - -PassThru
try { Export-Alignment - -ThreadCount 0 } catch { }
'last'
'@
        Get-Content out | Should -BeExactly (@('first') + $Paf * 3 + (Get-Content dorado.fq) + 'last')
        Get-Content said -Raw | Should -Match '(?s)Mapping with.*Mapping with.*careful'
        './-' | Should -Not -Exist
    }

    It 'takes a sorted BAM' {
        Assert-Tool samtools
        Invoke-Shell '"$@" | samtools view -c - 2>&1' 'Invoke-ReadMap ref.fa dorado.fq -OutFile - -Format Bam -Sort' | Should -Be @(Invoke-ReadMap ref.fa dorado.fq).Count
    }

    It 'takes an index' {
        $null = New-SyncmerIndex ref.fa -OutFile ref.syx
        Invoke-Shell '"$@" >out' 'New-SyncmerIndex ref.fa -OutFile -'
        (Get-FileHash out).Hash | Should -Be (Get-FileHash ref.syx).Hash
    }

    It 'ends an endless run when its reader has gone' {
        Assert-Tool timeout
        Invoke-Shell 'timeout 100 "$@" 2>said | head -n 1' '& { while ($true) { "dorado.fq" } } | Invoke-ReadMap ref.fa -OutFile -' | Should -BeLike '@HD*'
        Get-Content said -Raw | Should -Match 'Broken pipe'
    }

    It 'is refused if it is an input' {
        Copy-Item dorado.fq own.fq
        Invoke-Shell '"$@" <own.fq >>own.fq 2>said' 'Invoke-ReadMap ref.fa - -OutFile -'
        Get-Content said -Raw | Should -Match 'also the input'
        (Get-FileHash own.fq).Hash | Should -Be (Get-FileHash dorado.fq).Hash
    }
}
