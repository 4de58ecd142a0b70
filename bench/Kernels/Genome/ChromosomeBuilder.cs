using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Benchmarks.Genome;

/// <summary>Makes chromosomes that share repeat families: two arms around a centromere of satellites and a gap.</summary>
internal sealed unsafe class ChromosomeBuilder
{
    private const double AlphaShare = 0.025, ShortSatelliteShare = 0.015, GapShare = 0.03;
    private const double DuplicationShare = 0.05, MicrosatelliteShare = 0.015;
    private const int ShortestDuplication = 1000, LongestDuplication = 200_000;
    private const int MeanMicrosatellite = 45, MeanUnique = 400;
    private const int MaxDonors = 200;

    private readonly BaseSource source;
    private readonly byte[] alphaMonomer;
    private readonly Buffer<byte> bases = new();
    private readonly Buffer<byte> piece = new();

    /// <summary>What an arm is made of, each with the running total of its occurrences a base.</summary>
    private readonly List<(double Total, Action Add)> elements = [];

    /// <summary>Stretches of earlier arms, for duplications between chromosomes.</summary>
    private readonly List<byte[]> donors = [];
    private int armStart;

    public ChromosomeBuilder(int seed)
    {
        source = new BaseSource(seed);
        alphaMonomer = source.Draw(171);
        RepeatFamily[] families = RepeatFamily.Human(source);

        // Duplications copy every other element in proportion, so those share what duplications leave.
        void Register(double share, double meanLength, Action add) =>
            elements.Add((elements.LastOrDefault().Total + (share * (1 - DuplicationShare) / meanLength), add));
        foreach (RepeatFamily family in families)
        {
            Register(family.Share, family.MeanLength, () => AddCopy(family.DrawPiece(source), source.Between(family.Youngest, family.Oldest)));
        }

        Register(MicrosatelliteShare, MeanMicrosatellite, AddMicrosatellite);
        Register(1 - MicrosatelliteShare - families.Sum(family => family.Share), MeanUnique, () => source.Draw(Extend(source.Exponential(MeanUnique))));
        Register(DuplicationShare / (1 - DuplicationShare), (LongestDuplication - ShortestDuplication) / Math.Log(LongestDuplication / ShortestDuplication), AddDuplication);
    }

    /// <summary>The bases last until the next call.</summary>
    public ReadOnlySpan<byte> Build(int length)
    {
        int end = Math.Min(10_000, length / 200);
        bases.Clear();
        bases.Reserve(length + (2 * LongestDuplication));
        Extend(end).Fill((byte)'N');
        AddTandem("CCCTAA"u8, end, 0.01);
        AddArm((int)(length * source.Between(0.15, 0.45)));
        AddSatellite(alphaMonomer, 4 + source.Below(14), (int)(length * AlphaShare));
        Extend((int)(length * GapShare)).Fill((byte)'N');
        AddSatellite("ATTCC"u8, 200 + source.Below(400), (int)(length * ShortSatelliteShare));
        AddArm((int)(length * source.Between(0.6, 0.9)));
        Extend(5 * end).Fill((byte)'N');
        AddArm(length - (2 * end));
        AddTandem("TTAGGG"u8, end, 0.01);
        Extend(end).Fill((byte)'N');
        return bases.Span;
    }

    private Span<byte> Extend(int length)
    {
        var added = new Span<byte>(bases.Reserve(length), length);
        bases.Count += length;
        return added;
    }

    private void AddArm(int end)
    {
        armStart = bases.Count;
        while (bases.Count < end)
        {
            double draw = source.Between(0, elements[^1].Total);
            int chosen = 0;
            while (elements[chosen].Total < draw)
            {
                chosen++;
            }

            elements[chosen].Add();
        }

        bases.Count = end;
        for (int n = 0; n < 3; n++)
        {
            donors.Add(StretchOf(bases.Span[armStart..], LongestDuplication).ToArray());
        }

        donors.RemoveRange(0, Math.Max(0, donors.Count - MaxDonors));
    }

    private ReadOnlySpan<byte> StretchOf(ReadOnlySpan<byte> whole, int length) =>
        length >= whole.Length ? whole : whole.Slice(source.Below(whole.Length - length), length);

    private void AddCopy(ReadOnlySpan<byte> original, double divergence)
    {
        piece.Clear();
        source.Mutate(original, divergence, 0.1, piece);
        if (source.Below(2) == 0)
        {
            bases.Add(piece.Span);
        }
        else
        {
            Bases.ReverseComplement(piece.Span, Extend(piece.Count));
        }
    }

    private void AddDuplication()
    {
        ReadOnlySpan<byte> donor = donors.Count > 0 && source.Below(3) == 0
            ? donors[source.Below(donors.Count)]
            : bases.Span[Math.Max(armStart, bases.Count - 5_000_000)..];
        AddCopy(StretchOf(donor, (int)source.LogBetween(ShortestDuplication, LongestDuplication)), source.LogBetween(0.003, 0.1));
    }

    private void AddMicrosatellite()
    {
        Span<byte> unit = stackalloc byte[1 + source.Below(6)];
        source.Draw(unit);
        AddTandem(unit, 12 + source.Exponential(MeanMicrosatellite - 12), 0.04);
    }

    /// <summary>A higher-order repeat: diverged monomers form a unit, whose copies are nearly identical.</summary>
    private void AddSatellite(ReadOnlySpan<byte> monomer, int monomers, int length)
    {
        var unit = new Buffer<byte>();
        for (int n = 0; n < monomers; n++)
        {
            source.Mutate(monomer, 0.15, 0.02, unit);
        }

        AddTandem(unit.Span, length, 0.008);
    }

    private void AddTandem(ReadOnlySpan<byte> unit, int length, double divergence)
    {
        int end = bases.Count + length;
        while (bases.Count < end)
        {
            source.Mutate(unit, divergence, 0.1, bases);
        }

        bases.Count = end;
    }
}
