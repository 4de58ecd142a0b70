using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Tests.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Alignment;

public unsafe class SpliceKernelTests
{
    public static TheoryData<int> Widths => TestData.Widths;

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_site_costs_the_sum_of_its_weights(int width)
    {
        var random = new Random(1);
        foreach (SiteModel model in (SiteModel[])[SiteModel.Donor, SiteModel.Acceptor, SiteModel.MirroredDonor, SiteModel.MirroredAcceptor])
        {
            string text = RandomBases(random, 3000).Replace("ACA", "AnA");
            var bases = new Buffer<byte>();
            var costs = new Buffer<byte>(text.Length) { Count = text.Length };
            bases.Add(Bytes(text));
            model.Price(
                bases.Pointer + SiteModel.Reach,
                text.Length - (2 * SiteModel.Reach),
                model.Best + 26,
                7,
                costs.Pointer,
                (VectorWidth)width);
            for (int at = SiteModel.Reach; at < text.Length - SiteModel.Reach; at++)
            {
                Assert.Equal(model.Best - SiteScore(model, text, at, -26) + 7, costs[at - SiteModel.Reach]);
            }
        }
    }

    [Fact]
    public void The_model_prefers_GT_then_GC_then_AT_and_reads_the_same_on_both_strands()
    {
        string[] donors = ["GT", "GC", "AT", "CC"];
        string[] sites = [.. donors.Select(core => $"ACGTACGTACGTCAG{core}AAGTACGTACGTACGT")];
        int[] scores = [.. sites.Select(site => SiteScore(SiteModel.Donor, site, 15, -26))];

        Assert.Equal(scores.OrderDescending().Distinct(), scores);
        Assert.Equal(scores, sites.Select(site => SiteScore(SiteModel.MirroredDonor, ReverseComplement(site), site.Length - 15, -26)));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_exon_kernel_follows_its_recurrence(int width)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            int count = 64 * random.Next(1, 6), rows = random.Next(1, ExonSearch.MaxRows + 1), watched = random.Next(count);
            string target = RandomBases(random, count + 1);
            string query = (Mutate(random, target[random.Next(count)..], 0.15) + RandomBases(random, rows))[..rows];
            byte[] closings = Costs(count, 60), entries = Costs(rows + 1, 400), exits = Costs(rows + 1, 400);
            Buffer<byte> bases = Lay(Bytes(target + query)), tables = Lay([.. closings, .. entries, .. exits]),
                ends = new(count) { Count = count }, scratch = new(2 * (count + ExonKernel.Guard));
            var trail = new Buffer<byte>(rows + 1) { Count = rows + 1 };
            var kernel = new ExonKernel
            {
                Mismatch = (byte)random.Next(1, 33),
                Insertion = (byte)random.Next(1, 33),
                Deletion = (byte)random.Next(1, 33),
                Query = bases.Pointer + target.Length,
                Rows = rows,
                Entries = tables.Pointer + count,
                Exits = tables.Pointer + count + rows + 1,
            };
            kernel.Run(bases.Pointer + 1, tables.Pointer, count, ends.Pointer, scratch.Pointer, watched, trail.Pointer, (VectorWidth)width);

            int[] best = [.. Enumerable.Repeat(255, count)], above = [.. best];
            for (int j = 0; j <= rows; j++)
            {
                int[] row = new int[count];
                for (int i = 0; i < count; i++)
                {
                    int column = j > 0 && target[i] == query[j - 1] ? 0 : kernel.Mismatch;
                    int inside = Math.Min(above[i] + kernel.Insertion, column + Math.Min(i > 0 ? above[i - 1] : 255, i > 1 ? above[i - 2] + kernel.Deletion : 255));
                    (best[i], row[i]) = (Math.Min(best[i], inside + exits[j]), Math.Min(inside, closings[i] + entries[j]));
                }

                above = row;
                Assert.Equal(best[watched], trail[j]);
            }

            Assert.Equal(best, new Span<byte>(ends.Pointer, count).ToArray().Select(cost => (int)cost));
            GC.KeepAlive((bases, tables, ends, scratch));
        }

        byte[] Costs(int count, int range) => [.. Enumerable.Range(0, count).Select(_ => (byte)Math.Min(255, random.Next(range)))];
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_junction_is_the_best_of_every_pair_of_sites(int width)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 150; trial++)
        {
            // The intron is too long to be a deletion, and its length's cost does not depend on the choice.
            string left = RandomBases(random, random.Next(15, 50)), right = RandomBases(random, random.Next(15, 50));
            string contig = RandomBases(random, 30) + left + (trial % 5 == 0 ? "" : "GT") + RandomBases(random, 1200) + (trial % 7 == 0 ? "" : "AG") + right + RandomBases(random, 30);
            string read = Mutate(random, left + right, 0.1);
            int sense = trial % 4 == 0 ? -1 : 1;
            ErrorModel errors = ErrorModel.For(1 + (trial % 9), 100, 0.05);
            using var mapper = new Mapper("splice", [contig]);
            var locus = new Locus(mapper.Index.Reference);
            locus.Load(0, Bytes(read), isReverse: false, new(0, read.Length));
            locus.Assume(sense, errors);
            var junction = new Junction(new SiteScorer(new(0.05), 2, (VectorWidth)width), 200_000, (VectorWidth)width);
            junction.Follow(locus, new(30, 0), new(contig.Length - 30, read.Length));
            junction.Place();

            const int Columns = 120;
            int[,] before = Oracle.Scores(contig.Substring(30, Columns), read, errors.Costs);
            int[,] after = Oracle.Scores(ReverseComplement(contig[..^30])[..Columns], ReverseComplement(read), errors.Costs);
            int Opening(int i, int j) => before[i, j] + SiteScore(SiteModel.Opening(sense), contig, 30 + i, errors.AnySite);
            int Closing(int i, int j) => after[i, read.Length - j] + SiteScore(SiteModel.Closing(sense), contig, contig.Length - 30 - i, errors.AnySite);
            IEnumerable<int> rows = Enumerable.Range(0, read.Length + 1), columns = Enumerable.Range(0, Columns);
            Intron chosen = junction.Chosen.Value;
            bool isMinor = contig[chosen.Start..chosen.End].Remove(2, chosen.Length - 4) == (sense > 0 ? "ATAC" : "GTAT");

            Assert.InRange(
                rows.Max(j => columns.Max(i => Opening(i, j)) + columns.Max(i => Closing(i, j))) - rows.Max(j => Opening(chosen.Start - 30, j) + Closing(contig.Length - 30 - chosen.End, j)),
                0,
                isMinor ? SiteModel.MinorRefund : 0);
        }
    }

    private static int SiteScore(SiteModel model, string bases, int at, int anySite)
    {
        int[] weights = [.. model.Offsets.Select((offset, n) => model.WeightOf(n, (byte)bases[at + offset]))];
        return Math.Max(anySite, model.Best - ((weights[0] + weights[1] + Math.Min(weights[2..].Sum(), 2 * model.ContextCap)) / 2));
    }

    private static Buffer<byte> Lay(byte[] bytes)
    {
        var buffer = new Buffer<byte>();
        buffer.Add(bytes);
        return buffer;
    }
}
