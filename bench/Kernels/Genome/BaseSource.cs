using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Genome;

/// <summary>Seeded random bases at the human 41% G and C, and mutated copies of given ones.</summary>
internal sealed class BaseSource(int seed)
{
    private static readonly byte[] Letters = [.. Enumerable.Range(0, 256).Select(n => n < 106 ? "CG"u8[n & 1] : "AT"u8[n & 1])];

    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    public int Below(int limit) => (int)Math.BigMul(Next(), (ulong)limit, out _);

    public double Between(double low, double high) => low + ((high - low) * (Next() >> 11) / (1L << 53));

    public double LogBetween(double low, double high) => low * Math.Pow(high / low, Between(0, 1));

    public int Exponential(double mean) => (int)Math.Min(-mean * Math.Log(1 - Between(0, 1)), int.MaxValue);

    public byte[] Draw(int length)
    {
        byte[] bases = new byte[length];
        Draw(bases);
        return bases;
    }

    public void Draw(Span<byte> bases)
    {
        ulong bits = 0;
        for (int n = 0; n < bases.Length; n++, bits >>= 8)
        {
            if ((n & 7) == 0)
            {
                bits = Next();
            }

            bases[n] = Letters[(byte)bits];
        }
    }

    /// <summary>A copy that has drifted as genomes do, mostly by substitutions.</summary>
    public byte[] Diverge(ReadOnlySpan<byte> original, double rate)
    {
        var copy = new Buffer<byte>();
        Mutate(original, rate, 0.1, copy);
        return copy.Span.ToArray();
    }

    /// <summary>Appends a copy with <paramref name="rate"/> differences a base. The original must lie outside the output's spare room.</summary>
    public void Mutate(ReadOnlySpan<byte> original, double rate, double indelShare, Buffer<byte> output)
    {
        double meanRun = -1 / Math.Log(1 - rate);
        for (int run = Exponential(meanRun); run < original.Length; run = Exponential(meanRun))
        {
            output.Add(original[..run]);
            byte letter = original[run];
            original = original[(run + 1)..];
            double kind = Between(0, 1);
            if (kind >= indelShare)
            {
                // Half are transitions: in this order they lie two letters apart.
                output.Add("ACGT"u8[("ACGT"u8.IndexOf(letter) + "\u0001\u0002\u0002\u0003"u8[Below(4)]) & 3]);
            }
            else if (kind >= indelShare / 2)
            {
                output.Add(letter);
                output.Add(Letters[Below(256)]);
            }
        }

        output.Add(original);
    }

    /// <summary>SplitMix64, since a seeded <see cref="Random"/> is too slow for billions of bases.</summary>
    private ulong Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
