namespace Syncmers.Records;

/// <summary>Sizes above anything real, beyond which input is refused before it can exhaust memory.</summary>
internal static class InputLimits
{
    public const int NameBytes = 4096;

    /// <summary>A title line has room for the modification tags of the longest read.</summary>
    public const int TitleBytes = 64 << 20;

    /// <summary>One record of FASTQ, SAM, BAM or PAF, and a whole SAM or BAM header.</summary>
    public const int RecordBytes = 256 << 20;

    /// <summary>One FASTA record that is held whole, which may be a chromosome.</summary>
    public const int FastaRecordBytes = 1 << 30;

    public static InvalidDataException Exceeded(string what, int limit) =>
        new($"{what} is longer than the limit of {(limit >= 1 << 20 ? $"{limit >> 20} MiB" : $"{limit} bytes")}.");
}
