using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>Regions taken together, so that what lies in several of them counts once. For one thread.</summary>
internal sealed class RegionSet(IEnumerable<string> texts)
{
    private readonly Dictionary<string, (int Start, int End)[]> merged = [];
    private ILookup<string, TextRegion>? byName;
    private AlignmentHeader? checkedHeader;

    /// <summary>In the order given.</summary>
    public IReadOnlyList<TextRegion> Regions { get; } = [.. texts.Select(text => new TextRegion(text))];

    /// <summary>Where no header has vouched for them, the regions on whose contig no record has been.</summary>
    public IEnumerable<TextRegion> Unmet =>
        checkedHeader is not null || merged.Count == 0 ? [] : Regions.Where(region => region.Text != TextRegion.Unplaced && !merged.Keys.Any(contig => region.On(contig) is not null));

    /// <summary>The regions that may mean this contig.</summary>
    public IEnumerable<TextRegion> Naming(string contig) =>
        (byName ??= Regions.SelectMany(region => new[] { region.Name, region.Text }.Distinct(), (region, name) => (region, name)).ToLookup(pair => pair.name, pair => pair.region))[contig];

    /// <summary>The stretches of a contig, in order and with bases between them.</summary>
    public (int Start, int End)[] On(string contig)
    {
        if (!merged.TryGetValue(contig, out (int Start, int End)[]? found))
        {
            List<(int Start, int End)> stretches = [];
            foreach ((int start, int end) in Naming(contig).Select(region => region.On(contig)).OfType<(int, int)>().Order())
            {
                if (stretches.Count > 0 && start <= stretches[^1].End)
                {
                    stretches[^1] = (stretches[^1].Start, Math.Max(end, stretches[^1].End));
                }
                else
                {
                    stretches.Add((start, end));
                }
            }

            merged[contig] = found = [.. stretches];
        }

        return found;
    }

    [MethodImpl(Jit.Hot)]
    public bool Overlaps(AlignmentHeader header, in Footprint record)
    {
        foreach ((int start, int end) in On(record.TargetId < 0 ? TextRegion.Unplaced : header.Contigs[record.TargetId].Name))
        {
            if (record.TargetId < 0 || record.Overlaps(start, end))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Refuses a region that is not on the alignment's reference. PAF does not list its contigs, so there only <see cref="Unmet"/> can tell.</summary>
    public void Require(ReadAlignment alignment)
    {
        if (alignment.Imported is not { IsPaf: true })
        {
            Require(alignment.Header, alignment.Imported is null ? null : alignment.Read.SourcePath);
        }
    }

    /// <summary>Refuses a region that is not on one of the header's contigs.</summary>
    public void Require(AlignmentHeader header, string? path, bool takesUnplaced = false)
    {
        if (header != checkedHeader)
        {
            foreach (TextRegion region in Regions.Where(region => !takesUnplaced || region.Text != TextRegion.Unplaced))
            {
                region.Require(header, path);
            }

            checkedHeader = header;
        }
    }
}
