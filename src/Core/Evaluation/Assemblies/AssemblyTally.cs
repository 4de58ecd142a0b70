using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// How an assembly differs from its reference, from its primary and supplementary alignments in any order. It keeps
/// their coordinates, and so gives up on more of them than an assembly has.
/// </summary>
internal sealed class AssemblyTally(int mostBlocks = 300_000)
{
    /// <summary>From this length on, an insertion or deletion is by custom a structural variant.</summary>
    public const int LongIndel = 50;

    // Two assemblies may use the same names, so a contig is known by its header too.
    private readonly Dictionary<(AlignmentHeader, string), Query> queries = [];
    private readonly HashSet<IReadOnlyList<Contig>> references = [];
    private int blockCount;
    private long matches;
    private long substitutions;
    private bool lacksIdentity;

    /// <summary>The contigs that have a primary alignment.</summary>
    public long MappedCount { get; private set; }

    /// <summary>Whether there were too many alignments, and none of the figures may be used.</summary>
    public bool HasGivenUp => blockCount > mostBlocks;

    /// <summary>False if some alignment has no CIGAR, so that no difference can be counted.</summary>
    public bool HasBases { get; private set; } = true;

    /// <summary>Whether most sequences are named as a sequencer or an archive names reads.</summary>
    public bool HasReadNames => queries.Count < 2 * queries.Values.Count(
        query => ReadNames.MakerOf(query.Whole.Name) is not (ReadMaker.Unknown or ReadMaker.Simulator));

    /// <summary>Pairs of different bases, but for those with an N. Null if the records do not tell.</summary>
    public long? Substitutions => HasBases && !lacksIdentity ? substitutions : null;

    /// <summary>The lengths of the insertions: bases that only the assembly has.</summary>
    public Histogram Insertions { get; } = new();

    public Histogram Deletions { get; } = new();

    /// <summary>Matches as a share of matches, substitutions and indels, with each indel counted once.</summary>
    public double? Identity => (double)matches / (matches + Substitutions + Insertions.Count + Deletions.Count);

    public long ReferenceLength => ReferenceContigs().Sum(contig => (long)contig.Length);

    /// <summary>The bases of the contigs that have a record.</summary>
    public long QueryLength => queries.Values.Sum(query => (long)query.Whole.Length);

    /// <summary>
    /// Makes contigs of the reference count that the alignments' own header may lack, as that of PAF does.
    /// </summary>
    public void Include(IReadOnlyList<Contig> reference) => references.Add(reference);

    public void Add(ReadAlignment alignment)
    {
        if (alignment.Kind == AlignmentKind.Secondary || HasGivenUp)
        {
            return;
        }

        Include(alignment.Header.Contigs);
        if (!queries.TryGetValue((alignment.Header, alignment.ReadName), out Query? query))
        {
            var whole = new Stretch(alignment.ReadName, alignment.ReadLength, 0, alignment.ReadLength);
            queries[(alignment.Header, alignment.ReadName)] = query = new Query(whole, [], []);
        }

        int known = query.Blocks.Count;
        if (alignment.Kind != AlignmentKind.Unmapped)
        {
            MappedCount += alignment.Kind == AlignmentKind.Primary ? 1 : 0;
            query.Alignments.Add(Block.Whole(alignment));
            query.Blocks.AddRange(Block.Split(alignment, LongIndel));
            CountDifferences(alignment);
        }

        blockCount += Math.Max(1, query.Blocks.Count - known);
        if (HasGivenUp)
        {
            queries.Clear();
        }
    }

    /// <summary>Along each contig. An alignment that lies within a longer one on the contig makes none.</summary>
    public IEnumerable<Break> Breaks()
    {
        foreach (Query query in queries.Values)
        {
            Block? before = null;
            foreach (Block next in query.Alignments.OrderBy(block => (block.Query.Start, -block.Query.End)))
            {
                if (before is not null && next.Query.End <= before.Query.End)
                {
                    continue;
                }

                if (before is not null)
                {
                    yield return new Break(before, next);
                }

                before = next;
            }
        }
    }

    /// <summary>What lies in no alignment, or only in a long deletion.</summary>
    public IEnumerable<Stretch> UnalignedOfReference()
    {
        ILookup<string, Stretch> aligned = queries.Values
            .SelectMany(query => query.Blocks)
            .SelectMany(block => Unwrapped(block.Target))
            .ToLookup(stretch => stretch.Name);
        return ReferenceContigs().SelectMany(
            contig => Rest(new Stretch(contig.Name, contig.Length, 0, contig.Length), aligned[contig.Name]));
    }

    /// <summary>What lies in no alignment, or only in a long insertion.</summary>
    public IEnumerable<Stretch> UnalignedOfAssembly() =>
        queries.Values.SelectMany(query => Rest(query.Whole, query.Blocks.Select(block => block.Query)));

    /// <summary>PAF lets an alignment to a circular contig run on across the origin.</summary>
    private static Stretch[] Unwrapped(Stretch stretch)
    {
        (int start, int end) = (Math.Max(0, stretch.Start - stretch.Length), stretch.End - stretch.Length);
        return end > 0 ? [stretch, stretch with { Start = start, End = end }] : [stretch];
    }

    private static IEnumerable<Stretch> Rest(Stretch whole, IEnumerable<Stretch> parts)
    {
        int reached = 0;
        foreach (Stretch part in parts.OrderBy(part => part.Start).Append(whole with { Start = whole.End }))
        {
            if (Math.Min(part.Start, whole.End) > reached)
            {
                yield return whole with { Start = reached, End = Math.Min(part.Start, whole.End) };
            }

            reached = Math.Max(reached, part.End);
        }
    }

    private IEnumerable<Contig> ReferenceContigs() =>
        references.SelectMany(contigs => contigs).DistinctBy(contig => contig.Name);

    private void CountDifferences(ReadAlignment alignment)
    {
        HasBases &= !alignment.Operations.IsEmpty;
        lacksIdentity |= double.IsNaN(alignment.Identity);
        long pairs = 0;
        foreach (uint operation in alignment.Operations.Span)
        {
            switch (Cigar.Kind(operation))
            {
                case Cigar.Insertion:
                    Insertions.Add(Cigar.Length(operation));
                    break;
                case Cigar.Deletion:
                    Deletions.Add(Cigar.Length(operation));
                    break;
                default:
                    pairs += Cigar.ReadSpan(operation);
                    break;
            }
        }

        matches += alignment.MatchCount;
        substitutions += Math.Max(0, pairs - alignment.MatchCount - (alignment.Evidence?.UnknownBases ?? 0));
    }

    /// <param name="Blocks">The alignments, cut at their long indels.</param>
    private sealed record Query(Stretch Whole, List<Block> Alignments, List<Block> Blocks);
}
