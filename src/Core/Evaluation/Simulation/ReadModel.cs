namespace Syncmers.Evaluation;

/// <summary>The lengths and errors of simulated reads. Accuracy is the share of a read's true alignment columns that match.</summary>
internal sealed record ReadModel(int MeanLength, double LengthDeviation, double Accuracy, double AccuracyDeviation, double Substitutions, double Insertions, double Deletions)
{
    public const int LongestRead = 100_000_000;
    public const double LowestAccuracy = 0.5;

    public int MinimumLength { get; init; } = 100;

    public int MaximumLength { get; init; } = LongestRead;

    public double MinimumAccuracy { get; init; } = LowestAccuracy;

    /// <summary>Whether reads are whole transcripts, so that only the minimum and maximum of the lengths apply, to choose those.</summary>
    public bool TakesWhole { get; init; }

    public static ReadModel Named(string profile) => profile.ToUpperInvariant() switch
    {
        "CLR" => new(9_000, 6_000, 0.87, 0.02, 10, 48, 19),
        "ONT" => new(12_000, 9_000, 0.96, 0.02, 39, 24, 37),
        "HIFI" => new(15_000, 3_000, 0.99, 0.005, 6, 21, 73),
        _ => throw Invalid($"'{profile}' is not an error profile. Choose CLR, ONT or HiFi."),
    };

    /// <summary>The same shape of distribution around another mean.</summary>
    public ReadModel WithMeanLength(int length) =>
        this with { MeanLength = length, LengthDeviation = LengthDeviation * length / MeanLength, MinimumLength = Math.Min(MinimumLength, length) };

    /// <summary>Another mean accuracy, with a deviation that leaves it room below 1.</summary>
    public ReadModel WithAccuracy(double accuracy) => this with { Accuracy = accuracy, AccuracyDeviation = Math.Min(AccuracyDeviation, (1 - accuracy) / 2) };

    public void Validate()
    {
        if (!TakesWhole && (MeanLength < MinimumLength || MeanLength > MaximumLength))
        {
            throw Invalid($"The mean length, {MeanLength}, must lie between the minimum, {MinimumLength}, and the maximum, {MaximumLength}.");
        }

        if (!(Accuracy >= MinimumAccuracy && Accuracy <= 1))
        {
            throw Invalid($"The accuracy, {Accuracy}, must lie between the minimum, {MinimumAccuracy}, and 1.");
        }

        if (!double.IsFinite(LengthDeviation + AccuracyDeviation))
        {
            throw Invalid($"The deviations, {LengthDeviation} and {AccuracyDeviation}, must be finite.");
        }

        if (Math.Min(Substitutions, Math.Min(Insertions, Deletions)) < 0 || Substitutions + Insertions + Deletions is not (> 0 and < double.PositiveInfinity))
        {
            throw Invalid($"The error ratio {Substitutions}:{Insertions}:{Deletions} needs a positive share and no negative one.");
        }
    }

    private static SyncmersException Invalid(FormattableString message) => new("InvalidSimulation", FormattableString.Invariant(message));
}
