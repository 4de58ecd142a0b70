using System.Globalization;
using static Syncmers.Selection.SchemeText;

namespace Syncmers.Selection;

/// <summary>Checks a scheme's settings and fills in the defaults.</summary>
internal static class SchemeValidator
{
    private const int MaxWindow = 10_000;
    private const int MaxFactor = 1_000_000;

    // A rank has 64 bits, of which windows and miniception claim one.
    private const int MaxLexLength = 31;

    public static SchemeSettings Complete(SchemeSettings given)
    {
        foreach (string term in Terms(given))
        {
            string name = term.Split('=')[0];
            if (Array.IndexOf(SettingsOf(given.Kind), name) < 0)
            {
                throw NotASetting(given.Kind, name);
            }
        }

        SchemeSettings settings = given with { Order = given.Order ?? KmerOrder.Hash, Downsample = given.Downsample == 1 ? null : given.Downsample };
        bool hasSmers = Array.IndexOf(SettingsOf(given.Kind), "s") >= 0 || given.Kind == SchemeKind.Miniception;
        int shortest = hasSmers ? 2 : 1;
        int k = Required("k", settings.K, shortest, SelectionScheme.MaxK);
        Optional("prefix", settings.Prefix, shortest, k);
        Optional("downsample", settings.Downsample, 1, MaxFactor);
        Optional("window", settings.Window, 1, MaxWindow);
        settings.Prefix = settings.Prefix == k ? null : settings.Prefix;

        int rankedLength = CompleteKind(settings, settings.Prefix ?? k);
        if (settings.Order == KmerOrder.Lex && (settings.Window is null ? rankedLength : k) is > MaxLexLength and int length)
        {
            throw Invalid($"order=lex ranks words of 1 to {MaxLexLength} bases, and this scheme ranks words of {length}; use order=hash");
        }

        if (settings.Strand == StrandMode.Smer && settings.S is null)
        {
            throw Invalid($"strand=smer is for syncmers; {NameOf(settings.Kind)} takes strand=kmer or strand=forward");
        }

        // Canonical k-mers favour A at the start, which would spoil the density and spacing that words are chosen for.
        settings.Strand ??= settings.Kind is SchemeKind.Words or SchemeKind.Abn ? StrandMode.Forward : StrandMode.Kmer;
        return settings;
    }

    /// <returns>The length of the words that the rule ranks.</returns>
    private static int CompleteKind(SchemeSettings settings, int length)
    {
        switch (settings.Kind)
        {
            case SchemeKind.Minimizer:
                Required("w", settings.W, 1, MaxWindow);
                return length;
            case SchemeKind.Miniception:
                int w = Required("w", settings.W, 1, MaxWindow);
                settings.K0 = Required("k0", settings.K0 ?? Math.Min(Math.Max(length - w, 4), length - 1), 1, length - 1);
                return length;
            case SchemeKind.Mincode or SchemeKind.Modulo:
                double c = settings.C ?? throw Missing("c", 1, MaxFactor);
                Optional("c", c, 1, MaxFactor);
                return settings.Kind == SchemeKind.Mincode || double.IsInteger(c)
                    ? length
                    : throw Invalid($"modulo needs a whole number from 1 to {MaxFactor} for c; mincode takes fractions");
            case SchemeKind.Words:
                settings.Words = WordSets.Resolve(settings.Words, length);
                return 0;
            case SchemeKind.Abn:
                Required("n", settings.N, 0, length - 1);
                return 0;
            default:
                return CompleteSyncmer(settings, length);
        }
    }

    private static int CompleteSyncmer(SchemeSettings settings, int length)
    {
        int s = Required("s", settings.S, 1, length - 1);
        int count = settings.Circular ? length : length - s + 1;
        int[] positions = Positions(settings, count);
        settings.Positions = Array.AsReadOnly(positions);

        int[] mirrored = new int[positions.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            mirrored[i] = ((length - s + 1 - positions[i] + count) % count) + 1;
        }

        Array.Sort(mirrored);
        string? obstacle = settings.Prefix is not null ? "strand=smer cannot go with prefix, which reads one end of the k-mer only"
            : List(mirrored) != List(positions) ? $"strand=smer needs positions that are their own mirror image, and at={List(positions)} mirrors to at={List(mirrored)}"
            : null;
        if (obstacle is null)
        {
            settings.Strand ??= StrandMode.Smer;
        }
        else if (settings.Strand == StrandMode.Smer)
        {
            throw Invalid($"{obstacle}; use strand=kmer or strand=forward");
        }

        return s;
    }

    private static int[] Positions(SchemeSettings settings, int count)
    {
        int[] positions = settings switch
        {
            { Positions.Count: > 0 } => [.. settings.Positions],
            { Kind: SchemeKind.Open } => [(count + 1) / 2],
            { Kind: SchemeKind.Closed } => [1, count],
            _ => throw Missing("at", 1, count),
        };
        Array.Sort(positions);
        for (int i = 0; i < positions.Length; i++)
        {
            Optional("at", positions[i], 1, count);
            if (i > 0 && positions[i] == positions[i - 1])
            {
                throw Invalid($"at lists position {positions[i]} twice");
            }
        }

        return settings.Kind switch
        {
            SchemeKind.Open when positions.Length > 1 => throw Invalid($"open takes one position from 1 to {count}; syncmer takes several"),
            SchemeKind.Closed when positions is not [1, int last] || last != count => throw Invalid($"closed always has at=1,{count}; syncmer takes other positions"),
            _ => positions,
        };
    }

    private static int Required(string name, int? value, int least, int most)
    {
        Optional(name, value, least, most);
        return value ?? throw Missing(name, least, most);
    }

    private static void Optional(string name, double? value, int least, int most)
    {
        if (value is double number && !(number >= least && number <= most))
        {
            throw Invalid($"{name} must be from {least} to {most}, not {number.ToString(CultureInfo.InvariantCulture)}");
        }
    }

    private static SyncmersException Missing(string name, int least, int most) => Invalid($"{name} is missing; give a value from {least} to {most}");
}
