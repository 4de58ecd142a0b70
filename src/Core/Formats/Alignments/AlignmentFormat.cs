namespace Syncmers;

public enum AlignmentFormat
{
    Sam,
    Bam,
    Paf,
}
