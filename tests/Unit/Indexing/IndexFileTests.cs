using System.IO.Hashing;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Mapping;
using Syncmers.Records;
using Syncmers.Selection;

namespace Syncmers.Tests;

public sealed class IndexFileTests : IDisposable
{
    private static readonly string Bases = TestData.RandomBases(new Random(1), 400);

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void A_saved_index_opens_as_it_was()
    {
        string repeats = string.Concat(Enumerable.Repeat(Bases[..15] + "N", 50));
        using SyncmerIndex built = SyncmerIndex.Build(
            [TestData.Record("one", TestData.RandomBases(new Random(2), 30_000) + repeats), TestData.Record("ring", Bases + "RY")],
            IndexData.Options() with { Preset = "lr:hq", HasCustomScheme = true, Weighted = true, MaxOccurrence = 77 },
            name => name == "ring");
        byte[] file = IndexData.Save(built);

        using SyncmerIndex opened = Open(file);

        Assert.Equal((built.Scheme, "lr:hq", true, 77, path), (opened.Scheme, opened.Preset, opened.HasCustomScheme, opened.MaxOccurrence, opened.Path));
        Assert.Equal([("one", 30_800, false), ("ring", 402, true)], opened.Contigs.Select(contig => (contig.Name, contig.Length, contig.IsCircular)));
        Assert.NotEmpty(opened.FrequentHashes);
        Assert.Equal(built.FrequentHashes, opened.FrequentHashes);
        var letters = new byte[402];
        opened.Reference.CopyTo(30_800, letters);
        Assert.Equal(Bases + "RY", Encoding.ASCII.GetString(letters));
        SeedSite[] seeds = IndexData.Seeds(opened.CreateSelector(Machine.BestWidth), Bases);
        Assert.Equal(IndexData.Find(built, seeds), IndexData.Find(opened, seeds));
        Assert.Equal(file, IndexData.Save(opened));
    }

    [Fact]
    public void An_index_maps_under_its_preset_after_the_preset_has_got_another_scheme()
    {
        const string Earlier = "minimizer k=13 w=4";
        Assert.All(Preset.Names, name =>
        {
            using SyncmerIndex built = IndexData.Build(IndexData.Options(Earlier) with { Preset = name }, Bases);
            using SyncmerIndex opened = Open(IndexData.Save(built));
            Assert.NotEqual(Preset.Named(name).SchemeFor(opened.TotalLength), opened.Scheme);
            Assert.Equal(name, PresetChoice.For(opened, null, null).Name);

            List<ReadAlignment> results = [];
            new ReadMapper(opened, new AlignmentHeader(opened.Contigs, []), new MapperOptions { Preset = PresetChoice.For(opened, name.ToUpperInvariant(), null) })
                .Map([TestData.Record("read", Bases[20..380])], results, detach: true, default);
            Assert.Equal((20, "360M"), (Assert.Single(results).TargetStart, results[0].Cigar));

            string other = Preset.Names.First(preset => preset != name);
            Assert.Equal("SchemeMismatch", Assert.Throws<SyncmersException>(() => PresetChoice.For(opened, other, null)).ErrorId);
        });
    }

    [Fact]
    public void Damage_in_any_block_of_a_large_file_is_caught()
    {
        using SyncmerIndex built = IndexData.Build(IndexData.Options("modulo k=15 c=1"), TestData.RandomBases(new Random(3), 2_600_000));
        byte[] file = IndexData.Save(built);
        Assert.True(file.Length > IndexFormat.HashBlock + 1000);
        Open(file).Dispose();
        file[IndexFormat.HashBlock + 500] ^= 1;
        Assert.Contains("checksum", Refusal(file));
    }

