using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Takes BED lines, and compresses them as tabix expects if the name ends in <c>.gz</c>.</summary>
internal sealed class BedFile(string path, bool noClobber, CancellationToken cancellation) : IDisposable
{
    private readonly OutputFile file = OutputFile.Create(path, noClobber, [], cancellation);
    private readonly BgzfEncoder? encoder = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new() : null;
    private readonly Buffer<byte> pending = new();
    private readonly Buffer<byte> compressed = new();

    public string Path => file.Path;

    public void Write(ReadOnlySpan<byte> lines)
    {
        pending.Add(lines);
        if (pending.Count >= 8 * BgzfEncoder.BlockSize)
        {
            Flush();
        }
    }

    public void Commit()
    {
        Flush();
        file.Stream.Write(encoder is null ? [] : BgzfEncoder.EndOfFile);
        file.Commit();
    }

    public void Dispose() => file.Dispose();

    private void Flush()
    {
        encoder?.Compress(pending.Span, compressed);
        file.Stream.Write(encoder is null ? pending.Span : compressed.Span);
        pending.Clear();
        compressed.Clear();
    }
}
