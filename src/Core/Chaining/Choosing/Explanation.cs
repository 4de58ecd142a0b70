using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// What the chains say of a read: its parts in order along it, each with a leading chain and that one's rivals.
/// It never changes. A step that learns more makes a new one.
/// </summary>
/// <param name="candidates">Each part's leader, followed by its rivals, best first.</param>
/// <param name="leaders">Where each part's leader stands among the candidates.</param>
internal sealed class Explanation(int readLength, Candidate[] candidates, int[] leaders)
{
    public ReadOnlySpan<Candidate> Candidates => candidates;

    public int PartCount => leaders.Length;

    [MethodImpl(Jit.Inline)]
    public ref readonly Candidate Leader(int part) => ref candidates[leaders[part]];

    /// <summary>The numbers of a part's candidates, of which the first is its leader.</summary>
    public Interval CandidatesOf(int part) =>
        new(leaders[part], part + 1 < PartCount ? leaders[part + 1] : candidates.Length);

    /// <summary>
    /// The stretch that no part covers just before this one; for the count of parts, at the read's end.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public Interval UnexplainedBefore(int part) => new(
        part > 0 ? Leader(part - 1).Chain.OnRead(readLength).End : 0,
        part < PartCount ? Leader(part).Chain.OnRead(readLength).Start : readLength);

    /// <summary>The same parts, with a new version of each candidate.</summary>
    public Explanation With(Candidate[] revised) => new(readLength, revised, leaders);
}
