using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>What the cmdlets with a -Region parameter share.</summary>
internal static class Regions
{
    /// <summary>Makes the file give only the records of the regions, and tells -Verbose how.</summary>
    public static void Restrict(this Cmdlet cmdlet, AlignmentFile file, string path, RegionSet regions) => cmdlet.WriteVerbose(file.Restrict(regions) is { } index
        ? $"Finding the region with the index '{index}'."
        : $"'{path}' has no index, so all of it is scanned for the region. A sorted BAM file with a .bai or .csi is far faster.");

    /// <summary>Whether an alignment overlaps the regions, which must be on its reference.</summary>
    public static bool Admit(this RegionSet regions, ReadAlignment alignment)
    {
        regions.Require(alignment);
        return regions.Overlaps(alignment.Header, Footprint.Of(alignment));
    }

    /// <summary>For regions on contigs that no input has named. PAF lists none, so there a mistyped name cannot be told from one without reads.</summary>
    public static void WarnOfUnmet(this Cmdlet cmdlet, IEnumerable<TextRegion> regions)
    {
        foreach (TextRegion region in regions)
        {
            cmdlet.WriteWarning($"No alignment is on the contig of the region '{region.Text}'.");
        }
    }
}
