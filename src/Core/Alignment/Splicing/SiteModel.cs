using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// How much a place looks like one end of an intron, by a weight for each base around it. Offset 0 is the base just
/// after the boundary. Like all scores of splicing, these are log-odds in half bits.
/// <code>cost = min(cap, core + min(context, ContextCap))</code>
/// The core is the intron's two outermost bases. The caps allow for genes that ignore the consensus,
/// and for any site at all.
/// </summary>
internal sealed unsafe class SiteModel
{
    /// <summary>No weight lies further from the boundary.</summary>
    public const int Reach = 14;

    /// <summary>What AT and AC cost together beyond GT and AG, where each is rare without the other.</summary>
    public const int MinorRefund = 26;

    private const int TableSize = 16;
    private const double CoreBits = 4;
    private const double WorstContextBits = -5;
    private const double Never = 1e-12;

    private readonly Weight[] weights;
    private readonly Buffer<byte> tables = new();

    private SiteModel(params Weight[] weights)
    {
        this.weights = weights;
        double best = weights[2..].Sum(weight => Math.Log2(4 * weight.Highest / weight.Total));
        Best = (int)Math.Round(2 * (CoreBits + best));
        ContextCap = (byte)Math.Round(2 * (best - WorstContextBits));
        foreach (Weight weight in weights)
        {
            for (int low = 0; low < TableSize; low++)
            {
                // In quarter bits, by the low half of a letter's code.
                double share = low switch
                {
                    'A' % TableSize => weight.A,
                    'C' % TableSize => weight.C,
                    'G' % TableSize => weight.G,
                    'T' % TableSize => weight.T,
                    _ => Math.Min(weight.A, weight.T) * Never,
                };
                tables.Add((byte)Math.Min(byte.MaxValue, Math.Round(4 * Math.Log2(weight.Highest / share))));
            }
        }
    }

    /// <summary>
    /// An intron's start. The shares are rounded from those published for human genes (Shapiro and Senapathy 1987;
    /// Burset et al. 2001).
    /// </summary>
    public static SiteModel Donor { get; } = new(
        new(0, 0.04, Never, 100, Never), new(1, Never, 0.8, Never, 100),
        new(-3, 33, 37, 18, 12), new(-2, 60, 13, 12, 15), new(-1, 9, 3, 80, 8),
        new(2, 59, 3, 35, 3), new(3, 71, 8, 12, 9), new(4, 8, 6, 79, 7), new(5, 17, 16, 20, 47));

    /// <summary>An intron's end, with the run of pyrimidines before it.</summary>
    public static SiteModel Acceptor { get; } = new([
        new(-2, 100, Never, Never, Never), new(-1, Never, 0.02, 100, Never),
        new(-3, 6, 64, 1, 29), new(-5, 8, 29, 6, 57), new(-6, 8, 35, 7, 50), new(0, 26, 14, 50, 10),
        .. Enumerable.Range(-Reach + 2, 6).Select(offset => new Weight(offset, 10, 29, 11, 50))]);

    public static SiteModel MirroredDonor { get; } = Donor.Mirrored();

    public static SiteModel MirroredAcceptor { get; } = Acceptor.Mirrored();

    /// <summary>The score of a site that costs nothing.</summary>
    public int Best { get; }

    public byte ContextCap { get; }

    /// <summary>The offsets that have weights, the core's first.</summary>
    public IEnumerable<int> Offsets => weights.Select(weight => weight.Offset);

    /// <summary>
    /// The model of an intron's first end, along a strand that a transcript runs with (1) or against (-1).
    /// </summary>
    public static SiteModel Opening(int sense) => sense > 0 ? Donor : MirroredAcceptor;

    public static SiteModel Closing(int sense) => sense > 0 ? Acceptor : MirroredDonor;

    /// <summary>What a letter costs at one of the <see cref="Offsets"/>, in quarter bits.</summary>
    public int WeightOf(int number, byte letter) => tables[(TableSize * number) + (letter % TableSize)];

    /// <summary>Writes the cost of the boundary before each base, for a count rounded up to whole vectors.</summary>
    /// <param name="surcharge">Is added to every cost.</param>
    [MethodImpl(Jit.Inline)]
    public void Price(byte* bases, int count, int cap, int surcharge, byte* costs, VectorWidth width)
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                Price<Simd512<byte>, Vector512<byte>>(bases, count, (byte)cap, (byte)surcharge, costs);
                break;
            case VectorWidth.Bits256:
                Price<Simd256<byte>, Vector256<byte>>(bases, count, (byte)cap, (byte)surcharge, costs);
                break;
            default:
                Price<Simd128<byte>, Vector128<byte>>(bases, count, (byte)cap, (byte)surcharge, costs);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Price<TSimd, TVector>(byte* bases, int count, byte most, byte surcharge, byte* costs)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        Weight[] all = weights;
        byte* table = tables.Pointer;
        for (nint at = 0; at < count; at += TSimd.Lanes)
        {
            TVector context = default;
            for (int n = 2; n < all.Length; n++)
            {
                TVector letters = TSimd.Load(bases + at + all[n].Offset);
                context = TSimd.AddSaturate(context, TSimd.LookUp(table + (TableSize * n), letters));
            }

            TVector core = TSimd.AddSaturate(
                TSimd.LookUp(table, TSimd.Load(bases + at + all[0].Offset)),
                TSimd.LookUp(table + TableSize, TSimd.Load(bases + at + all[1].Offset)));
            context = TSimd.Min(context, TSimd.Create((byte)(2 * ContextCap)));
            TVector cost = TSimd.ShiftRight(TSimd.AddSaturate(core, context), 1);
            TSimd.Store(TSimd.Add(TSimd.Min(cost, TSimd.Create(most)), TSimd.Create(surcharge)), costs + at);
        }
    }

    private SiteModel Mirrored() =>
        new([.. weights.Select(weight => new Weight(-1 - weight.Offset, weight.T, weight.G, weight.C, weight.A))]);

    /// <summary>How often each base stands at an offset.</summary>
    private readonly record struct Weight(int Offset, double A, double C, double G, double T)
    {
        public double Highest => Math.Max(Math.Max(A, C), Math.Max(G, T));

        public double Total => A + C + G + T;
    }
}
