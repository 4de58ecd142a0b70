using System.Text;
using Syncmers.Alignment;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary><see cref="Mapper"/> checks every record against the bases.</summary>
public class JumbledReadTests
{
    private const int Trials = 60;
    private readonly Random random = new(1);

    [Theory]
    [InlineData("splice")]
    [InlineData("splice:hq")]
    [InlineData("map-ont")]
    [InlineData("map-pb")]
    [InlineData("asm20")]
    public void Any_jumble_of_pieces_repeats_and_junk_gives_valid_records(string preset)
    {
        int mapped = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string contig = string.Concat(Enumerable.Range(0, 30).Select(_ => Piece(random.Next(1, 400))));
            using var mapper = new Mapper(preset, [contig], circular: trial % 4 == 0);
            mapper.Options = mapper.Options with { EndToEnd = trial % 5 == 0, Eqx = trial % 2 == 0, DifferenceText = true, MismatchText = true };
            KnownIntron[] known = [.. Enumerable.Range(0, 50).Select(_ => random.Next(contig.Length - 1)).Select(at => new KnownIntron(0, at, random.Next(at + 1, contig.Length), (sbyte)random.Next(-1, 2)))];
            SpliceOptions splicing = mapper.Options.Preset.Splicing is { } usual ? usual with { Known = trial % 7 == 0 ? new(known) : null } : null;
            mapper.Options = mapper.Options with { Preset = mapper.Options.Preset with { Splicing = splicing } };
            mapped += mapper.Map([.. Enumerable.Range(0, 10).Select(_ => Read(contig))]).Count(record => record.Kind == AlignmentKind.Primary);
        }

        Assert.InRange(mapped, Trials, 10 * Trials);

        string Piece(int length) => random.Next(12) switch
        {
            0 => new string("ATN"[random.Next(3)], length / 4),
            1 => string.Concat(Enumerable.Repeat(RandomBases(random, random.Next(2, 60)), random.Next(2, 12))),
            _ => RandomBases(random, length),
        };

        string Read(string contig)
        {
            var read = new StringBuilder();
            for (int at = random.Next(2) * random.Next(contig.Length / 2), n = 0; n < 12; n++, at += random.Next(-20, random.Next(2) == 0 ? 60 : 800))
            {
                int start = (at + contig.Length) % contig.Length, length = Math.Min(random.Next(2, 200), contig.Length - start);
                read.Append(contig, start, length).Append(random.Next(6) == 0 ? Piece(random.Next(1, 150)) : "");
                at += length;
            }

            return Mutate(random, read.ToString(), random.Next(4) * 0.04);
        }
    }
}
