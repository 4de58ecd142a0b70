using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>Running totals over reads or contigs. It keeps no reference to a record.</summary>
internal sealed class SequenceTally
{
    /// <summary><see cref="Qualities"/> counts in this many steps to one Phred unit.</summary>
    public const int QualitySteps = 100;

    /// <summary><see cref="Shapes"/> has this many cells to one Phred unit.</summary>
    public const int QualityCells = 4;

    /// <summary>What one cell of length adds to a key of <see cref="Shapes"/>: more than the cells of Q93.</summary>
    public const int ShapeStride = 100 * QualityCells;

    private const int KeptLongest = 5;

    private readonly List<LongRead> longest = [];
    private double expectedErrors;

    public Histogram Lengths { get; } = new();

    /// <summary>The mean quality of each read that has qualities, rounded down to a step.</summary>
    public Histogram Qualities { get; } = new();

    /// <summary>The bases of those reads, by the same steps.</summary>
    public Histogram BasesByQuality { get; } = new();

    /// <summary>Those reads by length cell * <see cref="ShapeStride"/> + quality cell.</summary>
    public Histogram Shapes { get; } = new();

    /// <summary>The bases of the reads that tell when they were sequenced, by the minute of the calendar.</summary>
    public Dictionary<long, long> BasesByMinute { get; } = [];

    /// <summary>The longest few reads, the longest first.</summary>
    public IReadOnlyList<LongRead> Longest => longest;

    /// <summary>The quality of the mean error probability of all bases that have one.</summary>
    public double? MeanQuality =>
        BasesByQuality.Count == 0 ? null : Records.Qualities.Mean(expectedErrors, BasesByQuality.Count);

    public void Add(SequenceRecord read)
    {
        Lengths.Add(read.Length);
        double? quality = null;
        if (!read.Qualities.IsEmpty)
        {
            double errors = Records.Qualities.ExpectedErrors(read.Qualities.Span);
            expectedErrors += errors;
            quality = Records.Qualities.Mean(errors, read.Length);
            int steps = (int)(quality * QualitySteps);
            Qualities.Add(steps);
            BasesByQuality.Add(steps, read.Length);
            Shapes.Add((LengthCells.Of(read.Length) * ShapeStride) + (int)(quality * QualityCells));
        }

        if (StartTime(read) is { } time)
        {
            AddYield(time.UtcTicks / TimeSpan.TicksPerMinute, read.Length);
        }

        Rank(new LongRead(read.Name, read.Length, quality));
    }

    public void Merge(SequenceTally other)
    {
        Lengths.Merge(other.Lengths);
        Qualities.Merge(other.Qualities);
        BasesByQuality.Merge(other.BasesByQuality);
        Shapes.Merge(other.Shapes);
        expectedErrors += other.expectedErrors;
        other.longest.ForEach(Rank);
        foreach ((long minute, long bases) in other.BasesByMinute)
        {
            AddYield(minute, bases);
        }
    }

    /// <summary>From Dorado's st tag, in a record or in a comment, or from MinKNOW's start_time.</summary>
    private static DateTimeOffset? StartTime(SequenceRecord read)
    {
        ReadOnlySpan<char> text = Encoding.ASCII.GetString(SamTags.Text(SamTags.Find(read.Tags.Span, "st"u8)));
        text = text.IsEmpty ? ValueAfter(read.Comment, "st:Z:") : text;
        text = text.IsEmpty ? ValueAfter(read.Comment, "start_time=") : text;
        const DateTimeStyles Style = DateTimeStyles.AssumeUniversal;
        return !text.IsEmpty && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Style, out var time)
            ? time
            : null;
    }

    private static ReadOnlySpan<char> ValueAfter(ReadOnlySpan<char> comment, string key)
    {
        int start = comment.IndexOf(key, StringComparison.Ordinal);
        ReadOnlySpan<char> rest = start < 0 ? [] : comment[(start + key.Length)..];
        return rest.IndexOfAny(' ', '\t') is >= 0 and int end ? rest[..end] : rest;
    }

    private void AddYield(long minute, long bases) =>
        CollectionsMarshal.GetValueRefOrAddDefault(BasesByMinute, minute, out _) += bases;

    private void Rank(LongRead read)
    {
        int place = longest.Count;
        while (place > 0 && longest[place - 1].Length < read.Length)
        {
            place--;
        }

        longest.Insert(place, read);
        if (longest.Count > KeptLongest)
        {
            longest.RemoveAt(KeptLongest);
        }
    }

    public readonly record struct LongRead(string Name, int Length, double? MeanQuality);
}
