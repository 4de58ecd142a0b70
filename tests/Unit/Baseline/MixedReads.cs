using Syncmers.Tests.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Baseline;

/// <summary>
/// A small genome with each kind of repeat, and named reads with each kind of variant. All is seeded.
/// </summary>
internal static class MixedReads
{
    private static readonly Random Dice = new(1);
    private static readonly string Unique = RandomBases(Dice, 80_000);
    private static readonly string Element = RandomBases(Dice, 300);
    private static readonly string Duplicon = RandomBases(Dice, 6000);
    private static readonly string Tandem = Flanked(Units(RandomBases(Dice, 43), 70, 0.03));
    private static readonly string Satellite = Units(Units(RandomBases(Dice, 171), 6, 0.15), 20, 0.01);
    private static readonly string Telomere = RandomBases(Dice, 2000) + Units("TTAGGG", 400, 0.01);
    private static readonly string Gapped = Flanked(RandomBases(Dice, 150));

    private static readonly string Dispersed =
        string.Concat(Enumerable.Range(0, 150).Select(_ => RandomBases(Dice, 200) + Substitute(Dice, Element, 0.04)));

    public static string[] Contigs { get; } =
    [
        Unique,
        Dispersed,
        Duplicon + RandomBases(Dice, 3000) + ReverseComplement(Substitute(Dice, Duplicon, 0.01)),
        Tandem,
        Satellite,
        Telomere,
        Gapped[..2000] + new string('N', 150) + Gapped[2150..],
    ];

    public static (string Name, string Bases)[] Dna(double errorRate)
    {
        var random = new Random(2);
        (string, string)[] molecules =
        [
            ("plain", Unique[1000..9000]),
            ("short", Unique[20_000..20_300]),
            ("foreign", RandomBases(random, 2000)),
            ("adapters", RandomBases(random, 150) + Unique[9000..12_000] + RandomBases(random, 700)),
            ("deletion", Unique[10_000..13_000] + Unique[15_500..18_000]),
            ("late-deletion", Unique[10_000..13_000] + Unique[14_000..14_300]),
            ("insertion", Unique[20_000..23_000] + RandomBases(random, 900) + Unique[23_000..26_000]),
            ("new-element", Unique[20_000..23_000] + Element + Unique[23_000..26_000]),
            ("inversion", Unique[30_000..33_000] + ReverseComplement(Unique[33_000..33_700]) + Unique[33_700..36_000]),
            ("duplication", Unique[40_000..44_000] + Unique[42_500..47_000]),
            ("replacement", Unique[50_000..53_000] + RandomBases(random, 1500) + Unique[54_400..57_000]),
            ("diverged", Unique[50_000..53_000] + Substitute(
                random, Unique[53_000..55_000], 0.15) + Unique[55_000..58_000]),
            ("chimera", Unique[70_000..72_000] + ReverseComplement(Unique[2000..5000])),
            ("moved-piece", Unique[1000..3000] + Unique[75_000..76_000] + Unique[3000..5000]),
            ("concatemer", string.Concat(Enumerable.Repeat(Unique[60_000..60_250], 6))),
            ("elements", Dispersed[10_000..15_000]),
            ("one-element", Dispersed[20_200..20_500]),
            ("paralog", Duplicon[1000..5000]),
            ("tandem", Tandem),
            ("grown-tandem", Tandem.Insert(3290, Tandem[2430..3290])),
            ("satellite", Satellite[5000..11_000]),
            ("telomere", Telomere[..3500]),
            ("unknown-bases", Gapped),
        ];
        return BothStrands(random, molecules, errorRate);
    }

    public static (string[] Contigs, (string Name, string Bases)[] Reads) Rna(double errorRate)
    {
        var random = new Random(3);
        Gene plain = new(random, [200, 900, 130, 4000, 160, 300, 500]);
        Gene micro = new(random, [250, 700, 15, 1200, 300]);
        Gene wide = new(random, [40, 30_000, 300, 95, 120, 8000, 35]);
        Gene rare = new(random, [200, 600, 200, 800, 200], donor: "GCAAGT");
        (string, string)[] molecules =
        [
            ("plain", plain.Transcript),
            ("tail", plain.Transcript + new string('A', 40)),
            ("skipped-exon", plain.Transcript.Remove(200, 130)),
            ("unspliced", plain.Contig[1000..2200]),
            ("micro-exon", micro.Transcript),
            ("short-ends", wide.Transcript),
            ("pseudogene", rare.Transcript),
            ("fusion", plain.Transcript[..330] + micro.Transcript[265..]),
            ("circle", string.Concat(Enumerable.Repeat(plain.Transcript[200..490], 4))),
        ];
        string[] contigs =
            [plain.Contig, micro.Contig, wide.Contig, rare.Contig, Substitute(random, rare.Transcript, 0.02)];
        return (contigs, BothStrands(random, molecules, errorRate));
    }

    private static (string, string)[] BothStrands(
        Random random, (string Name, string Bases)[] molecules, double errorRate) =>
    [
        .. molecules.SelectMany(molecule => new[]
        {
            (molecule.Name + "+", Mutate(random, molecule.Bases, errorRate)),
            (molecule.Name + "-", ReverseComplement(Mutate(random, molecule.Bases, errorRate))),
        }),
    ];

    private static string Units(string unit, int count, double divergence) =>
        string.Concat(Enumerable.Range(0, count).Select(_ => Substitute(Dice, unit, divergence)));

    private static string Flanked(string bases) => RandomBases(Dice, 2000) + bases + RandomBases(Dice, 2000);
}
