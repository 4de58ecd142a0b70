using Syncmers.Benchmarks.Genome;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Mapping;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Seeded input that the cases share.</summary>
internal static class Samples
{
    public const int ReadLength = 10_000;
    public const int ReadCount = 100;

    /// <summary>What one call of a case handles, so that its time is reported for a base.</summary>
    public const int BaseCount = ReadLength * ReadCount;

    public static Preset Preset { get; } = Preset.Named(Preset.DefaultName);

    public static SyncmerIndex Index(byte[] bases) =>
        SyncmerIndex.Build([new SequenceRecord("contig", null, bases, default)], new IndexOptions(Preset.SchemeFor(bases.Length), Preset.Name));

    /// <summary>Reads of <see cref="ReadLength"/> bases from random places, with errors as in nanopore reads.</summary>
    public static SequenceRecord[] Reads(BaseSource source, byte[] reference, int count, double errorRate)
    {
        var reads = new SequenceRecord[count];
        var bases = new Buffer<byte>();
        for (int n = 0; n < count; n++)
        {
            bases.Clear();
            source.Mutate(reference.AsSpan(source.Below(reference.Length - (2 * ReadLength)), 2 * ReadLength), errorRate, 0.6, bases);
            byte[] qualities = [.. Enumerable.Range(0, ReadLength).Select(_ => (byte)('&' + source.Below(30)))];
            reads[n] = new SequenceRecord($"read{n}", null, bases.Span[..ReadLength].ToArray(), qualities);
        }

        return reads;
    }
}
