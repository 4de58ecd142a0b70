namespace Syncmers.Indexing;

/// <summary>
/// One flat array of an index, in a <see cref="NativeBlock"/> or a mapped file. At least
/// <see cref="NativeBlock.Overhang"/> readable bytes follow it. Holding it keeps its owner from being finalised.
/// </summary>
internal readonly unsafe struct Section(byte* pointer, long length, IDisposable owner)
{
    public Section(NativeBlock block)
        : this(block.Pointer, block.Length, block)
    {
    }

    public byte* Pointer { get; } = pointer;

    /// <summary>In bytes.</summary>
    public long Length { get; } = length;

    public IDisposable Owner { get; } = owner;
}
