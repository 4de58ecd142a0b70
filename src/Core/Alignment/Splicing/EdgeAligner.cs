using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Aligns from a point for as long as the bases match, in a band that follows the best cells, and keeps every score.
/// Cell (column, row) is the best alignment of so many contig bases with so many read bases:
/// <code>
/// H = max(diagonal H + match or mismatch, E, F)     E in the next column = max(E - extend, H - open - extend)
/// </code>
/// and F likewise in the next row. An anti-diagonal is 32 bytes, lowest column first, so all state stays in registers.
/// After each stride the bytes are lowered until the best so far stands at <see cref="Level"/>.
/// They saturate at 0, which stands for hopeless.
/// </summary>
internal sealed unsafe class EdgeAligner(VectorWidth width)
{
    /// <summary>
    /// The cells of an anti-diagonal. Half as many would lose the long deletions of real nanopore reads.
    /// </summary>
    public const int Band = 32;

    /// <summary>The items before and after a table by column or by row that may be read or changed.</summary>
    public const int Margin = 4 * Band;

    private const int Half = Band / 2;

    /// <summary>The anti-diagonals between two looks at where the band should go.</summary>
    private const int Steps = 16;
    private const int RowsOfStride = Steps + Band;

    /// <summary>Leaves room in a byte for a stride of matches, and for the dearest mismatch.</summary>
    private const int Level = 190;

    /// <summary>Of the letters of known bases none has this bit, and N has.</summary>
    private const byte UnknownBit = 8;

    private readonly Buffer<byte> shiftTable = LaneShift.Table();
    private readonly Buffer<byte> targetBases = new();
    private readonly Buffer<byte> queryBases = new();
    private readonly Buffer<byte> cells = new();
    private readonly Buffer<Stride> strides = new();

    /// <summary>For each stride, the best priced cell of each of its rows, the last row first.</summary>
    private readonly Buffer<byte> rowsOfStrides = new();

    /// <summary>The best score, and the read bases that it takes.</summary>
    public (int Score, int Row) Peak { get; private set; }

    /// <param name="costs">Those of long gaps are not used, since the band holds none.</param>
    /// <param name="drop">The fall below the peak at which it stops. It must be less than <see cref="Level"/>.</param>
    [MethodImpl(Jit.Hot)]
    public void Run(ReadOnlySpan<byte> target, ReadOnlySpan<byte> query, in Scoring costs, int drop)
    {
        byte* byColumn = Lay(target, targetBases, padding: 1) - 1;
        byte* byRow = Lay(query, queryBases, padding: 2);
        new Span<byte>(byRow, query.Length).Reverse();
        byRow += query.Length;
        int diagonals = target.Length + query.Length + Margin;
        cells.Reset(Band * diagonals);
        strides.Reset(diagonals / Steps);
        (int score, int stride) = width == VectorWidth.Bits128
            ? Sweep<Vector128<byte>>(byColumn, target.Length, byRow, query.Length, costs, drop)
            : Sweep<Vector256<byte>>(byColumn, target.Length, byRow, query.Length, costs, drop);
        Peak = (score, stride < 0 ? 0 : FirstRowWith(score, stride));
    }

