namespace Syncmers;

public enum DifferenceKind
{
    Substitution,
    Insertion,
    Deletion,
    Intron,
}

/// <summary>One place where a read differs from the reference. Coordinates are 0-based and half-open, and bases are on the reference's strand.</summary>
public sealed class AlignmentDifference
{
    internal AlignmentDifference(string readName, string targetName, string strand)
    {
        ReadName = readName;
        TargetName = targetName;
        Strand = strand;
    }

    public string ReadName { get; }

    public string TargetName { get; }

    public int TargetStart { get; internal init; }

    /// <summary>For an insertion, the same as <see cref="TargetStart"/>.</summary>
    public int TargetEnd => TargetStart + (Kind == DifferenceKind.Insertion ? 0 : Length);

    /// <summary>Counts along the read as it was sequenced.</summary>
    public int ReadStart { get; internal init; }

    public DifferenceKind Kind { get; internal init; }

    /// <summary>A substitution is always one base.</summary>
    public int Length { get; internal init; }

    /// <summary>For an intron, its ends, such as <c>GT..AG</c>. Null if the bases are not known.</summary>
    public string? TargetBases { get; internal init; }

    /// <summary>Null if the bases are not known.</summary>
    public string? ReadBases { get; internal init; }

    /// <summary>The alignment's strand.</summary>
    public string Strand { get; }

    public override string ToString() => FormattableString.Invariant($"{ReadName} {TargetName}:{TargetStart}-{TargetEnd} {Kind} of {Length}");
}
