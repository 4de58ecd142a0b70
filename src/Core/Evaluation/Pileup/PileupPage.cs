using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>The numbers of reads at one position.</summary>
internal struct PileupCounts
{
    public int A;
    public int C;
    public int G;
    public int T;
    public int N;
    public int Deleted;
    public int Inserted;

    /// <summary>Reads that differ from the reference in any way, each counted once.</summary>
    public int Alternate;

    /// <summary>How many more reads span this position than the one before, whatever their qualities.</summary>
    public int SpanStep;

    /// <summary>The same for reads with an intron, which may be too long to count position by position.</summary>
    public int IntronStep;
}

/// <summary>The pileup of a short stretch of a contig.</summary>
internal sealed class PileupPage
{
    public const int Size = 1024;

    private readonly PileupCounts[] counts = new PileupCounts[Size + 1];
    private readonly byte[] letters;

    /// <param name="columns">An alignment to the page's contig.</param>
    public PileupPage(AlignedColumns columns, int start)
    {
        Start = start;
        TargetName = columns.Alignment.TargetName!;
        letters = new byte[Math.Min(Size, columns.Alignment.TargetLength - start)];
        letters.AsSpan().Fill((byte)'N');
        columns.TryCopyTarget(start, letters);
    }

    public string TargetName { get; }

    public int Start { get; }

    public int End => Start + letters.Length;

    public ref PileupCounts this[int position] => ref counts[position - Start];

    /// <summary>Counts a read's base or deletion.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int position, AlignedColumn column, bool isBeforeInsertion)
    {
        // Without a reference, the letters come from the tags of the reads.
        letters[position - Start] = column.Target;
        ref PileupCounts at = ref this[position];
        bool differs = column.Read != column.Target;
        switch ((char)column.Read)
        {
            case 'A':
                at.A++;
                break;
            case 'C':
                at.C++;
                break;
            case 'G':
                at.G++;
                break;
            case 'T':
                at.T++;
                break;
            case (char)AlignedColumn.Gap:
                at.Deleted++;
                break;
            default:
                // An unknown base is no evidence of another allele.
                at.N++;
                differs = false;
                break;
        }

        at.Inserted += isBeforeInsertion ? 1 : 0;
        at.Alternate += differs || isBeforeInsertion ? 1 : 0;
    }

    /// <summary>A row for each position that some read spans.</summary>
    public IEnumerable<AlignmentPileup> Rows()
    {
        for (int i = 0, spanning = 0, skipped = 0; i < letters.Length; i++)
        {
            spanning += counts[i].SpanStep;
            skipped += counts[i].IntronStep;
            if (spanning > 0)
            {
                yield return new AlignmentPileup(TargetName, Start + i, letters[i], counts[i], skipped);
            }
        }
    }
}
