namespace Syncmers.Alignment;

/// <summary>The settings of aligning, realigning and cutting. The scores are in <see cref="Scoring"/>.</summary>
internal static class AlignmentSettings
{
    /// <summary>
    /// Bases. An exact match of this length is always a pin: the best path hardly ever leaves it out.
    /// </summary>
    public const int SurePin = 18;

    /// <summary>Bases. One of this length is a pin if it lies <see cref="FairSpacing"/> bases from the last.</summary>
    public const int FairPin = 11;
    public const int FairSpacing = 40;

    /// <summary>Bases without a pin after which any match is one, since the gap would take too many cells.</summary>
    public const int MaxSpacing = 400;

    /// <summary>Bases. A match of this length that follows a pin after a single error is a pin too.</summary>
    public const int StepPin = 14;

    /// <summary>Bases along the read by which an alignment may be extended beyond its chain.</summary>
    public const int MaxExtension = 5000;

    /// <summary>Bases. The longest indel that an extension crosses. Longer ones are for chaining to find.</summary>
    public const int MaxExtensionIndel = 240;

    /// <summary>Bases. Chance seldom gives a match of this length within such an indel's reach.</summary>
    public const int TellingMatch = 13;

    /// <summary>Cells across the band of a probe, which is an extension through very noisy sequence.</summary>
    public const int ProbeBand = 64;

    /// <summary>Matches. The fall that ends a probe, after it is credited two matches for every eight bases.</summary>
    public const int ProbeDrop = 200;

    /// <summary>Cells, beyond those of two probes, that are spent on a gap without probing what it holds.</summary>
    public const int CheapCells = 200_000;

    /// <summary>
    /// Cells. Unrelated sequence that takes so many makes the score fall by more than the usual z-drop.
    /// </summary>
    public const int HopelessCells = 2_500_000;

    /// <summary>
    /// One-base gaps. A fall in score that is as deep as so many may mean that the band was too narrow.
    /// </summary>
    public const int SuspectFall = 4;

    /// <summary>Bases. A gap of this length may be a whole unit of a tandem repeat.</summary>
    public const int ShortestUnit = 6;

    /// <summary>Bases by which errors around a gap can make it shorter than the unit of its repeat.</summary>
    public const int UnitSlack = 12;

    /// <summary>Bases without a repeated word after which a repeat has ended, if it is still short.</summary>
    public const int RepeatEnd = 24;

    /// <summary>Cells that are spent on each side of a gap in a repeat.</summary>
    public const int RepeatCells = 500_000;

    /// <summary>Cells. A longer doubt is realigned in pieces.</summary>
    public const int DoubtCells = 4 * RepeatCells;

    /// <summary>
    /// Rounds of realigning. A gap that has moved may move on, as between two copies of a duplication.
    /// </summary>
    public const int MaxRounds = 8;

    /// <summary>
    /// Bases. An exact match of this length shows that two sequences are related, whatever the score around.
    /// </summary>
    public const int SureMatch = 16;

    /// <summary>
    /// Points of the lenient score. A stretch that loses more is left unaligned; chance does not gain as many.
    /// </summary>
    public const int ReplacementCost = 60;

    /// <summary>
    /// Columns between two sure matches within which a long indel counts as pinned down, and is not cut.
    /// </summary>
    public const int PinnedColumns = 200;
}
