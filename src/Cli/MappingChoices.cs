using Syncmers.Alignment;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>What minimap2's options mean for the mapper and for its output.</summary>
internal sealed class MappingChoices
{
    /// <summary>The default of -m under the presets for overlaps.</summary>
    private const int OverlapChainScore = 100;

    private readonly Arguments arguments;
    private readonly CommandPreset preset;

    public MappingChoices(Arguments arguments, CommandPreset preset)
    {
        (this.arguments, this.preset) = (arguments, preset);
        arguments.KeepThoseMetBy(
            (IsAligned ? Needs.Alignment : 0) | (IsSam ? Needs.Sam : Needs.Paf) | (IsSpliced ? Needs.Splicing : 0));
        if (arguments.Has("--for-only") && arguments.Has("--rev-only"))
        {
            throw Command.Refusal("--for-only and --rev-only contradict each other.");
        }

        if (IsCram && !IsSam)
        {
            throw Command.Refusal("A CRAM file holds SAM records, so it needs -a.");
        }

        if (AllChains && arguments.Text("--secondary") == "no")
        {
            throw Command.Refusal("-X and -P report every chain, which contradicts --secondary=no.");
        }

        if (arguments.Number("-z", 1) is not null)
        {
            arguments.Remarks.Add("The second value of -z has no effect: inversions are found by their seeds.");
        }
    }

    public bool IsSam => arguments.Has("-a");

    /// <summary>Whether sequences are compared with their own kind, so that the reference may well be reads.</summary>
    public bool IsSelfComparison => SkipSelf || AllChains;

    public RecordStyle Style =>
        (arguments.Has("-Y") ? RecordStyle.SoftClip : 0)
        | (HidesSecondaryBases ? RecordStyle.NoSecondarySequence : 0)
        | (arguments.Has("-Q") ? RecordStyle.NoQuality : 0)
        | (Differences == "long" ? RecordStyle.LongDifferences : 0)
        | (arguments.Has("-y") ? RecordStyle.ReadTagsInPaf : 0);

    public WriterOptions Writing => new()
    {
        Format = IsCram ? AlignmentFormat.Cram : IsSam ? AlignmentFormat.Sam : AlignmentFormat.Paf,
        ReadGroup = arguments.Text("-R"),
        IncludeUnmapped = arguments.Has("--paf-no-hit"),
        ExcludeUnmapped = arguments.Has("--sam-hit-only"),
        MoveLongCigar = arguments.Has("-L"),
    };

    /// <summary>-X, which the presets for overlaps imply.</summary>
    private bool ComparesAll => arguments.Has("-X") || preset.IsForOverlaps;

    private bool IsCram => WriterOptions.IsCramName(arguments.Text("-o") ?? "");

    private string? Differences => arguments.Text("--cs") ?? (arguments.Has("-S") ? "long" : null);

    private bool IsAligned => IsSam || arguments.Has("-c") || Differences is not null;

    /// <summary>To name the strand of the transcripts is to ask for introns, whatever the preset.</summary>
    private bool IsSpliced =>
        preset.IsSpliced || arguments.Has("--splice") || arguments.Text("-u") is "f" or "b" or "r";

    private bool HidesSecondaryBases => IsSam && !arguments.Has("-Y") && arguments.Text("--secondary-seq") != "yes";

    private bool SkipSelf => arguments.Has("-D") || ComparesAll;

    private bool AllChains => arguments.Has("-P") || ComparesAll;

    private bool JoinsLongGaps => !arguments.Has("--no-long-join") && !ComparesAll;

    /// <summary>
    /// minimap2 counts secondary records while it compares their scores, and -p 0 turns that step off.
    /// </summary>
    private int MaxSecondary => arguments.Text("--secondary") == "no" || arguments.Integer("-N") == 0 ? 0
        : arguments.Number("-p") == 0 ? PresetChanges.MostSecondaries
        : Math.Min(arguments.Integer("-N") ?? preset.MaxSecondary, PresetChanges.MostSecondaries);

    /// <summary>A count in -f stands alone. Only the count that follows from a fraction has bounds.</summary>
    private bool HasOccurrenceCount => arguments.Number("-f") >= 1;

    private int? LeastOccurrences =>
        HasOccurrenceCount ? arguments.Integer("-f") : arguments.Integer("-U") ?? arguments.Integer("--min-occ-floor");

    private int? MostOccurrences =>
        (HasOccurrenceCount ? arguments.Integers("-f")![^1] : arguments.Integer("-U", 1)) is { } most
            ? Math.Max(Math.Max(1, most), LeastOccurrences ?? 0)
            : null;

    public MapperOptions OptionsWith(KnownIntrons? known)
    {
        var usual = new MapperOptions { Preset = Changes().ApplyTo(preset.Mapper, known) };
        return usual with
        {
            Align = IsAligned,
            MismatchText = arguments.Has("--MD"),
            DifferenceText = Differences is "short" or "long",
            Eqx = arguments.Has("--eqx"),
            MaxSecondary = MaxSecondary,
            SecondaryRatio = arguments.Number("-p") ?? usual.SecondaryRatio,
            SecondaryOverlap = arguments.Number("-M") ?? usual.SecondaryOverlap,
            EndBonus = Math.Max(0, arguments.Integer("--end-bonus") ?? usual.EndBonus),
            MinChainScore = arguments.Integer("-m") ?? (preset.IsForOverlaps ? OverlapChainScore : null),
            MinSeedCount = Math.Max(1, arguments.Integer("-n") ?? usual.MinSeedCount),
            MinOccurrences = LeastOccurrences,
            MaxOccurrences = MostOccurrences,
            OnlyStrand = arguments.Has("--for-only") ? '+' : arguments.Has("--rev-only") ? '-' : null,
            SkipSelf = SkipSelf,
            OncePerPair = arguments.Text("--dual") is { } dual ? dual == "no" : ComparesAll,
            AllChains = AllChains,
        };
    }

    private PresetChanges Changes()
    {
        var changes = new PresetChanges
        {
            Match = arguments.Integer("-A"),
            Mismatch = arguments.Integer("-B"),
            GapOpen = arguments.Integers("-O"),
            GapExtend = arguments.Integers("-E"),
            UnknownCost = arguments.Integer("--score-N"),
            ZDrop = arguments.Integer("-z"),
            MinScore = arguments.Integer("-s"),
            Splice = IsSpliced,
            MaxIntron = arguments.Integer("-G"),
            ReadSense = arguments.Text("-u") switch { "f" => 1, "r" => -1, _ => 0 },
            IgnoreSpliceSites = arguments.Text("-u") is { } strand ? strand == "n" : !preset.IsSpliced,
            NonCanonicalCost = arguments.Integer("-C"),
            JunctionBonus = arguments.Integer("--junc-bonus"),
        };
        return JoinsLongGaps && !arguments.Has("-g") && !arguments.Has("-r") ? changes : WithGapLimits(changes);
    }

    /// <summary>
    /// In minimap2 the band in force bounds an indel, and the larger of it and -g any gap between seeds.
    /// </summary>
    private PresetChanges WithGapLimits(PresetChanges changes)
    {
        int band = arguments.Integer("-r") ?? preset.Band;
        int indel = JoinsLongGaps ? Math.Max(band, arguments.Integer("-r", 1) ?? preset.LongBand) : band;
        int gap = Math.Max(indel, arguments.Integer("-g") ?? preset.Gap);
        return changes with
        {
            MaxGap = Math.Clamp(gap, PresetChanges.ShortestGapLimit, PresetChanges.LongestGap),
            MaxIndel = Math.Min(indel, PresetChanges.LongestGap),
        };
    }
}
