namespace Syncmers.Alignment;

/// <summary>
/// The tuned numbers of the search for introns, in the order of docs/rna.md. A score is a log-odds in half bits, so
/// two points double the odds and a matching base earns four. None depends on the scores of the alignment.
/// What is known of genes stands in <see cref="SiteModel"/> and <see cref="Intron"/>.
/// </summary>
internal static class SpliceSettings
{
    // 1. Weighing errors

    /// <summary>Bases. So many without an error make a read believed, wherever it puts an intron.</summary>
    public const int FlawlessBases = 150;

    /// <summary>
    /// Score of a place that is no splice site: about one end of an intron in 10,000 is such a place.
    /// </summary>
    public const int AnySite = -26;

    /// <summary>
    /// The same in a flawless read or an odd gene. It costs less than the one error that would avoid it.
    /// </summary>
    public const int AnySiteIfOdd = -10;

    /// <summary>Score. What it costs to take a gene for odd. Three introns that lack a usual site pay for it.</summary>
    public const int OddGeneCost = 48;

    // 2. Placing an intron

    /// <summary>Bases. A seed may run this far into an intron that starts as the next exon does.</summary>
    public const int SeedOverrun = 14;

    /// <summary>Read bases. An exon is followed no further from its last seed.</summary>
    public const int LongestEdge = 1500;

    /// <summary>
    /// Score. An exon is not followed beyond a fall of this much, which a burst of errors does not reach.
    /// </summary>
    public const int EdgeDrop = 160;

    /// <summary>
    /// Read bases. Errors and chance matches move the best score up to about this far from an exon's end.
    /// </summary>
    public const int EdgeBlur = 28;

    /// <summary>Bases. A longer gap is an intron, whatever its ends.</summary>
    public const int LongestDeletion = 100;

    /// <summary>Score. An indel in the genome is rare, but unlike an error not much rarer for being long.</summary>
    public const int IndelCost = 48;

    /// <summary>
    /// Score. What an ordinary site lacks to the best one. A known site counts as one, whatever its bases.
    /// </summary>
    public const int UsualSiteCost = 10;

    /// <summary>
    /// Score. Each end of a known intron gains about one error, so an accurate read still shows a new one.
    /// </summary>
    public const int KnownSiteBonus = 12;

    /// <summary>
    /// Score. What two known sites gain besides if one intron has both. It settles which of close sites pair.
    /// </summary>
    public const int KnownPairBonus = 8;

    // 3. Searching for missing exons

    /// <summary>Bases. The shortest exon that is sought between two others.</summary>
    public const int ShortestExon = 3;

    /// <summary>Bases. The same at an end, where only one splice site vouches for it.</summary>
    public const int ShortestEndExon = 7;

    /// <summary>Score. What a further exon must gain: odds of 16 to 1.</summary>
    public const int ExonMargin = 8;

    /// <summary>
    /// Score. Chance exons mostly leave bases over, so one that reaches the read's end or tail gains this.
    /// </summary>
    public const int EndBonus = 12;

    /// <summary>
    /// Bases. Inner exons shorter than this are rare, and chance ones common, so each base less costs a match.
    /// </summary>
    public const int MicroExon = 16;

    /// <summary>Score. The search is rough, so it also reports an exon that falls short by this much.</summary>
    public const int SearchSlack = 6;

    /// <summary>
    /// Score. Chance does not give such a gain, so a search may stop at it, and strands are told by it.
    /// </summary>
    public const int Convincing = 40;

    /// <summary>
    /// Score. The cost of read bases before an exon that fit nowhere, such as a very noisy short exon.
    /// </summary>
    public const int ForeignCost = 12;

    /// <summary>
    /// Read bases. So many tell an exon's place; if they fit nowhere, the search tries the next so many.
    /// </summary>
    public const int SearchStep = 36;

    /// <summary>Steps. So many are tried at an end, where an adapter is the usual reason for a failure.</summary>
    public const int EndSteps = 3;

    /// <summary>Bases. How far an end is sought from a splice site that scores as much as stopping does.</summary>
    public const int EndRange = 90_000;

    /// <summary>
    /// Bases. How far a whole step is sought from any place: about the longest genome of an RNA virus.
    /// </summary>
    public const int LeaderRange = 32_000;

    /// <summary>
    /// Bases. Further out, an end exon is sought only where nine bases match, since most searches fail.
    /// </summary>
    public const int NearRange = 2000;

    /// <summary>Exons. So many in a row may lack seeds. It bounds the depth of the calls.</summary>
    public const int MostExonsInARow = 24;

    /// <summary>
    /// Contig bases that may be searched for one chain and strand. It bounds the time of a read that is no RNA.
    /// </summary>
    public static long SearchBudget(int readLength) => 600_000 + (200 * Math.Min(readLength, 100_000));

    // 4. Choosing the strand

    /// <summary>Score. What a poly-A tail says for its strand: about as much as one intron.</summary>
    public const int TailLead = 24;

    /// <summary>Read bases. A tail lies so near to the read's end, since only an adapter follows it.</summary>
    public const int TailZone = 250;
}
