using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Parses a line of GTF or GFF3. The two differ only in their last column, where an exon names its transcript.
/// </summary>
internal static class GffFeature
{
    [MethodImpl(Jit.Hot)]
    public static void Parse(ReadOnlySpan<byte> line, TranscriptSet transcripts)
    {
        var columns = new Columns(line);
        ReadOnlySpan<byte> contigName = columns.Text("contig");
        columns.Next();
        ReadOnlySpan<byte> type = columns.Text("feature type");
        bool isExon = EndsIn(type, "exon"u8);
        if (!isExon && !EndsIn(type, "CDS"u8) && !EndsIn(type, "UTR"u8) && !EndsIn(type, "_codon"u8))
        {
            NoteOther(contigName, type, columns, transcripts);
            return;
        }

        int start = columns.Number("start", int.MinValue), end = columns.Number("end", int.MinValue);
        columns.Next();
        sbyte strand = columns.Strand();
        columns.Text("frame");
        ReadOnlySpan<byte> attributes = columns.Last();
        int contig = transcripts.ContigOf(contigName);
        bool isGtf = attributes.IndexOfAny((byte)'=', (byte)' ') is >= 0 and int sign && attributes[sign] == ' ';
        ReadOnlySpan<byte> names = isGtf ? GtfValue(attributes, "transcript_id"u8) : Gff3Value(attributes, "Parent"u8);
        if (names.IsEmpty)
        {
            // GFF3 lets a feature stand alone, and so does the GTF of bacteria, which has no exons. In GTF an empty name says that there is no transcript.
            bool standsAlone = isGtf
                ? attributes.IndexOf("transcript_id \"\""u8) >= 0
                : !Gff3Value(attributes, "ID"u8).IsEmpty;
            if (isExon && contig >= 0 && !standsAlone)
            {
                throw new InvalidDataException("the exon does not name its transcript, with transcript_id (GTF) or Parent (GFF3).");
            }

            return;
        }

        // UCSC gives copies of a gene one transcript_id, and NCBI gives one to many genes.
        long place = (isGtf ? (long)XxHash3.HashToUInt64(GtfValue(attributes, "gene_id"u8)) : 0) + (4L * contig) + strand;
        byte separator = (byte)(isGtf ? '\t' : ',');
        bool hasSeveralParents = names.Contains(separator);
        for (var parents = new Fields(names, separator); parents.HasMore;)
        {
            ReadOnlySpan<byte> name = parents.Next();
            int transcript = transcripts.Find(XxHash3.HashToUInt64(name, place), name, contig, strand);
            transcripts.AddPart(transcript, start - 1L, end, isExon, isShared: hasSeveralParents);
        }
    }

    /// <summary>
    /// A line that is no part of a transcript may tell of a circle or a protein. It is never at fault.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void NoteOther(
        ReadOnlySpan<byte> contig, ReadOnlySpan<byte> type, Columns columns, TranscriptSet transcripts)
    {
        const int ColumnsBeforeAttributes = 5;
        for (int skipped = 0; skipped < ColumnsBeforeAttributes; skipped++)
        {
            columns.Next();
        }

        ReadOnlySpan<byte> attributes = columns.Last();
        if (type.SequenceEqual("protein"u8) || type.SequenceEqual("polypeptide"u8))
        {
            transcripts.NoteProtein(Gff3Value(attributes, "ID"u8));
        }
        else if (attributes.IndexOf("Is_circular=true"u8) >= 0)
        {
            transcripts.NoteCircle(contig);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool EndsIn(ReadOnlySpan<byte> type, ReadOnlySpan<byte> end) => type.Length >= end.Length && Ascii.EqualsIgnoreCase(type[^end.Length..], end);

    /// <summary>From attributes such as <c>gene_id "a; b"; level 2;</c>.</summary>
    [MethodImpl(Jit.Hot)]
    private static ReadOnlySpan<byte> GtfValue(ReadOnlySpan<byte> attributes, ReadOnlySpan<byte> key)
    {
        while ((attributes = attributes.TrimStart("; "u8)).IndexOf((byte)' ') is > 0 and int blank)
        {
            bool isWanted = attributes[..blank].SequenceEqual(key);
            attributes = attributes[blank..].TrimStart((byte)' ');
            int quotes = attributes.StartsWith((byte)'"') ? 1 : 0;
            int length = attributes[quotes..].IndexOf((byte)(quotes == 1 ? '"' : ';'));
            length = length >= 0 ? length : quotes == 0 ? attributes.Length : throw new InvalidDataException("a quote in the attributes is not closed.");
            if (isWanted)
            {
                return Fields.TrimEnd(attributes.Slice(quotes, length));
            }

            attributes = attributes[(length + (2 * quotes))..];
        }

        return default;
    }

    /// <summary>From attributes such as <c>ID=e1;Parent=t1,t2</c>.</summary>
    [MethodImpl(Jit.Hot)]
    private static ReadOnlySpan<byte> Gff3Value(ReadOnlySpan<byte> attributes, ReadOnlySpan<byte> key)
    {
        for (var items = new Fields(attributes, (byte)';'); items.HasMore;)
        {
            ReadOnlySpan<byte> item = Fields.TrimStart(items.Next());
            if (item.StartsWith(key) && item[key.Length..] is [(byte)'=', .. var value])
            {
                return Fields.TrimEnd(value);
            }
        }

        return default;
    }
}