    /// <summary>It calls nothing, or its vectors would be kept in memory.</summary>
    /// <typeparam name="TShuffled">The vector that one instruction may shuffle.</typeparam>
    /// <returns>The best score, and the number of the first stride that has it.</returns>
    [MethodImpl(Jit.Hot)]
    private (int Score, int Stride) Sweep<TShuffled>(
        byte* byColumn, int columns, byte* byRow, int rows, in Scoring costs, int drop)
    {
        byte* cell = cells.Pointer;
        byte* shifts = shiftTable.Pointer;
        Stride* done = strides.Pointer;
        int count = 0;
        var match = Vector256.Create((byte)(costs.Match + costs.Mismatch));
        var unknown = Vector256.Create((byte)(costs.Mismatch - costs.UnknownCost));
        var mismatch = Vector256.Create((byte)costs.Mismatch);
        var open = Vector256.Create((byte)costs.GapCost(1));
        var extend = Vector256.Create((byte)costs.GapExtend);
        var last = Vector256<byte>.Zero.WithElement(Half, (byte)Level);
        var beforeLast = Vector256<byte>.Zero;
        var e = Vector256.SubtractSaturate(last, open);
        var f = e;
        var stride = new Stride(Diagonal: 0, Column: -Half, Moves: Steps / 2, Offset: -Level);
        int bestStride = -1;
        bool isAtEnd = false;
        for (int moved = 0; ;)
        {
            var highest = Vector256<byte>.Zero;
            for (int step = 1, column = stride.Column; step <= Steps; step++, cell += Band)
            {
                int move = stride.ColumnAt(step) - column;
                column += move;
                var t = Vector256.Load(byColumn + column);
                var q = Vector256.Load(byRow + (column - stride.Diagonal - step));
                var isKnown = Vector256.Equals((t | q) & Vector256.Create(UnknownBit), Vector256<byte>.Zero);
                var gain = Vector256.ConditionalSelect(isKnown, Vector256.Equals(t, q) & match, unknown);
                var diagonal = LaneShift.By<TShuffled>(beforeLast, move + moved - 1, shifts);
                var h = Vector256.SubtractSaturate(diagonal + gain, mismatch);
                e = LaneShift.By<TShuffled>(e, move - 1, shifts);
                f = LaneShift.By<TShuffled>(f, move, shifts);
                h = Vector256.Max(Vector256.Max(h, e), f);
                h.Store(cell);
                var opened = Vector256.SubtractSaturate(h, open);
                e = Vector256.Max(Vector256.SubtractSaturate(e, extend), opened);
                f = Vector256.Max(Vector256.SubtractSaturate(f, extend), opened);
                highest = Vector256.Max(highest, h);
                beforeLast = last;
                last = h;
                moved = move;
            }

            int top = Largest(highest);
            int rise = Math.Max(0, top - Level);
            bestStride = rise > 0 ? count : bestStride;
            done[count++] = stride;
            int lead = LaneOf(last, Largest(last));
            int moves = (Steps / 2) + Math.Clamp(lead - Half, -Steps / 2, Steps / 2);
            stride = new Stride(stride.Diagonal + Steps, stride.ColumnAt(Steps), moves, stride.Offset + rise);
            if (top < Level - drop || isAtEnd)
            {
                break;
            }

            // Once the best cell has reached the end of a sequence, one more stride finishes its neighbours.
            isAtEnd = stride.Column + lead >= columns || stride.RowAt(0) - lead >= rows;
            var lowering = Vector256.Create((byte)rise);
            last = Vector256.SubtractSaturate(last, lowering);
            beforeLast = Vector256.SubtractSaturate(beforeLast, lowering);
            e = Vector256.SubtractSaturate(e, lowering);
            f = Vector256.SubtractSaturate(f, lowering);
        }

        strides.Count = count;
        return (stride.Offset + Level, bestStride);
    }

    /// <summary>The columns that the band holds in some rows, and a few more.</summary>
    [MethodImpl(Jit.Hot)]
    public (int First, int End) ColumnsOf(int firstRow, int lastRow)
    {
        (int first, int end) = StridesOf(firstRow, lastRow);
        return first < end ? (strides[first].Column, strides[end - 1].ColumnAt(Steps) + Band) : (0, 0);
    }

