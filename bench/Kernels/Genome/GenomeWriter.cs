using System.Text;
using Syncmers.Formats;

namespace Syncmers.Benchmarks.Genome;

/// <summary>Writes a human-like reference as FASTA, holding one contig in memory at a time.</summary>
internal static class GenomeWriter
{
    public const long MinLength = 100_000;

    /// <summary>Within what a BAI index can address.</summary>
    private const int MaxContigLength = 500_000_000;
    private const int LineWidth = 80;

    /// <summary>The human chromosomes in megabases, 1 to 22, X and Y.</summary>
    private static readonly int[] Proportions = [249, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64, 47, 51, 156, 57];

    public static void Write(string path, long length, int seed)
    {
        using OutputFile file = OutputFile.Create(path, noClobber: false, inputs: []);
        var output = new BufferedStream(file.Stream, 1 << 20);
        var builder = new ChromosomeBuilder(seed);
        foreach ((int n, int contigLength) in ContigLengths(length).Index())
        {
            output.Write(Encoding.ASCII.GetBytes($">chr{n + 1}\n"));
            ReadOnlySpan<byte> bases = builder.Build(contigLength);
            for (int start = 0; start < bases.Length; start += LineWidth)
            {
                output.Write(bases.Slice(start, Math.Min(LineWidth, bases.Length - start)));
                output.WriteByte((byte)'\n');
            }
        }

        output.Flush();
        file.Commit();
    }

    /// <summary>As many sets of 24 as keep the longest within the limit. They add up to the length exactly.</summary>
    private static IEnumerable<int> ContigLengths(long length)
    {
        long sum = Proportions.Sum();
        long sets = (length * Proportions[0] / sum / MaxContigLength) + 1;
        long done = 0, parts = 0;
        for (int n = 0; n < sets * Proportions.Length; n++)
        {
            parts += Proportions[n % Proportions.Length];
            long end = length * parts / (sum * sets);
            yield return (int)(end - done);
            done = end;
        }
    }
}
