using System.Text;

namespace Syncmers;

/// <summary>A named DNA sequence: a read or a contig.</summary>
public sealed class SequenceRecord
{
    /// <summary>Wraps bytes that are already valid, without copying them.</summary>
    internal SequenceRecord(string name, string? comment, ReadOnlyMemory<byte> bases, ReadOnlyMemory<byte> qualities)
    {
        Name = name;
        Comment = comment;
        Bases = bases;
        Qualities = qualities;
    }

    public string Name { get; }

    public string? Comment { get; }

    public string Sequence => Encoding.ASCII.GetString(Bases.Span);

    /// <summary>Phred+33 text, or null if the record has no qualities.</summary>
    public string? Quality => Qualities.IsEmpty ? null : Encoding.ASCII.GetString(Qualities.Span);

    public int Length => Bases.Length;

    /// <summary>Upper-case IUPAC letters, with T for U.</summary>
    internal ReadOnlyMemory<byte> Bases { get; }

    /// <summary>Phred+33, as long as <see cref="Bases"/>, or empty.</summary>
    internal ReadOnlyMemory<byte> Qualities { get; }

    /// <summary>SAM tags that travel with the read, in BAM's binary encoding.</summary>
    internal ReadOnlyMemory<byte> Tags { get; init; }

    /// <summary>The @RG and @PG lines of the file that the read came from; one list is shared by its reads.</summary>
    internal IReadOnlyList<string> HeaderLines { get; init; } = [];

    public override string ToString() => Name;

    /// <summary>A copy that owns its bytes, for a record that wraps a pooled buffer.</summary>
    internal SequenceRecord Detach() =>
        new(Name, Comment, Bases.ToArray(), Qualities.ToArray()) { Tags = Tags.ToArray(), HeaderLines = HeaderLines };
}
