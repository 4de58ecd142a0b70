using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>The scores that a sweep has stored, until its next one.</summary>
internal readonly unsafe struct SweepBand(in SweepKernel kernel) : IScoreBand
{
    private readonly short* scores = kernel.Scores;
    private readonly int* first = kernel.First;
    private readonly int width = kernel.Width;

    public static bool IsStraight => false;

    public static bool KnowsUnknown => true;

    [MethodImpl(Jit.Inline)]
    public int At(int i, int j) => (uint)(i - first[i + j]) < (uint)width ? *Cell(i, i + j) : int.MinValue / 2;

    [MethodImpl(Jit.Inline)]
    public void Around(nint i, nint j, out int score, out int diagonal, out int up, out int left)
    {
        short* before = Cell(i, i + j - 1);
        score = *Cell(i, i + j);
        diagonal = *Cell(i - 1, i + j - 2);
        up = before[-1];
        left = before[0];
    }

    /// <summary>The lowest i on an anti-diagonal.</summary>
    [MethodImpl(Jit.Inline)]
    public int FirstOn(int diagonal) => first[diagonal];

    /// <summary>An anti-diagonal's scores, from that cell on.</summary>
    [MethodImpl(Jit.Inline)]
    public short* ScoresOn(int diagonal) => Cell(first[diagonal], diagonal);

    /// <summary>The first of so many anti-diagonals that reaches a j, or else their count.</summary>
    [MethodImpl(Jit.Inline)]
    public int FirstReaching(int j, int diagonals)
    {
        int low = 0;
        for (int high = diagonals; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = middle - first[middle] < j ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(Jit.Inline)]
    private short* Cell(nint i, nint r) => scores + (r * (width + SweepKernel.Guard)) + (i - first[r]);
}