    /// <summary>
    /// Writes for each of some rows, the last one first, its best score less the price of the column.
    /// </summary>
    /// <param name="prices">By column, for those of <see cref="ColumnsOf"/>.</param>
    /// <param name="best">It has margins, and holds the lowest number, which stays in a hopeless row.</param>
    [MethodImpl(Jit.Hot)]
    public void BestOfRows(int firstRow, int lastRow, byte* prices, short* best)
    {
        rowsOfStrides.Reset(strides.Count * RowsOfStride);
        if (width == VectorWidth.Bits128)
        {
            BestOfRows<Vector128<byte>>(firstRow, lastRow, prices, best);
        }
        else
        {
            BestOfRows<Vector256<byte>>(firstRow, lastRow, prices, best);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void BestOfRows<TShuffled>(int firstRow, int lastRow, byte* prices, short* best)
    {
        byte* shifts = shiftTable.Pointer;
        (int first, int end) = StridesOf(firstRow, lastRow);
        for (int n = first; n < end; n++)
        {
            // A row's best moves from lane to lane with the row, and is last stored just before it leaves the band.
            Stride stride = strides[n];
            int topRow = stride.RowAt(Steps);
            byte* cell = cells.Pointer + (n * Steps * Band);
            byte* ofStride = rowsOfStrides.Pointer + (n * RowsOfStride);
            var rows = Vector256<byte>.Zero;
            rows.Store(ofStride + Steps);
            for (int step = 1, column = stride.Column; step <= Steps; step++, cell += Band)
            {
                int move = stride.ColumnAt(step) - column;
                column += move;
                var priced = Vector256.SubtractSaturate(Vector256.Load(cell), Vector256.Load(prices + column));
                rows = Vector256.Max(LaneShift.By<TShuffled>(rows, move - 1, shifts), priced);
                rows.Store(ofStride + topRow - (stride.Diagonal + step - column));
            }

            var offset = Vector256.Create((short)stride.Offset);
            short* into = best + (lastRow - topRow);
            for (int x = 0; x < RowsOfStride; x += Vector256<short>.Count)
            {
                var wide = Vector256.WidenLower(Vector128.Load(ofStride + x).ToVector256Unsafe()).AsInt16();
                var isHopeless = Vector256.Equals(wide, Vector256<short>.Zero);
                var scores = Vector256.ConditionalSelect(isHopeless, Vector256.Create(short.MinValue), wide + offset);
                Vector256.Max(Vector256.Load(into + x), scores).Store(into + x);
            }
        }
    }

    /// <summary>The first column that gives a row what <see cref="BestOfRows"/> wrote for it.</summary>
    [MethodImpl(Jit.Hot)]
    public int ColumnOf(int row, byte* prices, int best)
    {
        for (int n = StridesOf(row, row).First; ; n++)
        {
            Stride stride = strides[n];
            if (rowsOfStrides[(n * RowsOfStride) + stride.RowAt(Steps) - row] + stride.Offset != best)
            {
                continue;
            }

            byte* cell = cells.Pointer + (n * Steps * Band);
            for (int step = 1; step <= Steps; step++, cell += Band)
            {
                int column = stride.Diagonal + step - row;
                int lane = column - stride.ColumnAt(step);
                if ((uint)lane < Band && cell[lane] - prices[column] + stride.Offset == best)
                {
                    return column;
                }
            }
        }
    }

    /// <summary>Copies bases between margins that match nothing.</summary>
    [MethodImpl(Jit.Inline)]
    private static byte* Lay(ReadOnlySpan<byte> bases, Buffer<byte> into, byte padding)
    {
        byte* laid = into.Reset(bases.Length + (2 * Margin)) + Margin;
        for (int x = 0; x < Margin; x += Band)
        {
            Vector256.Create(padding).Store(laid - Margin + x);
            Vector256.Create(padding).Store(laid + bases.Length + x);
        }

        bases.CopyTo(new Span<byte>(laid, bases.Length));
        return laid;
    }

    [MethodImpl(Jit.Inline)]
    private static byte Largest(Vector256<byte> lanes)
    {
        var top = Vector128.Max(lanes.GetLower(), lanes.GetUpper());
        top = Vector128.Max(top, Vector128.Shuffle(top.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsByte());
        top = Vector128.Max(top, (top.AsUInt64() >> 32).AsByte());
        top = Vector128.Max(top, (top.AsUInt32() >> 16).AsByte());
        return Vector128.Max(top, (top.AsUInt16() >> 8).AsByte()).ToScalar();
    }

    /// <summary>The first lane that holds a value, or else the number of lanes.</summary>
    [MethodImpl(Jit.Inline)]
    private static int LaneOf(Vector256<byte> lanes, byte wanted) =>
        BitOperations.TrailingZeroCount(Vector256.Equals(lanes, Vector256.Create(wanted)).ExtractMostSignificantBits());

    [MethodImpl(Jit.Inline)]
    private int FirstRowWith(int score, int number)
    {
        Stride stride = strides[number];
        byte wanted = (byte)(score - stride.Offset);
        byte* cell = cells.Pointer + (number * Steps * Band);
        for (int step = 1; ; step++, cell += Band)
        {
            int lane = LaneOf(Vector256.Load(cell), wanted);
            if (lane < Band)
            {
                return stride.RowAt(step) - lane;
            }
        }
    }

    /// <summary>The strides that have a cell in some rows.</summary>
    [MethodImpl(Jit.Inline)]
    private (int First, int End) StridesOf(int firstRow, int lastRow)
    {
        int first = 0;
        while (first < strides.Count && strides[first].RowAt(Steps) < firstRow)
        {
            first++;
        }

        int end = first;
        while (end < strides.Count && strides[end].RowAt(1) - Band < lastRow)
        {
            end++;
        }

        return (first, end);
    }

    /// <summary>The anti-diagonals after one, at steps 1 to <see cref="Steps"/>.</summary>
    /// <param name="Column">Of the first lane at step 0.</param>
    /// <param name="Moves">At so many steps the first lane goes to the next column, else to the next row.</param>
    /// <param name="Offset">Makes a score of a byte.</param>
    private readonly record struct Stride(int Diagonal, int Column, int Moves, int Offset)
    {
        [MethodImpl(Jit.Inline)]
        public int ColumnAt(int step) => Column + (int)((uint)(step * Moves) / Steps);

        [MethodImpl(Jit.Inline)]
        public int RowAt(int step) => Diagonal + step - ColumnAt(step);
    }
}
