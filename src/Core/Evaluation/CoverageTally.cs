using System.Runtime.CompilerServices;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>The depth of primary and supplementary alignments. Memory follows the reference's size, not the reads'.</summary>
internal sealed class CoverageTally
{
    private const int MostBins = 2048;
    private const int FinelyBinnedContigs = 500;
    private const int CoarseBinWidth = 10_000;

    private readonly List<ContigCoverage> contigs = [];
    private readonly Dictionary<(string Name, int Length), ContigCoverage> byName = [];
    private readonly ConditionalWeakTable<IReadOnlyList<Contig>, List<ContigCoverage>> byHeader = [];
    private int coveredContigs;

    /// <summary>Every contig that the alignments' headers name, covered or not.</summary>
    public IReadOnlyList<ContigCoverage> Contigs => contigs;

    public void Add(ReadAlignment alignment)
    {
        List<ContigCoverage> known = ContigsOf(alignment.Header);
        if (alignment.Kind is AlignmentKind.Primary or AlignmentKind.Supplementary)
        {
            ContigCoverage contig = known[alignment.TargetId];
            coveredContigs += contig.AlignmentCount == 0 ? 1 : 0;
            int binCount = coveredContigs <= FinelyBinnedContigs ? MostBins : Math.Clamp(contig.Length / CoarseBinWidth, 1, MostBins);
            contig.Add(alignment.TargetStart, alignment.TargetEnd, binCount);
        }
    }

    // A PAF file has no header, so its list of contigs grows as it is read.
    private List<ContigCoverage> ContigsOf(AlignmentHeader header)
    {
        List<ContigCoverage> known = byHeader.GetOrCreateValue(header.Contigs);
        while (known.Count < header.Contigs.Count)
        {
            Contig contig = header.Contigs[known.Count];
            if (!byName.TryGetValue((contig.Name, contig.Length), out ContigCoverage? coverage))
            {
                contigs.Add(coverage = byName[(contig.Name, contig.Length)] = new ContigCoverage(contig.Name, contig.Length));
            }

            known.Add(coverage);
        }

        return known;
    }
}
