using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests;

public class BasesTests
{
    [Theory]
    [MemberData(nameof(TestData.Widths), MemberType = typeof(TestData))]
    public void Kernels_equal_their_definitions_for_every_byte_and_length(int bits)
    {
        var width = (VectorWidth)bits;
        var random = new Random(bits);
        for (int trial = 0; trial < 256 * 30; trial++)
        {
            byte[] text = random.GetItems(trial % 3 == 0 ? "ACGTN"u8 : "ACGTACGTACGTacgtnUuRy-X\n\r \t"u8, 1 + (trial % 199));
            text[random.Next(text.Length)] = (byte)trial;
            string letters = Encoding.Latin1.GetString(text);
            string accepted = new([.. letters.TakeWhile("ACGTUMRSVWYHKDBNXacgtumrsvwyhkdbnx- \t\r\n".Contains)]);
            string expected = string.Concat(accepted.ToUpperInvariant().Split(' ', '\t', '\r', '\n')).Replace('U', 'T').Replace('X', 'N').Replace('-', 'N');

            byte[] bases = new byte[text.Length + 64];
            Assert.Equal(accepted.Length, Bases.Normalise(text, bases, out int written, width));
            Assert.Equal(expected, Encoding.ASCII.GetString(bases, 0, written));
            Assert.Equal(-1, bases.AsSpan(text.Length).IndexOfAnyExcept((byte)0));
            Assert.Equal(letters.All("ACGTN".Contains), Bases.IsPlain(text, width));
            Assert.Equal(letters.TakeWhile(letter => letter is >= '!' and <= '~').Count(), Qualities.CountValid(text, width));
        }
    }

    [Fact]
    public void Reverse_complement_knows_every_IUPAC_code_and_works_in_place()
    {
        var random = new Random(1);
        for (int length = 0; length <= 256; length++)
        {
            string bases = new(random.GetItems<char>("ACGTRYKMBVDHSWN", length));
            byte[] source = TestData.Bytes(bases), result = new byte[length];
            Bases.ReverseComplement(source, result);
            Bases.ReverseComplement(source, source);
            Assert.Equal(TestData.ReverseComplement(bases), Encoding.ASCII.GetString(result));
            Assert.Equal(result, source);
        }
    }

    [Fact]
    public void A_record_made_from_text_is_normalised() => Assert.Equal("ACGTNR", new SequenceRecord("r", "acg\nunr").Sequence);

    [Theory]
    [InlineData("", "A", null, null)]
    [InlineData("a b", "A", null, null)]
    [InlineData("a\tb", "A", null, null)]
    [InlineData("r", "AEA", null, null)]
    [InlineData("r", "AC", "I", null)]
    [InlineData("r", "AC", "I ", null)]
    [InlineData("r", "AC", null, "x\n>y")]
    public void A_record_refuses_text_that_a_file_could_not_hold(string name, string bases, string? quality, string? comment) =>
        Assert.Throws<SyncmersException>(() => new SequenceRecord(name, bases, quality, comment));
}
