using System.Text;
using Syncmers.Indexing;

namespace Syncmers.Tests;

public class PackedReferenceTests
{
    [Fact]
    public void Every_stretch_comes_back_as_it_went_in()
    {
        var random = new Random(1);
        string text = string.Concat(Enumerable.Range(0, 300).Select(_ =>
            TestData.RandomBases(random, random.Next(1500)) + new string("NNNRYKMSWBDHV"[random.Next(13)], random.Next(3) == 0 ? random.Next(900) : 1)));
        using var builder = new ReferenceBuilder();
        builder.Begin("c", "line 1");
        for (int at = 0, length; at < text.Length; at += length)
        {
            length = Math.Min(random.Next(random.Next(20) == 0 ? 150_000 : 100), text.Length - at);
            builder.Append(TestData.Bytes(text.Substring(at, length)));
        }

        builder.End();
        using PackedReference reference = builder.Finish();

        Check(0, text.Length);
        for (int length = 0; length <= 256; length++)
        {
            Check(text.Length - length, length);
            for (int i = 0; i < 20; i++)
            {
                Check(random.Next(text.Length - length), length);
            }
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => reference.CopyTo(text.Length - 1, new byte[2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => reference.CopyTo(-1, new byte[2]));

        void Check(int start, int length)
        {
            byte[] copy = TestData.Bytes(new string('.', length + 2));
            reference.CopyTo(start, copy.AsSpan(1, length));
            Assert.Equal($".{text.AsSpan(start, length)}.", Encoding.ASCII.GetString(copy));
            reference.CopyTo(start, copy.AsSpan(1, length), (byte)'?');
            Assert.Equal($".{text.Substring(start, length).Replace('N', '?')}.", Encoding.ASCII.GetString(copy));
        }
    }

    [Fact]
    public void Each_of_100000_contigs_owns_its_first_and_last_position()
    {
        var random = new Random(2);
        string[] contigs = [.. Enumerable.Range(0, 100_000).Select(_ => TestData.RandomBases(random, random.Next(1, 40)))];
        using SyncmerIndex index = IndexData.Build(IndexData.Options(), contigs);
        long start = 0;
        for (int i = 0; i < contigs.Length; start += contigs[i++].Length)
        {
            Assert.Equal((start, i, i), (index.Reference.StartOf(i), index.Reference.ContigAt(start), index.Reference.ContigAt(start + contigs[i].Length - 1)));
        }

        Assert.Equal(start, index.TotalLength);
    }

    [Theory]
    [InlineData("", "ACGT", "has no name")]
    [InlineData("first", "ACGT", "duplicate")]
    [InlineData("a,b", "ACGT", "contains ,")]
    [InlineData("a\tb", "ACGT", "U+0009")]
    [InlineData("é", "ACGT", "U+00E9")]
    [InlineData("*a", "ACGT", "starts with *")]
    [InlineData("second", "", "has no bases")]
    [InlineData("second", "ACGTACGTACG", "limit of 10 bases")]
    public void A_contig_that_cannot_be_held_is_refused(string name, string bases, string cause)
    {
        using var builder = new ReferenceBuilder { MaxContigLength = 10 };
        builder.Add(TestData.Record("first", "ACGTACGTAC"));
        builder.Add(TestData.Record("HLA-A*01:01|x=1", "A"));
        string message = Assert.Throws<SyncmersException>(() => builder.Add(TestData.Record(name, bases))).Message;
        Assert.Contains("record 3", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_empty_reference_is_refused() =>
        Assert.Equal("EmptyReference", Assert.Throws<SyncmersException>(() => IndexData.Build(IndexData.Options())).ErrorId);
}
