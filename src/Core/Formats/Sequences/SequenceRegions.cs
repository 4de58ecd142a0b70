using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Cuts regions out of sequences, in the order in which the regions were given.</summary>
internal static class SequenceRegions
{
    /// <summary>Looks the regions up in a reference that comes from <paramref name="path"/>.</summary>
    public static IEnumerable<SequenceRecord> Cut(IContigBases reference, RegionSet regions, string path)
    {
        regions.Require(new AlignmentHeader(reference.Contigs, []), path);
        Dictionary<TextRegion, int> contigIds = [];
        for (int id = 0; id < reference.Contigs.Count; id++)
        {
            foreach (TextRegion region in Meaning(regions, reference.Contigs[id].Name))
            {
                contigIds[region] = id;
            }
        }

        foreach (TextRegion region in regions.Regions)
        {
            (string name, int start, int length) = Locate(region, reference.Contigs[contigIds[region]], path);
            yield return Copy(reference, contigIds[region], name, start, length, path);
        }
    }

    /// <summary>Gives every contig of a reference whole.</summary>
    public static IEnumerable<SequenceRecord> All(IContigBases reference, string path) =>
        reference.Contigs.Select((contig, id) => Copy(reference, id, contig.Name, 0, contig.Length, path));

    /// <summary>Reads through records, which may be borrowed, until every region has been met.</summary>
    public static List<SequenceRecord> Cut(IEnumerable<SequenceRecord> records, RegionSet regions, string path)
    {
        Dictionary<TextRegion, SequenceRecord> found = [];

        // The first sequence serves as an example in an error, and the others that are kept are the wanted ones.
        List<Contig> met = [];
        foreach (SequenceRecord record in records)
        {
            var contig = new Contig(record.Name, record.Length);
            if (met.Count == 0 || regions.Naming(record.Name).Any())
            {
                met.Add(contig);
            }

            foreach (TextRegion region in Meaning(regions, record.Name))
            {
                (string name, int start, int length) = Locate(region, contig, path);
                ReadOnlyMemory<byte> qualities =
                    record.Qualities.IsEmpty ? null : record.Qualities.Slice(start, length);
                var part = new SequenceRecord(name, null, record.Bases.Slice(start, length), qualities);
                part.SourcePath = path;
                found.TryAdd(region, part.Detach());
            }

            if (found.Count == regions.Regions.Count)
            {
                break;
            }
        }

        regions.Require(new AlignmentHeader(met, []), path);
        return [.. regions.Regions.Select(region => found[region])];
    }

    private static IEnumerable<TextRegion> Meaning(RegionSet regions, string contig) =>
        regions.Naming(contig).Where(region => region.On(contig) is not null);

    /// <summary>A part is named as samtools faidx names it, and a whole contig keeps its name.</summary>
    private static (string Name, int Start, int Length) Locate(TextRegion region, Contig contig, string path)
    {
        (int start, int end) = region.Within(contig, path);
        bool isWhole = region.On(contig.Name) == (0, int.MaxValue);
        string name = isWhole ? contig.Name : FormattableString.Invariant($"{contig.Name}:{start + 1}-{end}");
        return (name, start, end - start);
    }

    private static SequenceRecord Copy(IContigBases reference, int id, string name, int start, int length, string path)
    {
        byte[] bases = GC.AllocateUninitializedArray<byte>(length);
        reference.CopyBases(id, start, bases);
        return new SequenceRecord(name, null, bases, default) { SourcePath = path };
    }
}
