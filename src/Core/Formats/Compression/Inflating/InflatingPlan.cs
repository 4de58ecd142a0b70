namespace Syncmers.Formats;

/// <summary>How a <see cref="PieceQueue"/> divides its work.</summary>
/// <param name="MostHelpers">The most pieces that are added to the usual lead, to be guessed by other threads.</param>
internal sealed record InflatingPlan(int MostHelpers)
{
    private const int Margins = Inflater.Window + TokenKernel.Overrun;

    /// <summary>The pieces that are kept ready while one inflater keeps up.</summary>
    public const int UsualLead = 4;

    /// <summary>With more than none, pieces are guessed whether or not the reader has to wait.</summary>
    public int FewestHelpers { get; init; }

    /// <summary>
    /// The room for text in a piece that is no guess. With its margins, it is a size that arrays are pooled in.
    /// </summary>
    public int PieceText { get; init; } = (1 << 20) - Margins;

    /// <summary>The text that a guess aims at: some tens of blocks, so that finding the first costs little.</summary>
    public int GuessText => 2 * PieceText;

    public int PieceBytes => PieceText + Margins;

    /// <summary>A guess has room for twice its aim, since some stretches compress better than others.</summary>
    public int GuessBytes => sizeof(ushort) * ((2 * GuessText) + Margins);

    /// <summary>
    /// Inflating takes up to half of a run's work.
    /// One inflater always feeds three threads that map, and hardly ever 16.
    /// </summary>
    public static InflatingPlan For(int threads) =>
        new(threads <= 3 ? 0 : Math.Min(threads / 2, 28)) { FewestHelpers = threads < 16 ? 0 : 1 };
}
