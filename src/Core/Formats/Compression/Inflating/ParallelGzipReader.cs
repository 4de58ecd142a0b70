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

    private Exception? failure;

    public PieceQueue Queue => queue;

    /// <summary>The stored bytes up to the end of the piece that is being read.</summary>
    public long Consumed { get; private set; }

    private int StretchEnd => stretch < piece!.Members.Count ? piece.Members[stretch].At : piece.Length;

    protected override int ReadSome(Span<byte> buffer)
    {
        while (failure is null && (piece is null || served == StretchEnd))
        {
            if (piece is not null && TryNextStretch())
            {
                continue;
            }

            if (failure is null && !TryNextPiece())
            {
                return 0;
            }
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        int count = Math.Min(buffer.Length, StretchEnd - served);
        piece!.Text.Slice(served, count).CopyTo(buffer);
        served += count;
        return count;
    }

    private bool TryNextStretch()
    {
        checksum = GzipFraming.JoinChecksums(checksum, piece!.Checksums[stretch], served - stretchStart);
        length += (uint)(served - stretchStart);
        if (stretch == piece.Members.Count)
        {
            failure = piece.Failure;
            return false;
        }

        MemberEnd trailer = piece.Members[stretch++];
        if (trailer.Checksum != checksum || trailer.Length != length)
        {
            failure = new InvalidDataException(GzipReader.Damaged);
        }

        (checksum, length, stretchStart) = (0, 0, served);
        return true;
    }

    private bool TryNextPiece()
    {
        (Piece? used, piece) = (piece, null);
        piece = queue.Take(used);
        (served, stretch, stretchStart) = (0, 0, 0);
        Consumed = piece is null ? Consumed : piece.End / 8;
        return piece is not null;
    }
}
