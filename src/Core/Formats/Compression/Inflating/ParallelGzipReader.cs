using System.Runtime.ExceptionServices;

namespace Syncmers.Formats;

/// <summary>
/// The text of a gzip file that other threads inflate. It checks each member against its trailer, and throws
/// <see cref="InvalidDataException"/> for damage after giving the text before it.
/// </summary>
internal sealed class ParallelGzipReader(PieceQueue queue) : ForwardStream(queue)
{
    private Piece? piece;
    private int served;

    // The piece is served in stretches, which end where members do.
    private int stretch;
    private int stretchStart;

    // Of the present member so far.
    private uint checksum;
    private uint length;

    private ExceptionDispatchInfo? failure;

    public PieceQueue Queue => queue;

    /// <summary>The stored bytes up to the end of the piece that is being read.</summary>
    public long Consumed { get; private set; }

    private int StretchEnd => stretch < piece!.Members.Count ? piece.Members[stretch].At : piece.Length;

    public override Loan? Lend(ReadOnlySpan<byte> lastRead, int wanted)
    {
        if (!TryReachText() || StretchEnd - served <= wanted / 2 || lastRead.Length > piece!.TextStart + served)
        {
            return null;
        }

        // Equal shares, so that no scrap is left at the end.
        int left = StretchEnd - served;
        int count = left / (int)Math.Round((double)left / wanted);
        Piece lent = piece;
        Memory<byte> bytes = lent.Buffer.AsMemory(lent.TextStart + served - lastRead.Length, lastRead.Length + count);
        lastRead.CopyTo(bytes.Span);
        served += count;
        queue.Hold(lent);
        return new Loan(bytes, () => queue.Release(lent));
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        if (!TryReachText())
        {
            failure?.Throw();
            return 0;
        }

        int count = Math.Min(buffer.Length, StretchEnd - served);
        piece!.Text.Slice(served, count).CopyTo(buffer);
        served += count;
        return count;
    }

    /// <summary>False at the end, and at a failure.</summary>
    private bool TryReachText()
    {
        while (failure is null && (piece is null || served == StretchEnd))
        {
            if ((piece is null || !TryNextStretch()) && failure is null && !TryNextPiece())
            {
                return false;
            }
        }

        return failure is null;
    }

    private bool TryNextStretch()
    {
        checksum = GzipFraming.JoinChecksums(checksum, piece!.Checksums[stretch], served - stretchStart);
        length += (uint)(served - stretchStart);
        if (stretch == piece.Members.Count)
        {
            failure = piece.Failure is null ? null : ExceptionDispatchInfo.Capture(piece.Failure);
            return false;
        }

        MemberEnd trailer = piece.Members[stretch++];
        if (trailer.Checksum != checksum || trailer.Length != length)
        {
            failure = ExceptionDispatchInfo.Capture(new InvalidDataException(GzipReader.Damaged));
        }

        (checksum, length, stretchStart) = (0, 0, served);
        return true;
    }

    private bool TryNextPiece()
    {
        if (Interlocked.Exchange(ref piece, null) is { } used)
        {
            queue.Release(used);
        }

        piece = queue.Take();
        (served, stretch, stretchStart) = (0, 0, 0);
        Consumed = piece is null ? Consumed : piece.End / 8;
        return piece is not null;
    }
}
