using System.IO.Compression;

namespace Syncmers.Formats;

/// <summary>
/// Inflates concatenated gzip members and throws <see cref="InvalidDataException"/> unless they are whole.
/// GZipStream checks the checksums that it reaches, but ends quietly on a cut. So one more member of known content
/// is fed to it after the input: that comes out intact only if the input ended between members.
/// </summary>
internal sealed class GzipReader : ForwardStream
{
    public const string CutOff = "the gzip data is cut off.";
    public const string Damaged = "the gzip data is damaged: it does not inflate, or its checksum is wrong.";
    public const string FollowedByOtherBytes = "the gzip data is followed by bytes that are not gzip.";

    private readonly SealedInput input;
    private readonly GZipStream inflater;
    private bool ended;

    public GzipReader(Stream compressed)
        : base(compressed)
    {
        input = new SealedInput(compressed);
        inflater = new GZipStream(input, CompressionMode.Decompress);
    }

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> SealText => "seal"u8;

    private static ReadOnlySpan<byte> SealMember =>
        [31, 139, 8, 0, 0, 0, 0, 0, 0, 3, 43, 78, 77, 204, 1, 0, 48, 174, 48, 46, 4, 0, 0, 0];

    protected override int ReadSome(Span<byte> buffer)
    {
        if (ended)
        {
            return 0;
        }

        // GZipStream asks for input only when it has nothing left to give, so no call mixes data with the seal.
        int read = Inflate(buffer);
        if (!input.ReachedSeal)
        {
            return read > 0 ? read : throw new InvalidDataException(FollowedByOtherBytes);
        }

        Span<byte> tail = stackalloc byte[2 * SealText.Length];
        int length = Math.Min(read, tail.Length);
        buffer[..length].CopyTo(tail);
        while (length < tail.Length && (read = Inflate(tail[length..])) > 0)
        {
            length += read;
        }

        ended = tail[..length].SequenceEqual(SealText);
        return ended ? 0 : throw new InvalidDataException(CutOff);
    }

    protected override void Dispose(bool disposing)
    {
        inflater.Dispose();
        base.Dispose(disposing);
    }

    private int Inflate(Span<byte> buffer)
    {
        try
        {
            return inflater.Read(buffer);
        }
        catch (Exception problem) when (problem is InvalidDataException || (problem is IOException && !input.IsReading))
        {
            throw new InvalidDataException(input.ReachedSeal ? CutOff : Damaged, problem);
        }
    }

    private sealed class SealedInput(Stream compressed) : ForwardStream(null)
    {
        private int served;

        public bool ReachedSeal => served > 0;

        /// <summary>Stays set if the stream beneath fails, which tells its errors from the inflater's.</summary>
        public bool IsReading { get; private set; }

        protected override int ReadSome(Span<byte> buffer)
        {
            IsReading = true;
            int read = ReachedSeal ? 0 : compressed.Read(buffer);
            IsReading = false;
            if (read == 0)
            {
                read = Math.Min(buffer.Length, SealMember.Length - served);
                SealMember.Slice(served, read).CopyTo(buffer);
                served += read;
            }

            return read;
        }
    }
}
