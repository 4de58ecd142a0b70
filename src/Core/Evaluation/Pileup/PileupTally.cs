using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// Counts the bases of reads at each position, as samtools mpileup -B does. Alignments may come in any order.
/// Memory follows the positions that have been reached and not yet taken, and never the number of reads.
/// </summary>
/// <param name="mostPages">The limit on those positions, in pages. The default takes 700 MB.</param>
internal sealed class PileupTally(
    RegionSet? regions, int leastMappingQuality, int leastBaseQuality, int mostPages = 16_000)
{
    // A contig's rank is its place in the header that first had a read on it.
    private readonly Dictionary<string, (long Rank, int Length)> contigs = [];
    private readonly Dictionary<(long Rank, int Start), PileupPage> pages = [];
    private readonly PriorityQueue<PileupPage, (long Rank, int Start)> waiting = new();
    private PileupPage? latest;

    /// <summary>Whether an alignment passes the filters, and so should be added.</summary>
    public bool Admits(ReadAlignment alignment) =>
        (alignment.Flag & CoverageTally.IgnoredFlags) == 0
        && alignment.TargetId >= 0
        && alignment.MappingQuality >= leastMappingQuality;

    public void Add(AlignedColumns columns)
    {
        columns.RequireBases(kind => kind is Cigar.Match or Cigar.Mismatch or Cigar.Deletion);
        ReadAlignment alignment = columns.Alignment;
        int length = alignment.TargetLength;
        foreach ((int start, int end) in regions?.On(alignment.TargetName!) ?? [(0, length)])
        {
            Add(columns, start, Math.Min(end, length), shift: 0);

            // PAF lets an alignment to a circular contig run on across the origin.
            if (alignment.Imported is { IsPaf: true } && alignment.TargetEnd > length)
            {
                Add(columns, start, Math.Min(end, length), shift: -length);
            }
        }
    }

    /// <summary>
    /// Removes and gives the rows, in the reference's order, that no alignment from this place of the only header on
    /// can reach. Without a place, all alignments must have been added.
    /// </summary>
    public IEnumerable<AlignmentPileup> Take(int contig = int.MaxValue, int position = 0)
    {
        while (waiting.TryPeek(out PileupPage? page, out (long Rank, int Start) key)
            && (key.Rank >> 32 < contig || page.End <= position))
        {
            waiting.Dequeue();
            pages.Remove(key);
            latest = null;
            foreach (AlignmentPileup row in page.Rows())
            {
                yield return row;
            }
        }
    }

    /// <summary>Counts what an alignment has in one stretch, after its positions have been shifted.</summary>
    [MethodImpl(Jit.Hot)]
    private void Add(AlignedColumns columns, int start, int end, int shift)
    {
        if (columns.Alignment.TargetEnd + shift <= start)
        {
            return;
        }

        List<AlignedRun> runs = columns.Runs;
        for (int i = 0; i < runs.Count && runs[i].Target + shift < end; i++)
        {
            AlignedRun run = runs[i];
            bool isBeforeInsertion = i + 1 < runs.Count && runs[i + 1].Kind == Cigar.Insertion;
            int last = Math.Min(run.TargetEnd + shift, end);
            for (int from = Math.Max(run.Target + shift, start), to; from < last; from = to)
            {
                PileupPage page = PageAt(columns, from);
                to = Math.Min(last, page.End);
                page[from].SpanStep++;
                page[to].SpanStep--;
                bool endsInInsertion = isBeforeInsertion && to == run.TargetEnd + shift;
                if (run.Kind != Cigar.Skip)
                {
                    AddColumns(columns, run, from - run.Target - shift, page, from, to, endsInInsertion);
                }
                else if (columns.QualityAfter(run.Read) >= leastBaseQuality)
                {
                    page[from].IntronStep++;
                    page[to].IntronStep--;
                    page[to - 1].Inserted += endsInInsertion ? 1 : 0;
                }
            }
        }
    }

    /// <param name="offset">The column of the run that lies at <paramref name="from"/>.</param>
    [MethodImpl(Jit.Hot)]
    private void AddColumns(
        AlignedColumns columns, in AlignedRun run, int offset, PileupPage page, int from, int to, bool endsInInsertion)
    {
        for (int position = from; position < to; position++, offset++)
        {
            // As in samtools, a gap has the quality of the read's next base.
            int readBases = run.Kind == Cigar.Deletion ? run.Read : run.Read + offset;
            if (leastBaseQuality > 0 && columns.QualityAfter(readBases) < leastBaseQuality)
            {
                continue;
            }

            AlignedColumn column = columns.At(run, offset);
            if (column.Target == AlignedColumn.Same)
            {
                throw columns.NoReference("does not spell out the bases that match");
            }

            page.Add(position, column, endsInInsertion && position == to - 1);
        }
    }

    private PileupPage PageAt(AlignedColumns columns, int position)
    {
        ReadAlignment alignment = columns.Alignment;
        (string name, int start) = (alignment.TargetName!, position - (position % PileupPage.Size));
        if (latest is not null && latest.Start == start && ReferenceEquals(latest.TargetName, name))
        {
            return latest;
        }

        contigs.TryAdd(name, (((long)alignment.TargetId << 32) + contigs.Count, alignment.TargetLength));
        (long rank, int length) = contigs[name];
        if (length != alignment.TargetLength)
        {
            string cause = $"an earlier input gives '{name}' another length, so their references differ.";
            throw AlignedRuns.Refusal(alignment, "WrongReference", cause);
        }

        if (!pages.TryGetValue((rank, start), out latest))
        {
            pages[(rank, start)] = latest = pages.Count < mostPages ? new PileupPage(columns, start) : throw TooLarge();
            waiting.Enqueue(latest, (rank, start));
        }

        return latest;
    }

    private SyncmersException TooLarge() => new(
        "PileupTooLarge",
        $"The pileup would have to hold more than {(long)mostPages * PileupPage.Size / 1_000_000} million positions at "
            + "once. Give -Region, or name one file that is sorted by position, whose rows come as it is read.");
}
