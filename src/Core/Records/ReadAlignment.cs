using System.Globalization;
using System.Text;
using Syncmers.Records;

namespace Syncmers;

public enum AlignmentKind
{
    Primary,
    Supplementary,
    Secondary,
    Unmapped,
}

public enum UnmappedReason
{
    /// <summary>The read is shorter than one seed, or empty.</summary>
    TooShort,

    /// <summary>None of the read's seeds is in the reference.</summary>
    NoSeedHits,

    /// <summary>Nearly all of the read's seeds are too frequent in the reference to place it.</summary>
    Repetitive,

    /// <summary>Seeds hit the reference, but too few of them line up.</summary>
    NoChain,

    /// <summary>Seeds line up, but the bases between them align too poorly.</summary>
    LowScore,

    /// <summary>The record comes from a file that gives no reason.</summary>
    Unknown,
}

/// <summary>
/// One placement of a read, or the fact that it has none. Coordinates are 0-based and half-open, and
/// those on the read count along the read as it was sequenced, as in PAF.
/// </summary>
public sealed class ReadAlignment
{
    internal ReadAlignment(SequenceRecord read, AlignmentHeader header)
    {
        Read = read;
        Header = header;
        ReadLength = read.Length;
    }

    public string ReadName => Read.Name;

    public int ReadLength { get; internal set; }

    public int ReadStart { get; internal set; }

    public int ReadEnd { get; internal set; }

    /// <summary><c>+</c> or <c>-</c>; <c>*</c> for an unmapped read.</summary>
    public string Strand => TargetId < 0 ? "*" : IsReverse ? "-" : "+";

    public string? TargetName => TargetId < 0 ? null : Header.Contigs[TargetId].Name;

    public int TargetLength => TargetId < 0 ? 0 : Header.Contigs[TargetId].Length;

    public int TargetStart { get; internal set; }

    public int TargetEnd { get; internal set; }

    public int MappingQuality { get; internal set; }

    public AlignmentKind Kind { get; internal set; } = AlignmentKind.Unmapped;

    /// <summary>Matching bases as a share of the alignment's columns; for a chain, estimated from its seeds.</summary>
    public double Identity { get; internal set; }

    public double ReadCoverage => ReadLength == 0 ? 0 : (double)(ReadEnd - ReadStart) / ReadLength;

    /// <summary>
    /// The share of the read that lies in its primary and supplementary alignments together; 0 for an unmapped read.
    /// NaN for a secondary record or a line of PAF, which do not name the read's other alignments.
    /// </summary>
    public double AlignedFraction => ReadParts.AlignedFraction(this);

    /// <summary>The alignment score; for a chain, the chaining score.</summary>
    public int Score { get; internal set; }

    /// <summary>SAM's NM, or null without a base-level alignment.</summary>
    public int? EditDistance { get; internal set; }

    /// <summary>The operations along the reference, without clips, or null without a base-level alignment.</summary>
    public string? Cigar
    {
        get
        {
            var text = new StringBuilder();
            foreach (uint operation in Operations.Span)
            {
                char letter = (char)Records.Cigar.Letters[(int)Records.Cigar.Kind(operation)];
                text.Append(CultureInfo.InvariantCulture, $"{Records.Cigar.Length(operation)}{letter}");
            }

            return text.Length == 0 ? null : text.ToString();
        }
    }

    public UnmappedReason? UnmappedReason { get; internal set; }

    /// <summary>Like <see cref="Identity"/>, but a gap of any length counts as one difference.</summary>
    public double GapCompressedIdentity => TargetId < 0 || double.IsNaN(Identity) ? Identity : Math.Round(1.0 - Divergence, 7);

    /// <summary>The SAM flag.</summary>
    public int Flag => Imported?.Flag ?? (TargetId >= 0 && IsReverse ? 16 : 0) | Kind switch
    {
        AlignmentKind.Unmapped => 4,
        AlignmentKind.Secondary => 256,
        AlignmentKind.Supplementary => 2048,
        _ => 0,
    };

    /// <summary>
    /// The ts tag, which is relative to the read: <c>+</c> if the read runs as its transcript does, <c>-</c> if it is the
    /// reverse complement, and null if that is unknown.
    /// </summary>
    public string? TranscriptStrand => TranscriptSense == 0 ? null : TranscriptSense == '+' ? "+" : "-";

