using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// The flanks of an inversion lie on one diagonal, so a chain runs straight over it. This cuts the chain wherever
/// a chain on the other strand fills one of its holes, on the read and on the reference alike.
/// </summary>
internal static class InversionSplitter
{
    private const int MaxHosts = 8;
    private const int Slack = 100;
    private const int Overhang = 20;

    /// <summary>
    /// Variant callers leave shorter records out of their read depth, and then refuse a short inversion for want of
    /// coverage. So where a cut would make two such records, the chain stays whole and its alignment runs
    /// through the inversion.
    /// </summary>
    private const int ShortRecord = 1000;

    /// <summary>Splits in place. The chains come and go best first.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Split(List<Chain> chains, int readLength, int minScore)
    {
        int known = chains.Count;
        for (int n = 0; n < known && chains[n].Score >= minScore; n++)
        {
            // The hosts are the best chains, and the flanks that were split off them.
            for (int host = 0; host < chains.Count; host = host + 1 == MaxHosts ? Math.Max(known, MaxHosts) : host + 1)
            {
                Chain whole = chains[host];
                if (FindHole(whole, chains[n], readLength) is not (int start, int end))
                {
                    continue;
                }

                Interval inside = chains[n].OnRead(readLength).Mirrored(whole.IsReverse, readLength);
                int shorterFlank = Math.Min(inside.Start, readLength - inside.End);
                if (inside.Length < ShortRecord && shorterFlank < ShortRecord)
                {
                    whole.BridgedBases = Math.Max(whole.BridgedBases, inside.Length);
                    break;
                }

                // A short inversion costs less than the z-drop, so an unchecked extension would run through it.
                Chain left = chains[host] = whole.Slice(0, start);
                Chain right = whole.Slice(end, whole.Count);
                left.Limits = whole.Limits with { End = Math.Max(left.Window.QueryEnd, inside.Start + Overhang) };
                right.Limits = whole.Limits with { Start = Math.Min(right.Window.QueryStart, inside.End - Overhang) };
                chains.Add(right);
                chains[n].Molecule = whole.Molecule;
                break;
            }
        }

        if (chains.Count > known)
        {
            chains.Sort(Chain.ByScore);
        }
    }

    /// <summary>The few anchors of the host, if any, that lie inside the inversion.</summary>
    private static (int Start, int End)? FindHole(Chain host, Chain inverted, int readLength)
    {
        if (host.Contig != inverted.Contig || host.IsReverse == inverted.IsReverse)
        {
            return null;
        }

        Interval inside = inverted.OnRead(readLength).Mirrored(host.IsReverse, readLength);
        if (inside.Start <= host.Window.QueryStart || inside.End >= host.Window.QueryEnd
            || inverted.Window.TargetStart <= host.Window.TargetStart || inverted.Window.TargetEnd >= host.Window.TargetEnd)
        {
            return null;
        }

        Span<Anchor> anchors = host.Anchors;
        int start = host.FirstFrom(inside.Start);
        while (start > 0 && anchors[start - 1].Query + (anchors[start - 1].Span / 2) >= inside.Start)
        {
            start--;
        }

        int end = start;
        while (end < host.Count && anchors[end].Query + (anchors[end].Span / 2) < inside.End)
        {
            end++;
        }

        bool fits = start > 0 && end < host.Count && 3 * (end - start) < inverted.Count
            && inverted.Window.TargetStart > anchors[start - 1].Target - Slack
            && inverted.Window.TargetEnd < anchors[end].Target + Slack;
        return fits ? (start, end) : null;
    }
}
