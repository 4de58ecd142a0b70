using System.Numerics;

namespace Syncmers.Tests.Selection;

internal readonly record struct Site(int Start, int End, bool IsReverse, ulong Hash);

/// <summary>The definitions of docs/schemes.md, written out on strings. It shares no code with the selector.</summary>
internal sealed class SelectionOracle(SelectionScheme scheme, IReadOnlySet<ulong> frequent = null)
{
    private readonly Dictionary<string, ulong> ranks = [];

    public static ulong Hash(string kmer)
    {
        ulong x = (Code(kmer) + 0x2545F491) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 32)) * 0x94D049BB133111EB;
        return x ^ (x >> 32);
    }

    public static string Reverse(string word) => string.Create(word.Length, word, (letters, source) =>
    {
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = "TGCAN"["ACGTN".IndexOf(source[^(i + 1)])];
        }
    });

    public List<Site> Select(string bases)
    {
        List<Site> sites = [];
        List<int> starts = [];
        for (int i = 0; i <= bases.Length; i++)
        {
            if (i == bases.Length || !"ACGT".Contains(bases[i]))
            {
                sites.AddRange(SelectStretch(string.Concat(starts.Select(start => bases[start])), [.. starts, i]));
                starts.Clear();
            }
            else if (!scheme.Hpc || starts.Count == 0 || bases[i] != bases[i - 1])
            {
                starts.Add(i);
            }
        }

        return sites;
    }

    /// <summary>The ranks of a word's s-mers.</summary>
    public ulong[] SmerRanks(string word, int s)
    {
        string twice = word + word;
        return [.. Enumerable.Range(0, scheme.Circular ? word.Length : word.Length - s + 1)
            .Select(i => Rank(scheme.Strand == StrandMode.Smer ? Canonical(twice.Substring(i, s)) : twice.Substring(i, s)))];
    }

    private static string Canonical(string word) => string.CompareOrdinal(word, Reverse(word)) <= 0 ? word : Reverse(word);

    private static ulong Code(string word) => word.Length > 32
        ? Code(word[^32..]) ^ Scramble64(Code(word[..^32]))
        : word.Aggregate(0UL, (code, letter) => (4 * code) + (ulong)"ACGT".IndexOf(letter));

    private static ulong Scramble64(ulong x)
    {
        x *= 0xFF51AFD7ED558CCD;
        return (x ^ (x >> 32)) * 0xC4CEB9FE1A85EC53;
    }

    private static ulong HashedRank(string word)
    {
        ushort small = (ushort)(Code(word) * 0x9E3B);
        uint medium = (uint)(Code(word) * 0x85EBCA6B);
        return word.Length switch
        {
            <= 8 => (ushort)~((small ^ (small >> 8)) * 0x6C8D),
            <= 16 => ~((medium ^ (medium >> 16)) * 0xC2B2AE35),
            _ => ~Scramble64(Code(word)),
        };
    }

    private ulong Rank(string word) =>
        ranks.TryGetValue(word, out ulong rank) ? rank : ranks[word] = scheme.Order == KmerOrder.Lex ? Code(word) : HashedRank(word);

    private int RankBits(int length) => scheme.Order == KmerOrder.Lex ? 2 * length : length <= 8 ? 16 : length <= 16 ? 32 : 64;

    private IEnumerable<Site> SelectStretch(string letters, int[] starts)
    {
        int k = scheme.K;
        string[] standing = [.. Enumerable.Range(0, Math.Max(letters.Length - k + 1, 0)).Select(i => letters.Substring(i, k))];
        string[] kmers = scheme.Strand == StrandMode.Forward ? standing : [.. standing.Select(Canonical)];
        bool[] own = [.. (scheme.Strand == StrandMode.Smer ? standing : kmers).Select((kmer, i) => scheme.W == 0 && Accepts(AsRead(kmer)) && Survives(kmers[i]) && !IsFrequent(kmers[i]))];
        bool[] selected = [.. own];
        int w = Math.Max(scheme.W, scheme.Window);
        ulong[] keys = w > 0 ? [.. kmers.Select(WindowKey)] : [];
        for (int first = 0; w > 0 && first + w <= kmers.Length; first++)
        {
            bool isEmpty = !own.AsSpan(first, w).Contains(true);
            ulong least = keys[first..(first + w)].Min();
            for (int i = first; isEmpty && i < first + w; i++)
            {
                selected[i] |= keys[i] == least && (scheme.Window > 0 || Survives(kmers[i]));
            }
        }

        return Enumerable.Range(0, kmers.Length).Where(i => selected[i]).Select(i => new Site(starts[i], starts[i + k], kmers[i] != standing[i], Hash(kmers[i])));
    }

    private string AsRead(string kmer) =>
        scheme is { Circular: false, Strand: StrandMode.Kmer } and ({ IsSyncmer: true } or { Kind: SchemeKind.Miniception }) && Hash(kmer) % 2 == 1 ? Reverse(kmer) : kmer;

    private bool IsFrequent(string kmer) => frequent?.Contains(Hash(kmer)) == true;

    private bool Survives(string kmer) => Hash(kmer) * 0x9E3779B97F4A7C15 < Math.Pow(2, 64) / scheme.Downsample;

    private ulong WindowKey(string kmer)
    {
        ulong rank = Rank(kmer) << (64 - RankBits(kmer.Length));
        for (int i = 0; i < 3 && IsFrequent(kmer); i++)
        {
            rank = ~(ulong)(BigInteger.Pow(~rank, 2) >> 64);
        }

        bool isSecondClass = scheme.Kind == SchemeKind.Miniception && !IsSyncmer(AsRead(kmer), scheme.K0, [1, scheme.K - scheme.K0 + 1]);
        return (rank >> 1) + (isSecondClass ? 1UL << 63 : 0);
    }

    private bool Accepts(string kmer)
    {
        string word = scheme.Prefix > 0 ? kmer[..scheme.Prefix] : kmer;
        return scheme.Kind switch
        {
            SchemeKind.Mincode => Rank(word) < Math.Pow(2, RankBits(word.Length)) / scheme.C,
            SchemeKind.Modulo => Rank(word) % (ulong)scheme.C == 0,
            SchemeKind.Abn => word[0] == 'A' && !word.Substring(1, scheme.N).Contains('A'),
            SchemeKind.Words => scheme.Words.Any(pattern => pattern.Zip(word).All(pair => Matches(pair.First, pair.Second))),
            _ => IsSyncmer(word, scheme.S, scheme.Positions),
        };

        static bool Matches(char symbol, char letter) => (symbol, letter) is ('r', 'A' or 'G') or ('y', 'C' or 'T') || char.ToUpperInvariant(symbol) == letter;
    }

    private bool IsSyncmer(string word, int s, IReadOnlyList<int> positions)
    {
        ulong[] smers = SmerRanks(word, s);
        ulong least = smers.Min();
        return scheme.Strand == StrandMode.Smer ? positions.Any(p => smers[p - 1] == least) : positions.Contains(Array.IndexOf(smers, least) + 1);
    }
}
