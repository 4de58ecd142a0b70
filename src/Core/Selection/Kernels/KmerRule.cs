using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// The rules that judge one k-mer at a time: mincode, modulo, words and circular syncmers.
/// Where only a short prefix matters, its verdict is looked up in a table that fills as prefixes are met.
/// </summary>
internal sealed unsafe class KmerRule : SelectionRule
{
    private const int LongestTabled = 10;
    private const byte Unknown = 0, Rejected = 2, Selected = 3;

    private readonly SelectionScheme scheme;
    private readonly int length;
    private readonly byte[]? verdicts;
    private readonly SmerScanner? scanner;
    private readonly (uint Mask, uint Value)[] patterns;

    // The greatest rank that mincode selects, or the divisor of modulo.
    private readonly ulong bound;

    public KmerRule(SelectionScheme scheme)
    {
        this.scheme = scheme;
        length = scheme.Kind switch
        {
            SchemeKind.Words => scheme.Words.Max(word => word.Length),
            SchemeKind.Abn => scheme.N + 1,
            _ => scheme.RuleLength,
        };
        verdicts = length <= LongestTabled ? new byte[1 << (2 * length)] : null;
        scanner = scheme.IsSyncmer ? new SmerScanner(scheme) : null;
        patterns = [.. scheme.Words.Select(word => WordSets.Pattern(word, length))];
        bound = scheme.Kind == SchemeKind.Mincode
            ? KmerHash.Share(ulong.MaxValue >> (64 - KmerHash.RankBits(length, scheme.Order)), scheme.C)
            : (ulong)scheme.C;
    }

    [MethodImpl(Jit.Hot)]
    public override void Mark(BaseBlock block, int kmers, ulong* marks)
    {
        new Span<ulong>(marks, MarkWords(kmers)).Clear();
        Reading reading = ReadingOf(scheme);
        int k = scheme.K;
        for (int i = 0; i < kmers; i++)
        {
            UInt128 prefix = block.Word(i, k, reading, out _) >> (2 * (k - length));
            byte verdict = verdicts is null ? Unknown : verdicts[(int)prefix];
            if (verdict == Unknown)
            {
                verdict = (byte)(Rejected + (Selects(prefix) ? 1 : 0));
                verdicts?[(int)prefix] = verdict;
            }

            marks[i >> 6] |= (verdict == Selected ? 1UL : 0UL) << i;
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Selects(UInt128 prefix)
    {
        switch (scheme.Kind)
        {
            case SchemeKind.Mincode:
                return KmerHash.Rank(prefix, length, scheme.Order) <= bound;
            case SchemeKind.Modulo:
                return KmerHash.Rank(prefix, length, scheme.Order) % bound == 0;
            case SchemeKind.Abn:
                int rest = length - 1;
                for (; rest > 0 && ((uint)prefix & 3) != 0; rest--)
                {
                    prefix >>= 2;
                }

                return rest == 0 && prefix == 0;
            case SchemeKind.Words:
                foreach ((uint mask, uint value) in patterns)
                {
                    if (((uint)prefix & mask) == value)
                    {
                        return true;
                    }
                }

                return false;
            default:
                return scanner!.Selects(prefix);
        }
    }
}
