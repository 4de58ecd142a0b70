using System.IO.Hashing;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Decodes lines of PAF, and collects the contigs that they name.</summary>
internal sealed class PafDecoder : AlignmentDecoder
{
    private readonly List<Contig> contigs = [];
    private readonly Dictionary<string, int> contigIds = [];
    private readonly Buffer<byte> tags = new();
    private readonly Buffer<uint> operations = new();

    // PAF marks primary and supplementary lines alike, and a sorted file parts a read's lines. So the reads that
    // have had their primary are remembered, by a hash of the name.
    private readonly HashSet<ulong> placedReads = [];

    public PafDecoder() => Header = new AlignmentHeader(contigs, []);

    public override AlignmentHeader Header { get; }

    public override ReadAlignment Decode(ReadOnlySpan<byte> record)
    {
        var fields = new Fields(record);
        ReadOnlySpan<byte> name = fields.Text("read name");
        var alignment = new ReadAlignment(new SequenceRecord(Fields.Name(name), null, ReadOnlyMemory<byte>.Empty, default), Header)
        {
            Imported = new ImportedRecord(record.ToArray(), isPaf: true),
            ReadLength = fields.Number("read length"),
        };
        alignment.ReadStart = fields.Number("read start", 0, alignment.ReadLength);
        alignment.ReadEnd = fields.Number("read end", alignment.ReadStart, alignment.ReadLength);
        ReadTarget(ref fields, alignment);
        alignment.MatchCount = fields.Number("number of matches");
        alignment.BlockLength = fields.Number("number of columns");
        alignment.MappingQuality = fields.Number("mapping quality", 0, byte.MaxValue);
        tags.Clear();
        SamParser.AppendTags(fields, tags);
        ApplyTags(alignment, tags.Span);
        if (alignment.TargetId >= 0)
        {
            alignment.Kind = SamTags.Find(tags.Span, "tp"u8) is [_, _, (byte)'A', (byte)'S' or (byte)'i'] ? AlignmentKind.Secondary
                : placedReads.Add(XxHash3.HashToUInt64(name)) ? AlignmentKind.Primary
                : AlignmentKind.Supplementary;
            Compare(alignment);
        }

        alignment.Evidence = EvidenceTags.Read(tags.Span, alignment);
        return alignment;
    }

    private void ReadTarget(ref Fields fields, ReadAlignment alignment)
    {
        ReadOnlySpan<byte> strand = fields.Text("strand");
        string name = Fields.Name(fields.Text("contig"));
        int length = fields.Number("contig length");
        if (strand is not [(byte)'+' or (byte)'-' or (byte)'*'] || (strand[0] == '*' && name != "*"))
        {
            throw new InvalidDataException($"the strand is '{Fields.Show(strand)}', not + or -.");
        }

        // On a circular contig an alignment may end beyond the length.
        alignment.TargetStart = fields.Number("contig start", 0, length);
        alignment.TargetEnd = fields.Number("contig end", alignment.TargetStart, (int)Math.Min(2L * length, int.MaxValue));
        if (name == "*")
        {
            return;
        }

        if (contigIds.TryAdd(name, contigs.Count))
        {
            contigs.Add(new Contig(name, length));
        }

        alignment.TargetId = contigIds[name];
        alignment.IsReverse = strand[0] == '-';
        if (alignment.TargetLength != length)
        {
            throw new InvalidDataException($"the contig '{name}' has {length} bases here, but {alignment.TargetLength} on an earlier line.");
        }
    }

    private void Compare(ReadAlignment alignment)
    {
        alignment.Identity = Math.Min(1, (double)alignment.MatchCount / Math.Max(1, alignment.BlockLength));
        CigarTotals.Parse(SamTags.Text(SamTags.Find(tags.Span, "cg"u8)), operations);
        if (operations.Count == 0)
        {
            // A chain's matches are only the bases under its seeds, so its estimate of divergence says more.
            float? estimate = Divergence(tags.Span);
            alignment.Divergence = estimate ?? (float)(1 - alignment.Identity);
            alignment.Identity = alignment.EditDistance is null && estimate is not null ? 1 - (double)alignment.Divergence : alignment.Identity;
            return;
        }

        var totals = new CigarTotals(operations.Span);
        if (totals.ReadSpan != alignment.ReadEnd - alignment.ReadStart || totals.TargetSpan != alignment.TargetEnd - alignment.TargetStart)
        {
            throw new InvalidDataException($"the CIGAR covers {totals.ReadSpan} bases of the read and {totals.TargetSpan} of the contig, which the coordinates do not.");
        }

        alignment.Operations = operations.Span[totals.Aligned].ToArray();
        alignment.Divergence = Divergence(tags.Span) ?? Divergence(totals, Math.Min(alignment.MatchCount, totals.Pairs));
    }
}
