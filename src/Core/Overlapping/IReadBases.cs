namespace Syncmers.Overlapping;

/// <summary>The bases of the reads in a <see cref="ReadSet"/>. Any thread may ask for them.</summary>
internal interface IReadBases
{
    /// <summary>Fills <paramref name="bases"/> from a position of a read on.</summary>
    void Copy(int read, int start, Span<byte> bases);
}
