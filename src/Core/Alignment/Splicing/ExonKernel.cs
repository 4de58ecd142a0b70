using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Tries a few dozen read bases as an exon at every place in a stretch of the contig, with a place in each byte lane.
/// Cell (j, i) is the least cost of an exon that ends after j read bases and before contig base i:
/// <code>
/// C = min(entry[j] + closing[i],  C(j-1, i) + insertion,  min(C(j-1, i-1), C(j-1, i-2) + deletion) + mismatch or 0)
/// ends[i] = min over j of C + exit[j]
/// </code>
/// A deletion is one base and comes with the next column, so no cell depends on another of its row. Costs saturate at
/// 255, which stands for hopeless.
/// </summary>
internal unsafe struct ExonKernel
{
    /// <summary>The hopeless cells that each of the two rows needs before its start.</summary>
    public const int Guard = 64;

    public byte Mismatch;
    public byte Insertion;
    public byte Deletion;

    /// <summary>The read bases.</summary>
    public byte* Query;
    public int Rows;

    /// <summary>For 0 to <see cref="Rows"/> read bases, the cost of starting and of ending the exon there.</summary>
    public byte* Entries;
    public byte* Exits;

    /// <summary>Adds a cost to each. It may change up to 15 bytes beyond them.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddTo(byte* costs, byte* more, int count)
    {
        for (int at = 0; at < count; at += Vector128<byte>.Count)
        {
            Vector128.AddSaturate(Vector128.Load(costs + at), Vector128.Load(more + at)).Store(costs + at);
        }
    }

    /// <summary>Fills <paramref name="ends"/> for a count of places that is a multiple of 64.</summary>
    /// <param name="scratch">Room for two rows, each with its guard.</param>
    /// <param name="last">Receives the end at place <paramref name="watched"/> as it stands after each row.</param>
    [MethodImpl(Jit.Inline)]
    public readonly void Run(
        byte* target, byte* closings, int count, byte* ends, byte* scratch, int watched, byte* last, VectorWidth width)
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                Run<Simd512<byte>, Vector512<byte>>(target, closings, count, ends, scratch, watched, last);
                break;
            case VectorWidth.Bits256:
                Run<Simd256<byte>, Vector256<byte>>(target, closings, count, ends, scratch, watched, last);
                break;
            default:
                Run<Simd128<byte>, Vector128<byte>>(target, closings, count, ends, scratch, watched, last);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private readonly void Run<TSimd, TVector>(
        byte* target, byte* closings, nint count, byte* ends, byte* scratch, int watched, byte* last)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        new Span<byte>(scratch, (int)count + (2 * Guard)).Fill(byte.MaxValue);
        new Span<byte>(ends, (int)count).Fill(byte.MaxValue);
        byte* above = scratch + Guard;
        byte* row = above + count + Guard;
        TVector mismatch = TSimd.Create(Mismatch);
        TVector insertion = TSimd.Create(Insertion);
        TVector deletion = TSimd.Create(Deletion);
        for (int j = 0; j <= Rows; j++)
        {
            TVector letter = TSimd.Create(Query[j - 1]);
            TVector entry = TSimd.Create(Entries[j]);
            TVector exit = TSimd.Create(Exits[j]);
            bool mayEnter = Entries[j] < byte.MaxValue;
            bool mayExit = Exits[j] < byte.MaxValue;
            for (nint i = 0; i < count; i += TSimd.Lanes)
            {
                TVector afterDeletion = TSimd.AddSaturate(TSimd.Load(above + i - 2), deletion);
                TVector column = TSimd.SelectEqual(TSimd.Load(target + i - 1), letter, default, mismatch);
                TVector cost = TSimd.AddSaturate(TSimd.Min(TSimd.Load(above + i - 1), afterDeletion), column);
                cost = TSimd.Min(cost, TSimd.AddSaturate(TSimd.Load(above + i), insertion));
                if (mayExit)
                {
                    TSimd.Store(TSimd.Min(TSimd.Load(ends + i), TSimd.AddSaturate(cost, exit)), ends + i);
                }

                if (mayEnter)
                {
                    cost = TSimd.Min(cost, TSimd.AddSaturate(TSimd.Load(closings + i), entry));
                }

                TSimd.Store(cost, row + i);
            }

            last[j] = ends[watched];
            byte* next = above;
            above = row;
            row = next;
        }
    }
}
