using System.Globalization;
using System.Runtime.InteropServices;

namespace Syncmers.Overlapping;

/// <summary>What is kept of a read besides its seeds.</summary>
internal sealed record ReadSummary(string Name, int Length, int SeedCount, string? Path)
{
    private int tandemSeedCount;

    /// <summary>The seeds that are left out because the read holds them many times.</summary>
    public int TandemSeedCount => tandemSeedCount;

    /// <summary>Any thread may call it.</summary>
    public void AddTandemSeeds(int count) => Interlocked.Add(ref tandemSeedCount, count);
}

/// <summary>
/// The reads, numbered in input order. Each is compared with those after it; or, if targets follow them, with the targets.
/// A read may be among the targets too, under the same name.
/// </summary>
internal sealed class ReadSet
{
    /// <summary>
    /// Roughly what a read takes here, in the header of the output and in a <see cref="GroupIndex"/>, beside its name.
    /// </summary>
    private const int BytesPerRead = 200;

    private const int MaxCount = 1 << 29;

    private readonly List<ReadSummary> reads = [];
    private readonly List<int> lengths = [];
    private readonly List<int> twins = [];
    private readonly List<int> sourceStarts = [];
    private readonly Dictionary<string, int> numbers = [];
    private bool startsSource = true;
    private int firstTarget = -1;

    public int Count => reads.Count;

    public bool HasTargets => firstTarget >= 0;

    /// <summary>The reads whose overlaps are listed come first.</summary>
    public int QueryCount => HasTargets ? firstTarget : Count;

    public long BaseCount { get; private set; }

    public int LongestLength { get; private set; }

    /// <summary>The bytes of memory that the reads take.</summary>
    public long Size { get; private set; }

    public ReadSummary this[int number] => reads[number];

    /// <summary>The same as the summary's length, from a list that stays in the cache.</summary>
    public int LengthOf(int number) => lengths[number];

    public void StartTargets() => (firstTarget, startsSource) = (Count, true);

    public void EndFile() => startsSource = true;

    public void Add(ReadSummary read)
    {
        if (Count == MaxCount)
        {
            throw new SyncmersException("TooManyReads", string.Create(CultureInfo.InvariantCulture, $"Overlaps can be found among at most {MaxCount:N0} reads."), read.Path);
        }

        if (startsSource || read.Path != reads[^1].Path)
        {
            sourceStarts.Add(Count);
            startsSource = false;
        }

        int number = Count;
        reads.Add(read);
        lengths.Add(read.Length);
        twins.Add(-1);
        BaseCount += read.Length;
        LongestLength = Math.Max(LongestLength, read.Length);
        Size += BytesPerRead + (2 * read.Name.Length);
        ref int known = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, read.Name, out bool isKnown);
        if (isKnown)
        {
            if (known >= firstTarget || reads[known].Length != read.Length)
            {
                throw SharedName(known, number);
            }

            (twins[known], twins[number]) = (number, known);
        }

        known = number;
    }

    /// <summary>
    /// False for a read and itself, and unless pairs go both ways, for one that an earlier read lists.
    /// </summary>
    public bool IsListed(int query, int target, bool bothWays) =>
        !HasTargets ? query != target
        : bothWays ? twins[query] != target
        : twins[query] < 0 || (uint)twins[target] > (uint)query;

    /// <summary>
    /// For each read that is also a target, the first target that it may list, which never falls from one such read to the next.
    /// 0 for the other reads. Empty if no read is a target.
    /// </summary>
    public int[] FirstListedTargets()
    {
        int[] firsts = [];
        for (int query = 0, target = QueryCount; query < QueryCount; query++)
        {
            if (twins[query] >= 0)
            {
                while (target < Count && !IsListed(query, target, bothWays: false))
                {
                    target++;
                }

                firsts = firsts.Length > 0 ? firsts : new int[QueryCount];
                firsts[query] = target;
            }
        }

        return firsts;
    }

    private SyncmersException SharedName(int earlier, int later)
    {
        string kind = earlier < firstTarget ? ", which has another length" : "";
        string place = PlaceOf(later);
        return new SyncmersException(
            "DuplicateReadName",
            $"{char.ToUpperInvariant(place[0])}{place[1..]} has the name '{reads[later].Name}', and so has {PlaceOf(earlier)}{kind}. Overlaps tell reads apart by name, so each needs its own.",
            reads[later].Path);
    }

    private string PlaceOf(int number) => string.Create(
        CultureInfo.InvariantCulture,
        $"read {number - sourceStarts.FindLast(start => start <= number) + 1} of {(reads[number].Path is { } path ? $"'{path}'" : "the piped records")}");
}
