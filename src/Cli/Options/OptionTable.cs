using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>Every option of minimap2 2.30, and what becomes of it here.</summary>
internal static class OptionTable
{
    private const Needs SplicedAlignment = Needs.Splicing | Needs.Alignment;
    private const int MostPoints = PresetChanges.MostPoints;

    private const string NoShortReads = "Syncmers maps long reads, and has no mode for short or paired ones";
    private const string OnlyForPairs = "it concerns only paired reads";
    private const string OwnMemory = "Syncmers manages its own memory";
    private const string OwnEffort =
        "it trades minimap2's accuracy for speed, and Syncmers sets its effort read by read";
    private const string OneIndex = "an index is never split";
    private const string Debugging =
        "it prints minimap2's inner state. In PowerShell, Trace-ReadMap shows that of Syncmers";
    private const string OwnSites = "splice sites are judged by Syncmers' own model";
    private const string OwnOverlap = "-M alone decides which records are secondary";

    public static readonly Option[] All =
    [
        new("-x", "STR", "preset; map-ont by default"),
        new("-t", "INT", "threads; 3 by default") { Least = 1, Most = 1024 },
        new("-o", "FILE", "write here, and not to standard output"),
        new("-a --sam", "", "align the bases, and write SAM"),
        new("-c", "", "align the bases, and write PAF with CIGARs"),
        new("-d", "FILE", "save the index, which can then stand for the reference"),

        new("-k", "INT", "use minimizers of this length as seeds"),
        new("-w", "INT", "use minimizers with this window"),
        new("-H", "", "use minimizers of homopolymer-compressed bases"),
        new("-f", "FLOAT[,INT]", "the fraction of seeds that are frequent, or the count above which one is"),
        new("-U", "INT[,INT]", "the least and the most that this count may be"),
        new("--min-occ-floor", "INT", "the least that this count may be"),

        new("-g", "NUM", "the longest stretch without seeds within a record, if that is more than -r allows"),
        new("-r", "NUM[,NUM]", "the second value is the longest insertion or deletion within a record"),
        new("--no-long-join", "", "make the first value of -r that limit"),
        new("-n --min-count", "INT", "drop chains of fewer seeds"),
        new("-m --min-chain-score", "INT", "drop chains that score less"),
        new("--for-only", "", "map only to the forward strand"),
        new("--rev-only", "", "map only to the reverse strand"),

        new("-N", "INT", "the most secondary records for a read") { Most = int.MaxValue },
        new("-p", "FLOAT", "the share of the best score that a secondary record needs; 0 lifts -N too") { Most = 1 },
        new("-M --mask-level", "FLOAT", "how much of a record a better one must cover to make it secondary")
            { Most = 1 },
        new("--secondary", "yes|no", "whether to write secondary records"),
        new("-D --no-self", "", "keep a sequence from matching itself base for base"),
        new("-P --all-chain", "", "report every chain"),
        new("--dual", "yes|no", "whether two sequences of one set are reported both ways round"),
        new("-X", "", "the same as -DP --dual=no --no-long-join"),

        new("-A", "INT", "match score") { Needs = Needs.Alignment },
        new("-B", "INT", "mismatch penalty") { Needs = Needs.Alignment },
        new("-O", "INT[,INT]", "gap open penalties") { Needs = Needs.Alignment },
        new("-E", "INT[,INT]", "gap extend penalties") { Needs = Needs.Alignment },
        new("--score-N", "INT", "the penalty for a column with an N") { Needs = Needs.Alignment },
        new("-z", "INT[,INT]", "the fall in score at which an alignment may be cut")
            { Needs = Needs.Alignment, Least = 1, Most = MostPoints },
        new("-s --min-dp-score", "INT", "the lowest score that is reported")
            { Needs = Needs.Alignment, Most = MostPoints },
        new("--end-bonus", "INT", "what an alignment may lose to reach an end of the read")
            { Needs = Needs.Alignment, Least = -1, Most = MostPoints },

        new("--splice", "", "look for introns under any preset"),
        new("-u", "f|b|r|n", "reads run forward as their transcripts do, both ways or reverse; n ignores GT-AG"),
        new("-G --max-intron-len", "NUM", "the longest intron; 200k by default")
            { Needs = Needs.Splicing, Least = Alignment.Intron.MinLength, Most = PresetChanges.LongestGap },
        new("-C --cost-non-gt-ag", "INT", "the cost of an intron that is not GT-AG")
            { Needs = SplicedAlignment, Most = PresetChanges.MostSitePoints },
        new("--junc-bed", "FILE", "known introns, as BED, GTF or GFF3") { Needs = SplicedAlignment },
        new("--junc-bonus", "INT", "the bonus for a known splice site")
            { Needs = SplicedAlignment, Most = PresetChanges.MostSitePoints },

        new("--MD", "", "add the MD tag") { Needs = Needs.Alignment },
        new("--cs", "[=short|long|none]", "align the bases, and add the cs tag"),
        new("-S", "", "the same as --cs=long"),
        new("--eqx", "", "write = and X in CIGARs") { Needs = Needs.Alignment },
        new("-y", "", "copy the SAM tags among the reads' comments"),
        new("-R", "STR", @"read group, such as '@RG\tID:run1\tSM:liver'") { Needs = Needs.Sam },
        new("-Y", "", "keep the whole read in every record") { Needs = Needs.Sam },
        new("-L", "", "move a CIGAR of over 65,535 operations to the CG tag") { Needs = Needs.Sam },
        new("-Q", "", "leave out base qualities") { Needs = Needs.Sam },
        new("--secondary-seq", "[=yes|no]", "write the bases of secondary records") { Needs = Needs.Sam },
        new("--sam-hit-only", "", "leave unmapped reads out of SAM") { Needs = Needs.Sam },
        new("--paf-no-hit", "", "give unmapped reads a line in PAF") { Needs = Needs.Paf },
        new("-v", "INT", "0 or 1 for errors alone, 2 adds warnings, 3 progress and 4 details; 3 by default"),
        new("--version -V", "", "print the version"),
        new("--help -h", "", "print this"),

        Needless("-K --mb-size", "NUM", "reads stream in small batches"),
        Needless("-2", "", "every thread reads and writes"),
        Needless("-I", "NUM", OneIndex),
        Needless("--split-prefix", "STR", OneIndex),
        Needless("--idx-no-seq", "", "an index that keeps its bases serves the same ends"),
        Needless("--bucket-bits", "INT", OwnMemory),
        Needless("--cap-kalloc", "NUM", OwnMemory),
        Needless("--cap-sw-mem", "NUM", OwnMemory),
        Needless("--no-kalloc", "", OwnMemory),
        Needless("--seed", "INT", "it only chooses among equally good places"),
        Needless("--no-hash-name", "", "a read's name never changes its result"),
        Needless("-e", "NUM", OwnEffort),
        Needless("--q-occ-frac", "FLOAT", OwnEffort),
        Needless("--max-chain-skip", "INT", OwnEffort),
        Needless("--max-chain-iter", "INT", OwnEffort),
        Needless("--min-dp-len", "INT", OwnEffort),
        Needless("--heap-sort", "yes|no", OwnEffort),
        Needless("--rmq", "[=yes|no]", OwnEffort),
        Needless("--rmq-inner", "NUM", OwnEffort),
        Needless("--lj-min-ratio", "FLOAT", "minimap2 ignores it too"),
        Needless("-F", "NUM", OnlyForPairs),
        Needless("--pairing", "strong|weak|no", OnlyForPairs),
        Needless("--no-pairing", "", OnlyForPairs),
        Needless("--alt-drop", "FLOAT", "it acts only with --alt"),
        Needless("--jump-min-match", "NUM", "it acts only with -j"),
        Needless("--spsc0 --junc-pen", "INT", "it acts only with --spsc"),
        Needless("--spsc-scale", "FLOAT", "it acts only with --spsc"),

        Refused("--sr", "[=dna|rna|no]", NoShortReads, harmless: "no"),
        Refused("--frag", "yes|no", NoShortReads, harmless: "no"),
        Refused("-j", "FILE", "it is for short RNA reads. Give known introns with --junc-bed"),
        Refused("--pass1", "FILE", "it is for short RNA reads. Give known introns with --junc-bed"),
        Refused(
            "--write-junc", "", "junctions are not written on their own. In PowerShell, Invoke-ReadMap writes BED12"),
        Refused("--spsc", "FILE", OwnSites),
        Refused("-J", "INT", OwnSites, harmless: "1"),
        Refused("--splice-flank", "yes|no", OwnSites, harmless: "yes"),
        Refused("--end-seed-pen", "INT", "a short exon at an end is judged by Syncmers' own model", harmless: "6"),
        Refused("--no-end-flt", "", "the ends of an alignment never rest on seeds alone. Try --end-bonus"),
        Refused("--alt", "FILE", "all contigs rank alike. Map to a reference without ALT contigs"),
        Refused("-b", "INT", "transitions and transversions cost the same", harmless: "0"),
        Refused("-T", "INT", "reads are not masked for low complexity", harmless: "0"),
        Refused("--chain-gap-scale", "FLOAT", "the costs of chaining are fixed for each preset"),
        Refused("--chain-skip-scale", "FLOAT", "the costs of chaining are fixed for each preset", harmless: "0"),
        Refused("--hard-mask-level", "", OwnOverlap),
        Refused("--mask-len", "NUM", OwnOverlap),
        Refused("--max-clip-ratio", "FLOAT", "records are not filtered by their clipped ends", harmless: "1"),
        Refused("--max-qlen", "NUM", "reads are not filtered by length. Filter them beforehand", harmless: "0"),
        Refused("--qstrand", "", "coordinates are always those of the reference's forward strand"),
        Refused("--ds", "", "the ds tag is not written. --cs writes the tag that it extends"),
        Refused("--print-qname", "", Debugging),
        Refused("--print-seeds", "", Debugging),
        Refused("--print-chains", "", Debugging),
        Refused("--print-aln-seq", "", Debugging),
        Refused("--dbg-seed-occ", "", Debugging),
    ];

    private static readonly Dictionary<string, Option> ByName = IndexByName();

    public static Option? Find(string name) => ByName.GetValueOrDefault(name);

    public static List<string> NamesThatStartWith(string start) =>
        new List<string>(ByName.Keys).FindAll(name => name.StartsWith(start, StringComparison.Ordinal));

    private static Option Needless(string names, string value, string reason) =>
        new(names, value, reason) { Treatment = Treatment.Needless, Least = double.MinValue };

    private static Option Refused(string names, string value, string reason, string? harmless = null) =>
        new(names, value, reason) { Treatment = Treatment.Refused, Harmless = harmless };

    private static Dictionary<string, Option> IndexByName()
    {
        Dictionary<string, Option> options = [];
        foreach (Option option in All)
        {
            Array.ForEach(option.Names, name => options.Add(name, option));
        }

        return options;
    }
}