    /// <summary>SAM's name for <see cref="MappingQuality"/>.</summary>
    public int MAPQ => MappingQuality;

    internal SequenceRecord Read { get; }

    internal AlignmentHeader Header { get; }

    /// <summary>The position in the header's contigs, or -1.</summary>
    internal int TargetId { get; set; } = -1;

    internal bool IsReverse { get; set; }

    /// <summary>The read bases left out before and after the alignment, in the reference's direction.</summary>
    internal (int Before, int After) Clips => IsReverse ? (ReadLength - ReadEnd, ReadStart) : (ReadStart, ReadLength - ReadEnd);

    /// <summary>The CIGAR without clips; see <see cref="Records.Cigar"/>.</summary>
    internal ReadOnlyMemory<uint> Operations { get; set; }

    /// <summary>PAF's column 10: matching bases, or for a chain the bases that its seeds cover.</summary>
    internal int MatchCount { get; set; }

    /// <summary>PAF's column 11: the alignment's columns.</summary>
    internal int BlockLength { get; set; }

    /// <summary>The de tag: differences per column, with each gap counted once. For a chain, an estimate (dv).</summary>
    internal float Divergence { get; set; }

    /// <summary>How the mapper came by the record, or null if it comes from a file.</summary>
    internal MappingEvidence? Evidence { get; set; }

    /// <summary>The ts tag: <c>+</c> if the read has its transcript's sense, <c>-</c> if it is the reverse complement, 0 if unknown.</summary>
    internal byte TranscriptSense { get; set; }

    /// <summary>The MD tag's text, or empty.</summary>
    internal ReadOnlyMemory<byte> MismatchText { get; set; }

    /// <summary>The cs tag's text, or empty.</summary>
    internal ReadOnlyMemory<byte> DifferenceText { get; set; }

    /// <summary>The read's primary and supplementary alignments, the primary first, if it has several; else empty.</summary>
    internal IReadOnlyList<ReadAlignment> Parts { get; set; } = [];

    /// <summary>The record as its file held it, or null if it comes from the mapper.</summary>
    internal ImportedRecord? Imported { get; set; }

    /// <summary>False if the record's file gives no score.</summary>
    internal bool HasScore => Imported is null || Score != 0;

    /// <summary>The read as it was sequenced, whichever strand it maps to.</summary>
    /// <exception cref="SyncmersException">The record comes from a file that does not hold the read there.</exception>
    public SequenceRecord GetRead()
    {
        // What a hard clip took from a primary record is nowhere in its file, so the rest is the read.
        bool isWhole = Read.Length == ReadLength || (Kind == AlignmentKind.Primary && Read.Length > 0);
        string? lack = Imported switch
        {
            { IsPaf: true } => "PAF holds no bases. Use SAM or BAM.",
            { LeansOnReference: true } => "its sequence uses '=' for the reference's bases.",
            _ when isWhole => null,
            null => "an overlap holds no bases. Pick the read from its file by name.",
            _ when Kind == AlignmentKind.Primary => "its primary record does not store the bases.",
            _ => $"this {Kind.ToString().ToLowerInvariant()} record holds {Read.Length} of its {ReadLength} bases. Use the read's primary record.",
        };
        return lack is null ? Read : throw new SyncmersException("NoReadBases", $"Cannot recover read '{ReadName}' from '{Read.SourcePath}': {lack}", Read.SourcePath);
    }

    /// <summary>The value of a SAM tag such as <c>NM</c> or <c>RG</c>, or null if the record lacks it. Case matters.</summary>
    public object? GetTag(string name) => name is [char first, char second] && char.IsAsciiLetter(first) && char.IsAsciiLetterOrDigit(second)
        ? AlignmentTags.Find(this, [(byte)first, (byte)second])
        : throw new ArgumentException($"'{name}' is not the name of a tag, which is two characters such as NM or s1.", nameof(name));

    public override string ToString() => TargetId < 0
        ? $"{ReadName} unmapped"
        : string.Create(CultureInfo.InvariantCulture, $"{ReadName} {TargetName}:{TargetStart}-{TargetEnd}({Strand})");
}
