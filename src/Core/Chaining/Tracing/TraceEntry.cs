namespace Syncmers;

/// <summary>The steps that a read goes through, as docs/mapping.md describes them.</summary>
public enum MappingStep
{
    Seed,
    Chain,
    Join,
    Divide,
    Shortlist,
    SearchNearby,
    Align,
    Realign,
    Cut,
    Retry,
    Rank,
}

/// <summary>What a step did with a place.</summary>
public enum TraceOutcome
{
    /// <summary>It goes on to the next step.</summary>
    Kept,

    /// <summary>It goes on in another form: joined, lengthened, realigned or cut.</summary>
    Changed,

    /// <summary>It goes no further, unless a later round of seeds finds it again.</summary>
    Dropped,
}

/// <summary>
/// One decision of the mapper about a read. Coordinates are 0-based and half-open, and those on the read count along
/// it as it was sequenced. A decision about a stretch of the read alone has no target.
/// </summary>
public sealed class TraceEntry
{
    internal TraceEntry()
    {
    }

    public string ReadName { get; internal init; } = "";

    public MappingStep Step { get; internal init; }

    public int ReadStart { get; internal init; }

    public int ReadEnd { get; internal init; }

    public string? TargetName { get; internal init; }

    public int? TargetStart { get; internal init; }

    public int? TargetEnd { get; internal init; }

    public string? Strand { get; internal init; }

    /// <summary>The chaining score before the Align step, and the alignment's score from there on.</summary>
    public int? Score { get; internal init; }

    public TraceOutcome Outcome { get; internal init; }

    public string Reason { get; internal init; } = "";

    public override string ToString() => $"{Step} {Outcome}: {Reason}";
}