    [Fact]
    public void A_wrong_offset_or_position_is_caught_at_the_edges_of_the_pieces_that_are_searched()
    {
        using SyncmerIndex built =
            IndexData.Build(IndexData.Options("modulo k=15 c=1"), TestData.RandomBases(new Random(5), 200_000));
        byte[] file = IndexData.Save(built);
        long StartOf(IndexPart part) => IndexFormat.HeaderLength + Enumerable.Range(0, (int)part)
            .Sum(earlier => IndexFormat.Padded(BitConverter.ToInt64(file, IndexFormat.LengthsOffset + (8 * earlier))));
        foreach (IndexPart part in (IndexPart[])[IndexPart.Offsets, IndexPart.Positions])
        {
            int start = (int)StartOf(part);
            int end = start + (int)built.Seeds.Sections[part - IndexPart.PartitionStarts].Length;
            int edge = (start | 0xFFFF) + 1;
            Assert.InRange(edge, start + 8, end - 8);
            Assert.All([start, edge - 4, edge, end - 4], at =>
            {
                byte[] changed = [.. file];
                BitConverter.TryWriteBytes(changed.AsSpan(at), 200_000);
                BitConverter.TryWriteBytes(
                    changed.AsSpan(^8), IndexFormat.Checksum([XxHash3.HashToUInt64(changed.AsSpan(..^8))]));
                Assert.Contains("points outside", Refusal(changed));
            });
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(64)]
    public void A_file_is_written_in_whole_huge_pages(int prefixLength)
    {
        using SyncmerIndex built =
            IndexData.Build(IndexData.Options("modulo k=15 c=1"), TestData.RandomBases(new Random(7), 700_000));
        var stream = new WriteLog();
        IndexWriter.Write(built, stream, prefix: new byte[prefixLength]);
        Assert.Equal([PinnedMemory.HugePage, PinnedMemory.HugePage], stream.Lengths[..^1]);
        Open(stream.ToArray()[prefixLength..]).Dispose();
    }

    [Fact]
    public void The_searches_of_an_array_equal_plain_ones()
    {
        var random = new Random(6);
        for (int length = 0; length < 200; length++)
        {
            uint[] values =
                [.. Enumerable.Range(0, length).Select(_ => (uint)random.NextInt64(1L << 32) & 0xF000_000F)];
            Assert.Equal(values.DefaultIfEmpty().Max(), IndexScan.Greatest(values));
            Assert.Equal(
                values.Zip(values.Skip(1)).Count(pair => pair.First > pair.Second), IndexScan.CountDrops(values));
        }
    }

    [Fact]
    public void A_file_cut_or_changed_at_any_byte_is_refused()
    {
        byte[] file = Small();
        for (int i = 1; i < file.Length; i++)
        {
            Assert.Contains("cut off", Refusal(file[..i]));
            byte[] changed = [.. file];
            changed[i] ^= (byte)(1 << (i % 8));
            Assert.Contains(path, Refusal(changed));
        }
    }

    [Fact]
    public void Other_files_are_told_apart()
    {
        byte[] file = Small();
        Assert.Contains("empty", Refusal([]));
        Assert.Contains("minimap2", Refusal([.. "MMI\u0002"u8, .. new byte[200]]));
        Assert.Contains("not a Syncmers index", Refusal(TestData.Bytes(">c\nACGT\n")));
        Assert.Contains("newer", Refusal([.. file[..8], 2, .. file[9..]]));
        Assert.Contains("byte order", Refusal([.. file[..8], 0, 0, 0, 1, 1, 2, 3, 4, .. file[16..]]));
        Assert.Contains("longer", Refusal([.. file, 0]));
    }

    [Fact]
    public void A_faulty_file_with_a_right_checksum_is_refused_or_safe_to_use()
    {
        var random = new Random(4);
        byte[] file = Small();
        int refused = 0;
        for (int round = 0; round < 4000; round++)
        {
            byte[] changed = [.. file];
            for (int i = random.Next(3); i >= 0; i--)
            {
                changed[random.Next(file.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : random.GetItems<byte>([0, 1, 127, 128, 255], 1)[0];
            }

            BitConverter.TryWriteBytes(changed.AsSpan(^8), IndexFormat.Checksum([XxHash3.HashToUInt64(changed.AsSpan(..^8))]));
            try
            {
                using SyncmerIndex index = Open(changed);
                index.Reference.CopyTo(0, new byte[index.TotalLength]);
                long[][] found = IndexData.Find(index, IndexData.Seeds(index.CreateSelector(Machine.BestWidth), Bases));
                Assert.DoesNotContain(found.SelectMany(hits => hits), hit => hit < 0 || hit >> 1 >= index.TotalLength);
            }
            catch (SyncmersException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1000, 3900);
    }

    private static byte[] Small()
    {
        using SyncmerIndex index = IndexData.Build(IndexData.Options(), Bases, "ACGTNNNNRACGT");
        return IndexData.Save(index);
    }

    private SyncmerIndex Open(byte[] file)
    {
        File.WriteAllBytes(path, file);
        return IndexReader.Open(path, new Crew(1, null, default));
    }

    private string Refusal(byte[] file) => Assert.Throws<SyncmersException>(() => Open(file)).Message;

    private sealed class WriteLog : MemoryStream
    {
        public List<int> Lengths { get; } = [];

        // A stream derived from MemoryStream gets its spans here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            Lengths.Add(count);
            base.Write(buffer, offset, count);
        }
    }
}
