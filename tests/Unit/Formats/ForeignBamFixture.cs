using System.Globalization;
using System.Text;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

/// <summary>Random SAM text with all that other mappers write, for samtools to sort, index and judge.</summary>
public abstract class ForeignBamFixture : WriterFixture
{
    protected static readonly (string Name, int Length)[] Contigs = [("empty", 5000), ("one", 1_500_000), ("HLA:01", 40_000), ("none", 900), ("last", 200_000)];

    /// <summary>Writes a sorted BAM file without an index.</summary>
    protected string MakeBam(int seed, int count, string name = "foreign.bam")
    {
        var random = new Random(seed);
        var sam = new StringBuilder(string.Concat(Contigs.Select(contig => $"@SQ\tSN:{contig.Name}\tLN:{contig.Length}\n")));
        for (int i = 0; i < count; i++)
        {
            (string contig, int length) = Contigs[random.GetItems([1, 1, 1, 2, 4], 1)[0]];
            (int Length, char Kind)[] operations = [.. Enumerable.Range(0, 1 + (2 * random.Next(6))).Select(step => step % 2 == 0
                ? (random.Next(1, 150), "MM=X"[random.Next(4)])
                : random.Next(25) == 0 ? (random.Next(1, length / 6), 'N') : (random.Next(1, 90), "IDDNP"[random.Next(5)]))];
            int span = operations.Where(operation => operation.Kind is not ('I' or 'P')).Sum(operation => operation.Length);
            int position = 1 + Math.Min(length - span, random.Next(3) == 0 ? (16_384 * random.Next(3)) + random.Next(2) : random.Next(length));
            int flag = random.GetItems([0, 0, 0, 16, 16, 2048, 256, 512, 1024, 4, 69], 1)[0];
            string bases = TestData.RandomBases(random, 3 + operations.Where(operation => operation.Kind is not ('D' or 'N' or 'P')).Sum(operation => operation.Length));
            string place = flag == 4 ? "*\t0\t0\t*"
                : flag == 69 ? $"{contig}\t{position}\t0\t*"
                : $"{contig}\t{position}\t{random.Next(61)}\t2H3S{string.Concat(operations.Select(operation => $"{operation.Length}{operation.Kind}"))}";
            sam.Append(CultureInfo.InvariantCulture, $"r{i}\t{flag}\t{place}\t*\t0\t0\t{bases}\t{new string(random.GetItems<char>("#5?I", bases.Length))}\n");
        }

        File.WriteAllText(PathOf("foreign.sam"), sam.ToString());
        Run("samtools", "sort", "--no-PG", "-o", PathOf(name), PathOf("foreign.sam"));
        return PathOf(name);
    }

    protected static string RandomRegion(Random random)
    {
        (string name, int length) = Contigs[random.GetItems([0, 1, 1, 1, 2, 4], 1)[0]];
        int first = 1 + Math.Min(length - 1, random.Next(4) == 0 ? (16_384 * random.Next(1, 4)) - random.Next(2) : random.Next(length));
        return $"{name}:{first}-{Math.Min(length, first + random.GetItems([0, 100, 10_000, 300_000], 1)[0])}";
    }

    protected static string[] Names(string path, params string[] regions)
    {
        using AlignmentFile file = AlignmentFile.Open(path);
        file.Restrict(new RegionSet(regions));
        return [.. file.Records().Select(record => record.ReadName)];
    }
}
