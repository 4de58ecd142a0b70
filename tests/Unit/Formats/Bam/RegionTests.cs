using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class RegionTests : ForeignBamFixture
{
    [ToolTheory("samtools")]
    [InlineData("bai")]
    [InlineData("csi")]
    [InlineData("fine csi")]
    [InlineData("ours")]
    [InlineData("no index")]
    [InlineData("sam")]
    public void A_region_gives_the_records_of_samtools_view(string kind)
    {
        string judged = MakeBam(1, 3000), path = PathOf("copy.bam");
        Run("samtools", "index", judged);
        File.Copy(judged, path);
        _ = kind switch
        {
            "bai" => Run("samtools", "index", path, PathOf("copy.bai")),
            "csi" => Run("samtools", "index", "-c", path),
            "fine csi" => Run("samtools", "index", "-c", "-m", "9", path),
            "ours" => [judged = Write("copy.bam", AlignmentFile.Read(judged, default), new() { Sort = true })],
            "sam" => View("-h", "-o", path = PathOf("copy.sam"), judged),
            _ => [],
        };
        using (AlignmentFile file = AlignmentFile.Open(path))
        {
            Assert.Equal(kind is "no index" or "sam", file.Restrict(new RegionSet(["one"])) is null);
        }

        var random = new Random(2);
        string[][] queries =
        [
            ["one"], ["empty"], ["HLA:01"], ["{HLA:01}:1,000-2,000"], ["one:1.2M"], ["one:-20k"], ["last:150000-"], ["last:900000-900001"], ["*"],
            .. Enumerable.Range(0, kind is "no index" or "sam" ? 10 : 60).Select(i => Enumerable.Range(0, i % 3 == 0 ? 6 : 1).Select(_ => RandomRegion(random)).ToArray()),
        ];
        string[][] expected = [.. queries.Select(regions => View([.. regions.Length > 1 ? ["-M"] : (string[])[], judged, .. regions]).Select(line => line.Split('\t')[0]).ToArray())];
        Assert.InRange(expected.Count(names => names.Length > 0), queries.Length / 2, queries.Length - 2);
        Assert.All(queries.Zip(expected), query => Assert.Equal(query.Second, Names(path, query.First)));
    }

    [ToolFact("samtools")]
    public void The_index_spares_the_rest_of_the_file()
    {
        string path = MakeBam(1, 3000);
        Run("samtools", "index", path);
        string[] expected = Names(path, "last:100,000-110,000");
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length * 2 / 5] ^= 1;
        File.WriteAllBytes(path, bytes);
        Assert.Equal(expected, Names(path, "last:100,000-110,000"));
        Assert.Equal(path, Assert.Throws<SyncmersException>(() => Names(path, "one")).Path);

        File.WriteAllBytes(path, bytes[..^28]);
        Assert.Contains("cut off", Assert.Throws<SyncmersException>(() => Names(path, "last")).Message);
    }

    [ToolTheory("samtools")]
    [InlineData(0)]
    [InlineData(24)]
    public void An_index_need_not_count_the_unplaced_records(int zeros)
    {
        string path = MakeBam(1, 100);
        Run("samtools", "index", path);
        string[] expected = Names(path, "last", "*");
        File.WriteAllBytes(path + ".bai", [.. File.ReadAllBytes(path + ".bai")[..^8], .. new byte[zeros]]);
        Assert.Equal(expected, Names(path, "last", "*"));
    }

    [ToolTheory("samtools")]
    [InlineData("-b")]
    [InlineData("-c")]
    public void The_index_of_another_file_is_refused(string kind)
    {
        string path = MakeBam(1, 400), extension = kind == "-b" ? ".bai" : ".csi";
        foreach ((int seed, int count) in ((int, int)[])[(2, 400), (1, 399), (1, 401), (1, 0)])
        {
            Run("samtools", "index", kind, MakeBam(seed, count, "other.bam"), path + extension);
            Assert.All(["one:1-100", "empty", "last"], region => Assert.Equal("WrongIndex", Assert.Throws<SyncmersException>(() => Names(path, region)).ErrorId));
        }
    }

    [ToolTheory("samtools")]
    [InlineData("-b")]
    [InlineData("-c")]
    public void An_index_changed_or_cut_at_any_byte_is_right_or_refused(string kind)
    {
        string path = MakeBam(3, 300), index = path + (kind == "-b" ? ".bai" : ".csi");
        Run("samtools", "index", kind, path);
        var random = new Random(4);
        string[] regions = [.. Enumerable.Range(0, 25).Select(_ => RandomRegion(random))], expected = Names(path, regions);

        // A .csi is compressed, and its checksum would catch everything.
        var plain = new MemoryStream();
        using (InputFile input = InputFile.Open(index))
        {
            input.CopyTo(plain);
        }

        int refused = 0;
        byte[] whole = plain.ToArray();
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] changed = [.. whole];
            changed[at] ^= (byte)(at % 3 == 0 ? random.Next(1, 256) : 1 << random.Next(8));
            foreach (byte[] bytes in at % 5 == 0 ? [changed, whole[..at]] : (byte[][])[changed])
            {
                File.WriteAllBytes(index, bytes);
                try
                {
                    Assert.True(expected.SequenceEqual(Names(path, regions)), $"Byte {at} went from {whole[at]} to {changed[at]} unnoticed.");
                }
                catch (SyncmersException error) when (error.ErrorId == "WrongIndex" && error.Path == index)
                {
                    refused++;
                }
            }
        }

        Assert.InRange(refused, whole.Length / 2, int.MaxValue);
    }

    [Fact]
    public void A_very_long_read_is_found_through_the_index()
    {
        ReadAlignment record = Place(Read("long", new string('A', 900_000)), 0, 5, Matches(900_000));

        Assert.Equal(["long"], Names(Write("long.bam", [record], new() { Sort = true }), "one:100-200"));
    }

    [Fact]
    public void A_BAM_file_that_was_damaged_after_its_indexing_is_right_or_refused()
    {
        string path = Write("own.bam", RandomAlignments(5, 200, TwoContigs), new() { Sort = true });
        string[] expected = Names(path, "one", "ring");
        byte[] whole = File.ReadAllBytes(path);
        int refused = 0;

        // The first bytes of a block mark it, and the four before those give the size of the block before.
        IEnumerable<int> blocks =
            Enumerable.Range(4, whole.Length - 4).Where(at => whole.AsSpan(at).StartsWith(whole.AsSpan(0, 4)));
        foreach (int at in blocks.SelectMany(start => new[] { start - 4, start, start + 16, start + 20 }))
        {
            File.WriteAllBytes(path, [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]]);
            try
            {
                Assert.Equal(expected, Names(path, "one", "ring"));
            }
            catch (SyncmersException error) when (error.Message.Contains(path))
            {
                refused++;
            }
        }

        Assert.InRange(refused, 12, int.MaxValue);
    }

    [Theory]
    [InlineData("chr2", "has no contig 'chr2'. Its first is 'a'")]
    [InlineData("000-2", "Put quotes around")]
    [InlineData("a:20-10", "CONTIG:FIRST-LAST")]
    [InlineData("a:1.5-9", "CONTIG:FIRST-LAST")]
    [InlineData("a:1..9", "CONTIG:FIRST-LAST")]
    [InlineData("a:99999999999999999999999999999G", "CONTIG:FIRST-LAST")]
    [InlineData("a:5", "both 'a' and 'a:5'")]
    [InlineData(" ", "has no contig ''")]
    public void A_region_that_names_no_one_stretch_is_refused(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<SyncmersException>(() => new TextRegion(text).Require(new AlignmentHeader([new("a", 50), new("a:5", 50)], []), null)).Message);
}
