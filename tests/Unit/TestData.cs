using System.Text;

namespace Syncmers.Tests;

/// <summary>Seeded sequences for tests.</summary>
internal static class TestData
{
    public static TheoryData<int> Widths => [128, 256, 512];

    public static string RandomBases(Random random, int length) => new(random.GetItems<char>("ACGT", length));

    public static byte[] Bytes(string text) => Encoding.ASCII.GetBytes(text);

    public static SequenceRecord Record(string name, string bases) => new(name, null, Bytes(bases), default);

    public static string ReverseComplement(string bases) =>
        string.Concat(bases.Reverse().Select(letter => "TGCAYRMKVBHDSWN"["ACGTRYKMBVDHSWN".IndexOf(letter)]));

    public static string Substitute(Random random, string bases, double rate) =>
        string.Concat(bases.Select(letter => random.NextDouble() < rate ? "CGTA"["ACGT".IndexOf(letter)] : letter));

    /// <summary>Substitutions, insertions and deletions in equal shares.</summary>
    public static string Mutate(Random random, string bases, double rate)
    {
        var result = new StringBuilder();
        foreach (char letter in bases)
        {
            result.Append((random.NextDouble() < rate ? random.Next(3) : -1) switch
            {
                0 => "ACGT".Replace(letter.ToString(), "").Substring(random.Next(3), 1),
                1 => RandomBases(random, 1) + letter,
                2 => "",
                _ => letter.ToString(),
            });
        }

        return result.ToString();
    }
}
