using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <param name="WindowSize">For a stretch of a given length.</param>
/// <param name="CountsBreadth">Whether to spend a bit on each position that is covered.</param>
internal sealed record CoverageOptions(Func<int, int> WindowSize, bool CountsBreadth = true, int MinimumMappingQuality = 0, RegionSet? Regions = null);

/// <summary>Coverage as samtools counts it, by contig or by region. Memory follows the reference's size, not the reads'.</summary>
internal sealed class CoverageTally(CoverageOptions options)
{
    /// <summary>Unmapped, secondary, failed and duplicate records, which samtools leaves out.</summary>
    public const int IgnoredFlags = 4 | 256 | 512 | 1024;

    private readonly List<CoverageTrack> wholeContigs = [];
    private readonly Dictionary<TextRegion, CoverageTrack> byRegion = [];
    private readonly Dictionary<(string Name, int Length), (int Rank, CoverageTrack[] Tracks)> byName = [];
    private readonly ConditionalWeakTable<IReadOnlyList<Contig>, List<CoverageTrack[]>> byHeader = [];
    private AlignmentHeader? latest;
    private List<CoverageTrack[]> latestTracks = [];
    private int taken;

    /// <summary>Without regions, every contig that the headers name, covered or not.</summary>
    public IReadOnlyList<CoverageTrack> Contigs => wholeContigs;

    /// <summary>The regions that are on none of the contigs met so far.</summary>
    public IEnumerable<TextRegion> Unmet => options.Regions?.Regions.Where(region => !byRegion.ContainsKey(region)) ?? [];

    public void Add(ReadAlignment alignment) => Add(alignment.Header, Footprint.Of(alignment), mayWrap: alignment.Imported is { IsPaf: true });

    /// <param name="mayWrap">Whether a record that ends beyond its contig goes on at the start, as PAF's do on a circle.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(AlignmentHeader header, in Footprint record, bool mayWrap)
    {
        Include(header);
        if ((record.Flag & IgnoredFlags) != 0 || record.MappingQuality < options.MinimumMappingQuality)
        {
            return;
        }

        foreach (CoverageTrack track in latestTracks[record.TargetId])
        {
            track.Add(record);
            if (mayWrap && record.End > track.Contig.Length)
            {
                track.Add(record, -track.Contig.Length);
            }
        }
    }

    /// <summary>Makes the header's contigs count, also those without alignments. Headers are joined by their contigs' names and lengths.</summary>
    [MethodImpl(Jit.Inline)]
    public void Include(AlignmentHeader header)
    {
        if (header != latest || latestTracks.Count < header.Contigs.Count)
        {
            (latest, latestTracks) = (header, byHeader.GetOrCreateValue(header.Contigs));
            while (latestTracks.Count < header.Contigs.Count)
            {
                latestTracks.Add(TracksOf(header.Contigs[latestTracks.Count]));
            }
        }
    }

    /// <summary>
    /// The next window, in the order of the regions or else of the contigs, unless an alignment that starts at or after the given
    /// place of the only header could reach it. Without a place, all alignments must have been added.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public AlignmentCoverage? Take(int contig = int.MaxValue, int position = 0)
    {
        for (; taken < (options.Regions?.Regions.Count ?? wholeContigs.Count); taken++)
        {
            CoverageTrack? track = options.Regions is null ? wholeContigs[taken] : byRegion.GetValueOrDefault(options.Regions.Regions[taken]);
            if (track is null && contig < int.MaxValue)
            {
                return null;
            }

            if (track is { IsTaken: false })
            {
                int rank = byName[(track.Contig.Name, track.Contig.Length)].Rank;
                return track.Take(rank < contig ? int.MaxValue : rank == contig ? position : -1);
            }
        }

        return null;
    }

    private CoverageTrack[] TracksOf(Contig contig)
    {
        if (byName.TryGetValue((contig.Name, contig.Length), out (int, CoverageTrack[] Tracks) known))
        {
            return known.Tracks;
        }

        List<CoverageTrack> tracks = [];
        if (options.Regions is null)
        {
            tracks.Add(new CoverageTrack(contig, 0, contig.Length, options));
            wholeContigs.Add(tracks[0]);
        }

        foreach (TextRegion region in options.Regions?.Naming(contig.Name) ?? [])
        {
            if (region.On(contig.Name) is not null)
            {
                (int start, int end) = byRegion.ContainsKey(region)
                    ? throw region.Refusal($"the inputs give '{contig.Name}' two lengths, so their references differ.")
                    : region.Within(contig);
                tracks.Add(byRegion[region] = new CoverageTrack(contig, start, end, options));
            }
        }

        return (byName[(contig.Name, contig.Length)] = (byName.Count, [.. tracks])).Tracks;
    }
}
