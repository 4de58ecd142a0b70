using System.Text.RegularExpressions;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>A made-up gene between two stretches of random bases.</summary>
internal sealed class Gene
{
    /// <param name="lengths">Of an exon, an intron, an exon and so on.</param>
    public Gene(Random random, int[] lengths, string donor = "GTAAGT", string acceptor = "TTTCTTTTCCAG")
    {
        Contig = RandomBases(random, 1000);
        foreach ((int n, int length) in lengths.Index())
        {
            // An exon starts and ends as its intron does not, so that the intron has one place.
            string bases = n % 2 == 0 ? "C" + RandomBases(random, length - 2) + "A" : donor + RandomBases(random, length - donor.Length - acceptor.Length) + acceptor;
            Transcript += n % 2 == 0 ? bases : "";
            Introns = n % 2 == 0 ? Introns : [.. Introns, (Contig.Length, Contig.Length + length)];
            Contig += bases;
        }

        Contig += "C" + RandomBases(random, 1000);
    }

    public string Contig { get; }

    public string Transcript { get; } = "";

    public (int Start, int End)[] Introns { get; } = [];

    /// <summary>The introns as they lie on the reverse complement of the contig.</summary>
    public (int Start, int End)[] MirroredIntrons => [.. Introns.Select(intron => (Contig.Length - intron.End, Contig.Length - intron.Start)).Reverse()];

    public static (int Start, int End)[] IntronsOf(ReadAlignment record)
    {
        List<(int, int)> introns = [];
        int at = record.TargetStart;
        foreach (Match operation in Regex.Matches(record.Cigar, @"(\d+)([^I\d])"))
        {
            int end = at + int.Parse(operation.Groups[1].Value, null);
            introns.AddRange(operation.Groups[2].Value == "N" ? [(at, end)] : []);
            at = end;
        }

        return [.. introns];
    }
}
