namespace Syncmers;

public enum AlignmentFormat
{
    Sam,
    Bam,
    Paf,

    /// <summary>BED12, which is written but not read as alignments.</summary>
    Bed,

    /// <summary>CRAM, which is read and written through samtools.</summary>
    Cram,
}
