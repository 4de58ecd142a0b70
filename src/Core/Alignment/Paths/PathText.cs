using System.Buffers.Text;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>Writes an alignment as a CIGAR, an MD tag or a cs tag.</summary>
internal static unsafe class PathText
{
    private const byte LowerCase = 0x20;

    /// <summary>Appends the CIGAR with M for matches and mismatches alike.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WriteCigar(in AlignmentPath path, Buffer<uint> cigar)
    {
        uint* next = cigar.Reserve((2 * path.Count) + 1);
        int aligned = path.Edits[0].Matches;
        foreach (Edit edit in path.Edits[1..])
        {
            int isGap = Branchless.Bit(edit.IsGap);
            next[0] = Cigar.Pack(Cigar.Match, aligned);
            next += isGap & Branchless.Bit(aligned > 0);
            next[0] = edit.Difference;
            next += isGap;
            aligned = ((aligned + 1) & (isGap - 1)) + edit.Matches;
        }

        next[0] = Cigar.Pack(Cigar.Match, aligned);
        cigar.Count = (int)(next - cigar.Pointer) + Branchless.Bit(aligned > 0);
    }

    /// <summary>Appends the CIGAR with = and X.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WriteExtendedCigar(in AlignmentPath path, Buffer<uint> cigar)
    {
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (n > 1 && !edit.IsGap && Cigar.Kind(cigar[cigar.Count - 1]) == Cigar.Mismatch)
            {
                cigar[cigar.Count - 1] += Cigar.Pack(0, 1);
            }
            else if (n > 0)
            {
                cigar.Add(edit.IsGap ? edit.Difference : Edit.Substitution);
            }

            if (edit.Matches > 0)
            {
                cigar.Add(Cigar.Pack(Cigar.Equal, edit.Matches));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void WriteMismatches(in AlignmentPath path, Buffer<byte> text)
    {
        int run = path.Edits[0].Matches;
        int t = run;
        for (int n = 1; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (edit.TargetGap > 0)
            {
                WriteNumber(run, text);
                run = 0;
                if (edit.IsGap)
                {
                    text.Add((byte)'^');
                }

                WriteUpperCase(path.Target.Slice(t, edit.TargetGap), text);
            }

            run += edit.Matches;
            t += edit.TargetGap + edit.Matches;
        }

        WriteNumber(run, text);
    }

    /// <summary>Appends the short form of minimap2's cs tag.</summary>
    /// <param name="intronEnds">The first two and last two bases of each intron.</param>
    [MethodImpl(Jit.Hot)]
    public static void WriteDifferences(in AlignmentPath path, ReadOnlySpan<byte> intronEnds, Buffer<byte> text)
    {
        int t = 0;
        int q = 0;
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (n > 0 && Cigar.Kind(edit.Difference) == Cigar.Skip)
            {
                text.Add((byte)'~');
                WritePlain(intronEnds[..2], text);
                WriteNumber(edit.Length, text);
                WritePlain(intronEnds[2..4], text);
                intronEnds = intronEnds[4..];
            }
            else if (n > 0)
            {
                text.Add((byte)(!edit.IsGap ? '*' : edit.QueryGap > 0 ? '+' : '-'));
                WritePlain(path.Target.Slice(t, edit.TargetGap), text);
                WritePlain(path.Query.Slice(q, edit.QueryGap), text);
                t += edit.TargetGap;
                q += edit.QueryGap;
            }

            if (edit.Matches > 0)
            {
                text.Add((byte)':');
                WriteNumber(edit.Matches, text);
            }

            t += edit.Matches;
            q += edit.Matches;
        }
    }

    private static void WriteNumber(int number, Buffer<byte> text)
    {
        const int MostDigits = 10;
        Utf8Formatter.TryFormat(number, new Span<byte>(text.Reserve(MostDigits), MostDigits), out int written);
        text.Count += written;
    }

    [MethodImpl(Jit.Inline)]
    private static void WriteUpperCase(ReadOnlySpan<byte> bases, Buffer<byte> text)
    {
        foreach (byte letter in bases)
        {
            text.Add((byte)(letter & ~LowerCase));
        }
    }

    /// <summary>A cs tag may hold only a, c, g, t and n.</summary>
    [MethodImpl(Jit.Inline)]
    private static void WritePlain(ReadOnlySpan<byte> bases, Buffer<byte> text)
    {
        foreach (byte letter in bases)
        {
            text.Add(QuickCode.PlainMask(letter) != 0 ? (byte)(letter | LowerCase) : (byte)'n');
        }
    }
}
