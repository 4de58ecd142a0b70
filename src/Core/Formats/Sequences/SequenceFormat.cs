namespace Syncmers;

public enum SequenceFormat
{
    Fasta,
    Fastq,

    /// <summary>Unaligned BAM, which keeps each read's tags and read group.</summary>
    Bam,
}
