namespace Syncmers.Selection;

/// <summary>A scheme as it was asked for, unchecked. Null is a setting that was left out.</summary>
internal sealed record SchemeSettings(SchemeKind Kind)
{
    public int? K { get; set; }

    public int? S { get; set; }

    /// <summary>1-based.</summary>
    public IReadOnlyList<int>? Positions { get; set; }

    public int? W { get; set; }

    public int? K0 { get; set; }

    public double? C { get; set; }

    public int? N { get; set; }

    /// <summary>The words, or the name of one built-in set.</summary>
    public IReadOnlyList<string>? Words { get; set; }

    public double? Downsample { get; set; }

    public int? Window { get; set; }

    public int? Prefix { get; set; }

    public bool Hpc { get; set; }

    public bool Circular { get; set; }

    public KmerOrder? Order { get; set; }

    public StrandMode? Strand { get; set; }
}
