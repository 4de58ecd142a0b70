using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// Judges from a run's first reads and their records whether the preset suits them. Reads that map poorly or not at
/// all are no evidence by themselves, since they may be right and come from another genome. Any thread may call.
/// </summary>
internal sealed class ReadFit(PackedReference reference, string preset)
{
    private const int SampleSize = 2000;
    private const int FewestReads = 10;

    // These bound the work on one read.
    private const int MostOperations = 1000;
    private const int MostQualities = 64;

    /// <summary>Illumina's longest reads have 301 bases.</summary>
    private const int LongestShortRead = 310;

    private readonly Lock gate = new();
    private readonly bool needsAccuracy = preset == "map-hifi" || preset.StartsWith("asm", StringComparison.Ordinal);
    private readonly IntronSigns? introns = preset.StartsWith("splice", StringComparison.Ordinal) ? null : new(reference);
    private int reads;
    private int shortReads;
    private int noisy;
    private int nanopore;
    private int clr;
    private int longAlignments;
    private int gappyAlignments;
    private string? lastName;
    private int lastLength;

    /// <summary>Whether more reads would not be looked at.</summary>
    public bool HasEnough => Volatile.Read(ref reads) >= SampleSize;

    public void Add(List<ReadAlignment> records)
    {
        lock (gate)
        {
            for (int i = 0; i < records.Count && !HasEnough; i++)
            {
                if (records[i].Kind is AlignmentKind.Primary or AlignmentKind.Unmapped)
                {
                    AddRead(records[i]);
                }
            }
        }
    }

    /// <summary>The warning, if one is due.</summary>
    public string? Judge()
    {
        lock (gate)
        {
            if (reads < FewestReads)
            {
                return null;
            }

            if (5 * shortReads >= 4 * reads)
            {
                return "The reads look like short paired reads. Syncmers is made for long reads: it does not pair mates, and misses many short reads. Use a short-read mapper, such as bwa mem.";
            }

            if (introns is { AreClear: true })
            {
                return $"The reads look spliced: many skip what seem to be introns, and the preset {preset} is for DNA. Use -Preset splice, or splice:hq for accurate reads.";
            }

            if (2 * noisy > reads || (gappyAlignments >= FewestReads && 2 * gappyAlignments > longAlignments))
            {
                (string kind, string cure) = 2 * nanopore > reads ? ("nanopore", "map-ont, or lr:hq for reads of about 99%")
                    : 2 * clr > reads ? ("PacBio CLR", "map-pb")
                    : ("nanopore or PacBio CLR", "map-ont for nanopore reads, or map-pb for CLR");
                return $"The reads look like {kind} reads, which have too many errors for the preset {preset}. Use -Preset {cure}.";
            }

            return null;
        }
    }

    /// <summary>Whether the qualities in the read's middle promise an error in 30 bases. The lowest are also what converters write for none.</summary>
    private static bool HasPoorQualities(SequenceRecord read)
    {
        ReadOnlySpan<byte> qualities = read.Qualities.Span[(read.Qualities.Length / 2)..];
        qualities = qualities[..Math.Min(qualities.Length, MostQualities)];
        double errors = 0;
        foreach (byte quality in qualities)
        {
            errors += Math.Pow(10, -0.1 * (quality - '!'));
        }

        return 30 * errors > qualities.Length && qualities.ContainsAnyExceptInRange((byte)'!', (byte)'%');
    }

    private void AddRead(ReadAlignment record)
    {
        SequenceRecord read = record.Read;
        ReadMaker maker = ReadNames.MakerOf(read.Name);
        ReadOnlySpan<uint> operations = record.Operations.Span[..Math.Min(record.Operations.Length, MostOperations)];
        bool isMapped = record.Kind == AlignmentKind.Primary;
        shortReads += read.Length <= LongestShortRead && IsMate(read, maker) ? 1 : 0;
        (lastName, lastLength) = (read.Name, read.Length);
        if (isMapped)
        {
            introns?.Add(record, operations);
        }

        if (needsAccuracy)
        {
            // Corrected and duplex reads keep their names, and are as accurate as HiFi.
            bool isAccurate = isMapped && record.Divergence < 0.005 && record.ReadCoverage > 0.5;
            nanopore += maker == ReadMaker.Nanopore ? 1 : 0;
            clr += maker == ReadMaker.PacBioClr ? 1 : 0;
            noisy += !isAccurate && (maker is ReadMaker.Nanopore or ReadMaker.PacBioClr || HasPoorQualities(read)) ? 1 : 0;
            AddGaps(record, operations);
        }

        reads++;
    }

    /// <summary>Where an archive has taken the names, what is left is that all reads have one length.</summary>
    private bool IsMate(SequenceRecord read, ReadMaker maker) => maker switch
    {
        ReadMaker.Illumina => true,
        ReadMaker.Archive => read.Length == lastLength || read.Name == lastName,
        ReadMaker.Unknown => read.Name is [.., '/', '1' or '2'] || (!read.Qualities.IsEmpty && read.Name == lastName),
        _ => false,
    };

    /// <summary>Most errors of noisy reads are gaps, and most differences between genomes are substitutions.</summary>
    private void AddGaps(ReadAlignment record, ReadOnlySpan<uint> operations)
    {
        int gaps = 0, bases = 0;
        foreach (uint operation in operations)
        {
            gaps += Cigar.Kind(operation) is Cigar.Insertion or Cigar.Deletion ? 1 : 0;
            bases += Cigar.ReadSpan(operation);
        }

        // A short match in a long read may be a simple repeat, where any two sequences differ by gaps.
        if (bases > 0 && (record.ReadEnd - record.ReadStart >= 1000 || record.ReadCoverage > 0.5))
        {
            double rate = (double)gaps / bases;
            longAlignments++;
            gappyAlignments += rate > 0.017 && 3 * rate > record.Divergence ? 1 : 0;
        }
    }
}
