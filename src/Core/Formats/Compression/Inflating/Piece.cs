using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// A stretch of a gzip file's text, which one thread inflates. If the 32 kB before it are known, it is inflated to
/// bytes. A guess does not know them: it is inflated to 16-bit symbols, in which 256 + i stands for byte i of that
/// window. A key, which is the 256 bytes and then the window, later turns the symbols into text.
/// </summary>
internal sealed unsafe class Piece(byte[] buffer, int size)
{
    private const int Window = Inflater.Window;
    private const int FirstPlaceholder = 256;

    private static readonly ushort[] Placeholders = CountFrom<ushort>(FirstPlaceholder, Window);

    /// <summary>The key of a file's first piece.</summary>
    public static byte[] FirstKey { get; } = CountFrom<byte>(0, FirstPlaceholder + Window);

    public byte[] Buffer => buffer;

    public bool IsGuess { get; init; }

    /// <summary>The bit where it starts. For a guess that is not inflated yet, the first bit where it may.</summary>
    public long Start { get; set; }

    /// <summary>The bit where it ends.</summary>
    public long End { get; private set; }

    public int Length { get; private set; }

    /// <summary>Where the text starts in the buffer. Once the piece is done, the room before it is free.</summary>
    public int TextStart => IsGuess ? sizeof(ushort) * Window : Window;

    public ReadOnlySpan<byte> Text => buffer.AsSpan(TextStart, Length);

    /// <summary>The members that end in it.</summary>
    public List<MemberEnd> Members { get; } = [];

    /// <summary>The CRC-32 of its text up to each member's end from the one before, and then of the rest.</summary>
    public List<uint> Checksums { get; } = [];

    /// <summary>What follows its text, if that is an error.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>A guess's inflater, as it was left; null if the guess has failed.</summary>
    public Inflater? Inflater { get; set; }

    /// <summary>Whether no thread is at work on it. The lock of <see cref="PieceQueue"/> guards this.</summary>
    public bool IsDone { get; set; }

    /// <summary>The reader, and those who have borrowed from it. The same lock guards this.</summary>
    public int Holders { get; set; } = 1;

    private Span<ushort> Symbols => MemoryMarshal.Cast<byte, ushort>(buffer.AsSpan(0, size));

    /// <summary>Inflates to text, and returns the key of the next piece.</summary>
    public byte[] Inflate(Inflater inflater, byte[] key, long pauseAt)
    {
        key.AsSpan(FirstPlaceholder).CopyTo(buffer);
        Length = inflater.Run(buffer.AsSpan(0, size), pauseAt, Members);
        (End, Failure) = (inflater.Position, inflater.Failure);
        ComputeChecksums();
        return [.. key.AsSpan(0, FirstPlaceholder), .. buffer.AsSpan(Length, Window)];
    }

    /// <summary>Inflates to symbols.</summary>
    public void Guess(Inflater inflater, long pauseAt)
    {
        Placeholders.CopyTo(Symbols);
        Length = inflater.Run(Symbols, pauseAt, Members);
        End = inflater.Position;
    }

    /// <summary>The key of the piece after a guess, which needs only the last of its symbols.</summary>
    public byte[] NextKey(byte[] key)
    {
        byte[] next = GC.AllocateUninitializedArray<byte>(key.Length);
        key.AsSpan(0, FirstPlaceholder).CopyTo(next);
        Translate(Symbols.Slice(Length, Window), key, next.AsSpan(FirstPlaceholder));
        return next;
    }

    /// <summary>Turns a guess's symbols into text, in the same memory.</summary>
    /// <param name="history">How much of the window belongs to the member that the piece starts in.</param>
    public void Resolve(byte[] key, int history)
    {
        ReadOnlySpan<ushort> symbols = Symbols.Slice(Window, Length);
        ushort lastForeign = (ushort)(FirstPlaceholder + Window - history - 1);
        if (history < Window && symbols.IndexOfAnyInRange((ushort)FirstPlaceholder, lastForeign) is >= 0 and int damage)
        {
            (Length, Failure) = (damage, new InvalidDataException(GzipReader.Damaged));
            Members.Clear();
        }

        Translate(symbols[..Length], key, buffer.AsSpan(TextStart));
        ComputeChecksums();
    }

    /// <summary>Puts an error that is not the file's fault, such as a lack of memory, in place of the text.</summary>
    public void Fail(Exception problem)
    {
        (Length, Failure, Inflater) = (0, problem, null);
        Members.Clear();
        Checksums.Add(0);
    }

    /// <summary>The text may overlap the symbols, if it starts no later.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Translate(ReadOnlySpan<ushort> symbols, byte[] key, Span<byte> text)
    {
        const int Step = 32;
        fixed (ushort* first = symbols)
        fixed (byte* meaning = key, start = text)
        {
            ushort* symbol = first;
            byte* letter = start;
            ushort* end = first + symbols.Length;
            for (; symbol + Step <= end; symbol += Step, letter += Step)
            {
                Vector256<ushort> low = Vector256.Load(symbol);
                Vector256<ushort> high = Vector256.Load(symbol + (Step / 2));
                if ((low | high) >>> 8 == Vector256<ushort>.Zero)
                {
                    Vector256.Narrow(low, high).Store(letter);
                    continue;
                }

                for (nint i = 0; i < Step; i += 4)
                {
                    *(int*)(letter + i) = meaning[symbol[i]] | (meaning[symbol[i + 1]] << 8)
                        | (meaning[symbol[i + 2]] << 16) | (meaning[symbol[i + 3]] << 24);
                }
            }

            while (symbol < end)
            {
                *letter++ = meaning[*symbol++];
            }
        }
    }

    private static T[] CountFrom<T>(int first, int count)
        where T : System.Numerics.IBinaryInteger<T>
    {
        var numbers = new T[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = T.CreateTruncating(first + i);
        }

        return numbers;
    }

    private void ComputeChecksums()
    {
        int start = 0;
        foreach (MemberEnd member in Members)
        {
            Checksums.Add(Crc32.HashToUInt32(Text[start..member.At]));
            start = member.At;
        }

        Checksums.Add(Crc32.HashToUInt32(Text[start..]));
    }
}
