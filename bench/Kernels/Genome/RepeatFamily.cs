using System.Text;

namespace Syncmers.Benchmarks.Genome;

/// <summary>Interspersed repeats with roughly the share, length and age of a human family. Their sequences are random.</summary>
/// <param name="Share">Of the bases of a chromosome arm.</param>
/// <param name="MeanLength">Of a copy. Copies are cut at the 5' end, so the 3' end is the most frequent part.</param>
/// <param name="Youngest">The least divergence of a copy from its consensus.</param>
internal sealed record RepeatFamily(byte[][] Consensuses, double Share, int MeanLength, double Youngest, double Oldest)
{
    public static RepeatFamily[] Human(BaseSource source)
    {
        byte[] alu = source.Draw(282), line1 = source.Draw(6000);
        byte[] tail = Encoding.ASCII.GetBytes(new string('A', 22));
        byte[][] Related(byte[] ancestor, int count, double drift) =>
            [.. Enumerable.Range(0, count).Select(_ => (byte[])[.. source.Diverge(ancestor, drift), .. tail])];
        byte[][] Unrelated(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => source.Draw(length))];

        return
        [
            new(Related(alu, 4, 0.01), 0.015, 290, 0.01, 0.09), // AluY
            new(Related(alu, 6, 0.02), 0.065, 290, 0.07, 0.13), // AluS
            new(Related(alu, 3, 0.04), 0.025, 260, 0.12, 0.19), // AluJ
            new(Related(line1, 3, 0.005), 0.008, 2500, 0.004, 0.03), // L1HS and the young L1PA
            new(Related(line1, 12, 0.04), 0.045, 1300, 0.03, 0.12), // L1PA, L1PB
            new(Related(line1, 40, 0.15), 0.12, 600, 0.12, 0.26), // L1M
            new(Unrelated(4, 3300), 0.036, 270, 0.25, 0.35), // L2
            new(Unrelated(4, 260), 0.029, 145, 0.24, 0.35), // MIR
            new(Unrelated(200, 5000), 0.09, 400, 0.06, 0.26), // LTR elements
            new(Unrelated(150, 1500), 0.035, 220, 0.13, 0.27), // DNA transposons
            new(Related(source.Draw(1400), 4, 0.02), 0.0015, 800, 0.02, 0.08), // SVA
        ];
    }

    /// <summary>The 3' end of a consensus: as a rule all of it where the mean is near its length.</summary>
    public ReadOnlySpan<byte> DrawPiece(BaseSource source)
    {
        byte[] consensus = Consensuses[source.Below(Consensuses.Length)];
        int length = 2 * MeanLength > consensus.Length
            ? consensus.Length - source.Exponential(Math.Max(1, consensus.Length - MeanLength))
            : source.Exponential(MeanLength);
        return consensus.AsSpan(^Math.Clamp(length, 30, consensus.Length));
    }
}
