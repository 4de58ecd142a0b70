using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>Gaps that wait to be aligned together. Each goes to the cheapest kernel that can take it.</summary>
internal sealed unsafe class GapBatch(LaneFiller lanes, WideFiller wide)
{
    private const int Unsolved = -1;

    private readonly Buffer<Gap> gaps = new();
    private readonly Buffer<Edit> edits = new();
    private byte* bases;

    public int Count => gaps.Count;

    public ref Gap this[int number] => ref gaps[number];

    public static GapBatch Create(Scoring scoring, VectorWidth width) =>
        new(new LaneFiller(scoring, width), new WideFiller(scoring, new SweepAligner(scoring, width)));

    public void Start(byte* staged)
    {
        bases = staged;
        gaps.Clear();
        edits.Clear();
    }

    /// <param name="mayHaveUnknown">Whether the gap must be checked for N, which the lanes do not know.</param>
    [MethodImpl(Jit.Inline)]
    public void Add(in Gap given, bool mayHaveUnknown)
    {
        gaps.Add(given);
        ref Gap gap = ref gaps[gaps.Count - 1];
        int n = gap.TargetLength;
        int m = gap.QueryLength;
        if ((long)n * m <= 1)
        {
            // One indel, one mismatch or nothing explains the gap.
            uint kind = m == 0 ? Cigar.Deletion : Cigar.Insertion;
            bool isMatch = n == m && (n == 0 || bases[gap.Target] == bases[gap.Query]);
            gap.LeadingMatches = isMatch ? n : 0;
            gap.FirstEdit = edits.Count;
            gap.EditCount = 1 - Branchless.Bit(isMatch);
            edits.Add(new Edit(n == m ? Edit.Substitution : Cigar.Pack(kind, n + m), 0));
        }
        else if ((mayHaveUnknown && gap.HasUnknown(bases)) || !lanes.TryAdd(ref gap, gaps.Count - 1))
        {
            gap.EditCount = Unsolved;
        }
    }

    /// <inheritdoc cref="LaneFiller.Fill"/>
    public void Fill(bool isDraft) => lanes.Fill(gaps.Pointer, bases, edits, isDraft);

    /// <summary>Like <see cref="Write"/>, but a gap that no lane took is left pending, to be aligned once, with the doubts around it.</summary>
    [MethodImpl(Jit.Inline)]
    public void Draft(int number, EditScript script)
    {
        ref Gap gap = ref gaps[number];
        if (gap.EditCount == Unsolved)
        {
            script.Edits.Add(new Edit(Cigar.Pack(Cigar.Insertion | Edit.Excused, gap.QueryLength), 0));
            script.Edits.Add(new Edit(Cigar.Pack(Cigar.Deletion | Edit.Excused, gap.TargetLength), 0));
        }
        else
        {
            script.Add(gap, edits.Pointer, bases, isDraft: true);
        }
    }

    /// <summary>After <see cref="Fill"/>, appends a gap's path.</summary>
    [MethodImpl(Jit.Inline)]
    public void Write(int number, EditScript script)
    {
        if (gaps[number].EditCount == Unsolved)
        {
            wide.Fill(gaps[number], bases, script);
        }
        else
        {
            script.Add(gaps[number], edits.Pointer, bases);
        }
    }
}
