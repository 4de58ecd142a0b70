using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Where a member's text ends among the symbols of one run, and what its trailer says of that text.</summary>
internal readonly record struct MemberEnd(int At, uint Checksum, uint Length);

/// <summary>
/// Decodes gzip from a file's start or from any block's, and can pause between any two tokens. It writes bytes, or
/// wider symbols, which leave room to stand for text that is not known yet. Checksums are left to its caller.
/// </summary>
internal sealed unsafe class Inflater
{
    /// <summary>How far back a match can reach.</summary>
    public const int Window = 1 << 15;

    // Members may be empty, so a full output alone would not bound their list.
    private const int MostMembers = 4096;

    private const int StoredKind = 0;
    private const int FixedKind = 1;
    private const int DynamicKind = 2;

    private readonly StoredBits input;
    private readonly BlockCodes codes = new();
    private readonly TokenKernel kernel = new();
    private Phase phase;
    private bool isLastBlock;
    private int storedLeft;

    private Inflater(StoredBits input) => this.input = input;

    private enum Phase
    {
        MemberHeader,
        BlockHeader,
        Stored,
        Tokens,
        Trailer,
        Ended,
    }

    /// <summary>In bits.</summary>
    public long Position => input.Position;

    public bool IsAtBlock => phase == Phase.BlockHeader;

    /// <summary>Whether it has reached the file's end, or a <see cref="Failure"/>.</summary>
    public bool HasEnded => phase == Phase.Ended;

    /// <summary>Damage is an <see cref="InvalidDataException"/>.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>How much of the window is text of the present member, and so may be repeated.</summary>
    public int History { get; set; }

    public static Inflater AtStart(ReadAt read) => new(new StoredBits(read));

    /// <summary>
    /// An inflater at the first place in a range of bits where a block seems to start, if there is one.
    /// </summary>
    public static Inflater? AtBlockIn(ReadAt read, long from, long to)
    {
        var input = new StoredBits(read) { Position = from };
        return BlockFinder.TryFind(input, to) ? new(input) { phase = Phase.BlockHeader, History = Window } : null;
    }

    /// <summary>
    /// Inflates until the output is full, and returns the number of symbols. Those before a failure count.
    /// </summary>
    /// <param name="buffer">
    /// The window, then room for the output, then <see cref="TokenKernel.Overrun"/> symbols.
    /// </param>
    /// <param name="pauseAt">
    /// From this bit on, it pauses at any block that <see cref="BlockFinder"/> could find.
    /// </param>
    public int Run<T>(Span<T> buffer, long pauseAt, List<MemberEnd> members)
        where T : unmanaged, IBinaryInteger<T>
    {
        fixed (T* window = buffer)
        {
            T* first = window + Window;
            T* limit = window + buffer.Length - TokenKernel.Overrun;
            T* floor = first - History;
            T* output = first;
            try
            {
                while (!HasEnded && output < limit && members.Count < MostMembers && !IsAtPause(pauseAt))
                {
                    switch (phase)
                    {
                        case Phase.MemberHeader:
                            ReadMemberHeader();
                            floor = output;
                            break;
                        case Phase.BlockHeader:
                            ReadBlockHeader();
                            break;
                        case Phase.Stored:
                            output += CopyStored(new Span<T>(output, (int)(limit - output)));
                            break;
                        case Phase.Tokens:
                            output = kernel.Run(input, floor, output, limit);
                            output += output < limit ? TakeToken(floor, output) : 0;
                            break;
                        default:
                            members.Add(ReadTrailer((int)(output - first)));
                            break;
                    }
                }
            }
            catch (Exception problem)
            {
                (Failure, phase) = (problem, Phase.Ended);
            }

            History = (int)Math.Min(output - floor, Window);
            return (int)(output - first);
        }
    }

    private bool IsAtPause(long pauseAt) =>
        IsAtBlock && Position >= pauseAt && ((input.Peek() >> 1) & 3) == DynamicKind;

    private void ReadMemberHeader()
    {
        ReadOnlySpan<byte> start = input.Bytes;
        if (start.IsEmpty)
        {
            phase = Phase.Ended;
            return;
        }

        if (!GzipReader.Magic.StartsWith(start[..Math.Min(start.Length, GzipReader.Magic.Length)]))
        {
            throw new InvalidDataException(GzipReader.FollowedByOtherBytes);
        }

        Require(GzipFraming.TrySkipHeader(input));
        phase = Phase.BlockHeader;
    }

    private void ReadBlockHeader()
    {
        isLastBlock = input.Take(1) == 1;
        uint kind = input.Take(2);
        if (kind == StoredKind)
        {
            input.SkipToByte();
            storedLeft = (int)input.Take(16);
            Require((storedLeft ^ input.Take(16)) == ushort.MaxValue);
            phase = Phase.Stored;
            return;
        }

        if (kind == FixedKind)
        {
            codes.SetFixed();
        }

        Require(kind == FixedKind || (kind == DynamicKind && codes.TryRead(input)));
        kernel.Prepare(codes);
        phase = Phase.Tokens;
    }

    [MethodImpl(Jit.Hot)]
    private int CopyStored<T>(Span<T> output)
        where T : unmanaged, IBinaryInteger<T>
    {
        ReadOnlySpan<byte> bytes = input.Bytes;
        if (bytes.IsEmpty)
        {
            throw new InvalidDataException(GzipReader.CutOff);
        }

        int count = Math.Min(storedLeft, Math.Min(bytes.Length, output.Length));
        for (int i = 0; i < count; i++)
        {
            output[i] = T.CreateTruncating(bytes[i]);
        }

        input.Position += 8 * count;
        if ((storedLeft -= count) == 0)
        {
            EndBlock();
        }

        return count;
    }

    /// <summary>Takes one token of any kind, and returns the number of symbols that it stands for.</summary>
    [MethodImpl(Jit.Hot)]
    private int TakeToken<T>(T* floor, T* output)
        where T : unmanaged, IBinaryInteger<T>
    {
        int symbol = codes.LiteralsAndLengths.Take(input);
        RefuseCut();
        if (symbol < TokenEntry.EndOfBlock)
        {
            *output = T.CreateTruncating(symbol);
            return 1;
        }

        if (symbol == TokenEntry.EndOfBlock)
        {
            EndBlock();
            return 0;
        }

        int length = TakeValue(TokenEntry.LiteralsAndLengths[symbol]);
        int distance = TakeValue(TokenEntry.Distances[codes.Distances.Take(input)]);
        Require(distance <= output - floor);
        for (int i = 0; i < length; i++)
        {
            output[i] = output[i - distance];
        }

        return length;
    }

    private int TakeValue(uint meaning)
    {
        Require((meaning & TokenEntry.Rare) == 0);
        return (int)TokenEntry.Value(meaning, input.Take(TokenEntry.BitCount(meaning)));
    }

    private void EndBlock() => phase = isLastBlock ? Phase.Trailer : Phase.BlockHeader;

    private MemberEnd ReadTrailer(int at)
    {
        input.SkipToByte();
        var end = new MemberEnd(at, Checksum: input.Take(32), Length: input.Take(32));
        RefuseCut();
        phase = Phase.MemberHeader;
        return end;
    }

    private void Require(bool isValid)
    {
        RefuseCut();
        if (!isValid)
        {
            throw new InvalidDataException(GzipReader.Damaged);
        }
    }

    private void RefuseCut()
    {
        if (input.IsPastEnd)
        {
            throw new InvalidDataException(GzipReader.CutOff);
        }
    }
}
