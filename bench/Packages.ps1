# Real genomes and reads, from Debian's example packages. The packages are unpacked, never installed.

function Expand-PackagedFile([string] $File, [string] $Destination, [string] $Scratch) {
    [string] $package, [string] $member = switch ($File) {
        'chrx.fa' { 'smalt-examples', 'smalt/test/data/hs37chrXtrunc.fa.gz' }
        'pf.fa' { 'smalt-examples', 'smalt/test/data/genome_1.fa.gz' }
        'ecoli.fa' { 'ragout-examples', 'ragout/examples/E.Coli/references/MG1655-K12.fasta.gz' }
        'kleb.fa' { 'kleborate-examples', 'kleborate/examples/data/Klebs_HS11286.fna.xz' }
        'kleb-ont.fq' { 'python3-nanoget-examples', 'python3-nanoget/examples/nanotest/reads.fastq.gz' }
        { $_ -in 'ecoli-clr.fq', 'ecoli-clr-4k.fq' } { 'wtdbg2-examples', 'wtdbg2-examples/selfSampleData.tar.gz' }
        default { throw "The data folder lacks '$File', which is not one of the files that the benchmark can make." }
    }

    Invoke-Tool apt-get 'download', $package $Scratch
    Invoke-Tool dpkg-deb '--extract', @([IO.Directory]::GetFiles($Scratch, '*.deb'))[0], '.' $Scratch
    [string] $archive = "$Scratch/usr/share/doc/$member"
    if ($member -notlike '*.tar.gz') {
        Invoke-Tool ($member -like '*.xz' ? 'xz' : 'gzip') '--decompress', $archive $Scratch
        [IO.File]::Move(($archive -replace '\.[gx]z$'), $Destination)
        return
    }

    [string] $reads = 'selfSampleData/pacbio_filtered.fastq'
    Invoke-Tool tar '-xzf', $archive, $reads $Scratch
    if ($File -eq 'ecoli-clr-4k.fq') {
        Get-Content -LiteralPath "$Scratch/$reads" -TotalCount (4 * 4000) | Set-Content -LiteralPath $Destination
    }
    else {
        [IO.File]::Move("$Scratch/$reads", $Destination)
    }
}
