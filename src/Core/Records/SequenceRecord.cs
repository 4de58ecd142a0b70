using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers;

/// <summary>A named DNA sequence: a read or a contig.</summary>
public sealed class SequenceRecord
{
    private bool ownsBytes;

    /// <summary>Checks and normalises the text as a file's would be.</summary>
    public SequenceRecord(string name, string sequence, string? quality = null, string? comment = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(sequence);
        try
        {
            Name = name.Contains(' ') ? throw new InvalidDataException("the name holds a blank.") : Fields.Name(Encoding.UTF8.GetBytes(name));
            Comment = string.IsNullOrEmpty(comment) ? null : comment;
            if (comment.AsSpan().ContainsAny('\r', '\n', '\0'))
            {
                throw new InvalidDataException("the comment holds a line break or a NUL.");
            }

            byte[] text = Encoding.UTF8.GetBytes(sequence), bases = new byte[text.Length];
            int taken = Records.Bases.Normalise(text, bases, out int length, Machine.BestWidth);
            Bases = taken == text.Length ? bases.AsMemory(0, length) : throw Records.Bases.NotABase(text[taken], length);
            Qualities = Encoding.UTF8.GetBytes(quality ?? "");
            Records.Qualities.Validate(Qualities.Span);
            if (!Qualities.IsEmpty && Qualities.Length != length)
            {
                throw Records.Qualities.WrongLength(length, Qualities.Length);
            }
        }
        catch (InvalidDataException problem)
        {
            throw new SyncmersException("MalformedInput", $"Sequence '{Fields.Show(Encoding.UTF8.GetBytes(name))}': {problem.Message}");
        }
    }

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

    /// <summary>The Phred quality of the bases' mean error probability, or null without qualities.</summary>
    public double? MeanQuality =>
        Qualities.IsEmpty ? null : Records.Qualities.Mean(Records.Qualities.ExpectedErrors(Qualities.Span), Length);

    /// <summary>Upper-case IUPAC letters, with T for U.</summary>
    internal ReadOnlyMemory<byte> Bases { get; }

    /// <summary>Phred+33, as long as <see cref="Bases"/>, or empty.</summary>
    internal ReadOnlyMemory<byte> Qualities { get; }

    /// <summary>SAM tags that travel with the read, in BAM's binary encoding.</summary>
    internal ReadOnlyMemory<byte> Tags { get; init; }

    /// <summary>The @RG and @PG lines of the file that the read came from; one list is shared by its reads.</summary>
    internal IReadOnlyList<string> HeaderLines { get; init; } = [];

    /// <summary>The file that the record was read from, which an export must not replace.</summary>
    internal string? SourcePath { get; set; }

    public override string ToString() => Name;

    /// <summary>A record that owns its bytes: this one if it is known to, and else a copy.</summary>
    internal SequenceRecord Detach()
    {
        if (ownsBytes)
        {
            return this;
        }

        Memory<byte> bytes = GC.AllocateUninitializedArray<byte>(Bases.Length + Qualities.Length);
        Bases.CopyTo(bytes);
        Qualities.CopyTo(bytes[Length..]);
        return new(Name, Comment, bytes[..Length], bytes[Length..]) { Tags = Tags.ToArray(), HeaderLines = HeaderLines, SourcePath = SourcePath, ownsBytes = true };
    }
}
