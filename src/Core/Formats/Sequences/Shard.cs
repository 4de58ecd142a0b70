using System.Globalization;

namespace Syncmers.Formats;

/// <summary>One of several shares of an input, counted from 1. The default is the whole.</summary>
internal readonly record struct Shard
{
    private readonly int others;

    public Shard(int number, int count)
    {
        if (number < 1 || number > count)
        {
            throw Invalid(string.Create(CultureInfo.InvariantCulture, $"{number}/{count}"));
        }

        Index = number - 1;
        others = count - 1;
    }

    /// <summary>The shard's place counted from 0.</summary>
    public int Index { get; }

    public int Number => Index + 1;

    public int Count => others + 1;

    public bool IsWhole => others == 0;

    public static Shard Parse(string text) =>
        text.Split('/', StringSplitOptions.TrimEntries) is [string first, string second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? new Shard(number, count)
            : throw Invalid(text);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Number}/{Count}");

    private static SyncmersException Invalid(string text) =>
        new("InvalidShard", $"'{text}' is not a shard. Write its number and the number of shards, from 1/16 to 16/16 for example.");
}
