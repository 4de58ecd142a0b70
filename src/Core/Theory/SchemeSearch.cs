using Syncmers.Selection;

namespace Syncmers.Theory;

/// <summary>Ranks the syncmer schemes of one to three positions that reach a compression with the least downsampling.</summary>
/// <param name="k">The k-mer length.</param>
/// <param name="compression">At least 1.</param>
/// <param name="rate">The chance that a base is substituted.</param>
/// <param name="strand">The strand mode, or null for smer where the positions allow it and kmer elsewhere.</param>
internal sealed class SchemeSearch(int k, double compression, double rate, StrandMode? strand)
{
    private const int MostPositions = 3;

    // With this many possible s-mers to each one in a k-mer, ties shift the density by about 3% at most.
    private const int SmersPerPlace = 64;

    /// <summary>Gets the number of schemes judged, and their share of all.</summary>
    public Action<long, double?>? Progress { get; init; }

    /// <summary>Best first. The full metrics of a scheme are worked out only when it is asked for.</summary>
    public IEnumerable<SchemeMetrics> Rank(bool byConservation, CancellationToken stop)
    {
        List<Candidate> candidates = Candidates();
        int judged = 0;
        foreach (Candidate candidate in candidates)
        {
            stop.ThrowIfCancellationRequested();
            GapModel model = ModelOf(candidate);

            // Mirror images and gapless schemes tie but for rounding, which must not decide their order.
            candidate.Cost = (float)(byConservation ? -model.Conservation : model.L2);
            Progress?.Invoke(++judged, (double)judged / candidates.Count);
        }

        return candidates.OrderBy(candidate => candidate, Comparer<Candidate>.Create(Compare)).Select(Describe);
    }

    private static int Compare(Candidate one, Candidate other) =>
        one.Cost != other.Cost ? one.Cost.CompareTo(other.Cost)
        : one.Downsample != other.Downsample ? one.Downsample.CompareTo(other.Downsample)
        : (int)other.Strand - (int)one.Strand;

    private static IEnumerable<int[]> PositionSets(int count, int last)
    {
        if (count == 0)
        {
            yield return [];
            yield break;
        }

        for (int position = count; position <= last; position++)
        {
            foreach (int[] earlier in PositionSets(count - 1, position - 1))
            {
                yield return [.. earlier, position];
            }
        }
    }

    private List<Candidate> Candidates()
    {
        List<Candidate> candidates = [];
        for (int count = 1; count <= MostPositions; count++)
        {
            // The widest window, that is the smallest s, needs the least downsampling.
            int window = (int)Math.Min(k, (count * compression) + 1e-9);
            while (window > 0 && Math.Pow(4, k - window + 1) < SmersPerPlace * window)
            {
                window--;
            }

            AddSets(candidates, count, window, mirroredOnly: strand == StrandMode.Smer);

            // An even window has no middle, so no odd set is its own mirror image. The next one allows strand=smer,
            // which usually gains more than the extra downsampling loses.
            if (count % 2 == 1 && window % 2 == 0 && strand is null or StrandMode.Smer)
            {
                AddSets(candidates, count, window - 1, mirroredOnly: true);
            }
        }

        return candidates;
    }

    private void AddSets(List<Candidate> candidates, int count, int window, bool mirroredOnly)
    {
        double downsample = Math.Max(1, Math.Round(compression * count / window, 4));
        if (window < 2)
        {
            return;
        }

        foreach (int[] positions in PositionSets(count, window))
        {
            bool isMirrored = Array.TrueForAll(positions, position => Array.IndexOf(positions, window + 1 - position) >= 0);
            if (isMirrored || !mirroredOnly)
            {
                candidates.Add(new Candidate(window, positions, downsample, strand ?? (isMirrored ? StrandMode.Smer : StrandMode.Kmer)));
            }
        }
    }

    private GapModel ModelOf(Candidate candidate)
    {
        Func<int, int[], double, int, SpreadCurve> spread = candidate.Strand == StrandMode.Kmer ? SyncmerSpread.OnCanonicalKmers : SyncmerSpread.Forward;
        return SchemeTheory.ModelOf(spread(candidate.Window, candidate.Positions, 1 / candidate.Downsample, GapModel.Horizon(k, rate)), k, rate);
    }

    private SchemeMetrics Describe(Candidate candidate)
    {
        var scheme = new SelectionScheme(new SchemeSettings(SchemeKind.Syncmer)
        {
            K = k,
            S = k - candidate.Window + 1,
            Positions = candidate.Positions,
            Downsample = candidate.Downsample,
            Strand = candidate.Strand,
        });
        return candidate.Strand == StrandMode.Kmer
            ? ModelOf(candidate).ToMetrics(scheme, "Approximate", "canonical k-mer model")
            : ModelOf(candidate).ToMetrics(scheme, "Exact", SchemeTheory.ForwardModel);
    }

    private sealed record Candidate(int Window, int[] Positions, double Downsample, StrandMode Strand)
    {
        public float Cost { get; set; }
    }
}
