using Syncmers.Evaluation;
using Syncmers.Records;
using static System.FormattableString;

namespace Syncmers.Views;

/// <summary>What a view needs of a stretch of an alignment. It does not keep the read, which may be far longer.</summary>
/// <param name="ReadPosition">The boundary on the read, as sequenced, at which the columns start.</param>
/// <param name="ReadPlace">Where the whole alignment lies on the read, in words.</param>
/// <param name="TargetPlace">The same on the contig.</param>
internal sealed record ShownAlignment(
    string ReadName, string TargetName, string Strand, AlignmentKind Kind, int MappingQuality, string ReadPlace, string TargetPlace, List<AlignedColumn> Columns, int ReadPosition)
{
    public static ShownAlignment Of(AlignedColumns source, int start, int end)
    {
        source.RequireBases(kind => kind is Cigar.Match or Cigar.Mismatch);
        ReadAlignment alignment = source.Alignment;
        return new ShownAlignment(
            alignment.ReadName,
            alignment.TargetName!,
            alignment.Strand,
            alignment.Kind,
            alignment.MappingQuality,
            Invariant($"{alignment.ReadStart}-{alignment.ReadEnd} of {alignment.ReadLength}"),
            Invariant($"{alignment.TargetStart}-{alignment.TargetEnd} of {alignment.TargetLength}"),
            source.Within(start, end, out int before),
            alignment.IsReverse ? alignment.ReadEnd - before : alignment.ReadStart + before);
    }

    /// <summary>Stands for bases that are not shown one by one.</summary>
    public static string Folded(int count) => Invariant($"[{count}]");
}
