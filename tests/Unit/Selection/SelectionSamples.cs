using System.Text;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Tests.Selection;

/// <summary>Schemes and sequences that reach every path of the selector.</summary>
internal static class SelectionSamples
{
    private static readonly string[] Texts =
    [
        "syncmer k=15 s=5 at=3,9", "syncmer k=19 s=11 at=2,8 hpc downsample=2.5", "syncmer k=16 s=8 at=1,4,5,6,9 hpc", "open k=29 s=15",
        "closed k=31 s=21", "closed k=64 s=32", "closed k=64 s=40 hpc", "closed k=6 s=2 order=lex", "closed k=2 s=1",
        "syncmer k=15 s=5 at=3,9 strand=kmer", "syncmer k=12 s=3 at=1,4,10 strand=forward order=lex", "open k=15 s=10 hpc", "open k=40 s=33 at=2",
        "closed k=64 s=3 prefix=8", "open k=20 s=4 prefix=12 strand=forward", "open k=9 s=2 circular", "syncmer k=14 s=3 at=1,12,13,14 circular",
        "closed k=33 s=4 circular prefix=8 strand=forward", "minimizer k=15 w=10", "minimizer k=19 w=50 hpc", "minimizer k=4 w=5 order=lex strand=forward",
        "minimizer k=32 w=1 downsample=3", "minimizer k=50 w=7", "miniception k=15 w=10 k0=5", "miniception k=8 w=20 k0=3 strand=forward downsample=2",
        "mincode k=15 c=5.5", "mincode k=30 c=4 prefix=6 order=lex", "modulo k=40 c=6 strand=forward", "words k=17 set=W4", "words k=12 set=ry,gatr,yyrrcyyrryy strand=kmer",
        "abn k=17 n=2", "mincode k=29 c=70 hpc", "syncmer k=15 s=5 at=3,9 downsample=4 window=20", "open k=12 s=4 window=6 hpc order=lex", "modulo k=33 c=30 window=25 strand=forward",
    ];

    public static TheoryData<string> Schemes => [.. Texts];

    public static TheoryData<string> SymmetricSchemes => [.. Texts.Where(text => SelectionScheme.Parse(text).IsStrandSymmetric)];

    public static VectorWidth[] Widths => Enum.GetValues<VectorWidth>();

    /// <summary>Random bases mixed with what makes ties: homopolymers, tandem repeats and palindromes.</summary>
    public static string Awkward(Random random, int length, bool withGaps = false)
    {
        var bases = new StringBuilder();
        while (bases.Length < length)
        {
            string piece = TestData.RandomBases(random, random.Next(1, 120));
            bases.Append(random.Next(withGaps ? 7 : 6) switch
            {
                0 => new string(piece[0], piece.Length),
                1 => string.Concat(Enumerable.Repeat(TestData.RandomBases(random, random.Next(2, 7)), random.Next(20))),
                2 => piece + SelectionOracle.Reverse(piece),
                6 => new string('N', random.Next(1, 4)),
                _ => piece,
            });
        }

        return bases.ToString(0, length);
    }

    public static List<Site> Sites(this SeedSelector selector, string bases)
    {
        var seeds = new Buffer<SeedSite>();
        seeds.Add(default(SeedSite));
        selector.Select(TestData.Bytes(bases), seeds);
        return seeds.Sites();
    }

    public static List<Site> Sites(this Buffer<SeedSite> seeds, int origin = 0) =>
        [.. seeds.Span.ToArray().Select(seed => new Site(origin + seed.Start, origin + seed.End, seed.IsReverse, seed.Hash))];

    public static List<Site> Sites(string scheme, string bases) => new SeedSelector(new(scheme), Machine.BestWidth).Sites(bases);
}
