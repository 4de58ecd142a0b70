using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary><see cref="Scoring.CostOf"/> from a table, for the passes that visit every edit of a path.</summary>
internal sealed unsafe class EditCosts
{
    private const int Size = 64 << 4;

    private readonly Buffer<int> table = new(Size);

    public EditCosts(Scoring scoring)
    {
        Scoring = scoring;
        for (uint difference = 0; difference < Size; difference++)
        {
            table.Add(scoring.CostOf(new Edit(difference, 0)));
        }
    }

    public Scoring Scoring { get; }

    [MethodImpl(Jit.Inline)]
    public int Of(Edit edit) => edit.Difference < Size ? table.Pointer[edit.Difference] : OfLong(edit.Difference);

    /// <summary>The score of the edits, without the first one's difference.</summary>
    [MethodImpl(Jit.Hot)]
    public long ScoreOf(ReadOnlySpan<Edit> edits)
    {
        long matches = edits[0].Matches;
        long costs = 0;
        foreach (Edit edit in edits[1..])
        {
            matches += edit.Matches;
            costs += Of(edit);
        }

        return (Scoring.Match * matches) - costs;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private int OfLong(uint difference) => Scoring.CostOf(new Edit(difference, 0));
}
