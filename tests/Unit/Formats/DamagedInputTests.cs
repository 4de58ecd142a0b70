using Syncmers.Formats;

namespace Syncmers.Tests;

public class DamagedInputTests : InputScratch
{
    private static readonly List<SequenceRecord> Reads = RandomReads(7, 6, 60);

    public static TheoryData<string, int> Kinds => new() { { "gzip", 1 }, { "BGZF", 1 }, { "BGZF", 3 }, { "BAM", 1 } };

    [ToolTheory("samtools")]
    [MemberData(nameof(Kinds))]
    public void A_compressed_file_cut_at_any_byte_is_refused(string kind, int threads)
    {
        byte[] whole = Compressed(kind);
        for (int length = 1; length < whole.Length; length++)
        {
            AssertRefused(() => Read(Save(whole[..length]), new ReadOptions { Threads = threads }), length < 2 ? "not FASTA" : "cut off");
        }
    }

    [ToolTheory("samtools")]
    [MemberData(nameof(Kinds))]
    public void A_compressed_file_changed_at_any_byte_is_right_or_refused(string kind, int threads)
    {
        int refused = CountRefusals(Compressed(kind), () => Assert.Equal(Describe(Reads), Describe(Read(Input, new ReadOptions { Threads = threads }))));
        Assert.InRange(refused, Compressed(kind).Length * 3 / 4, int.MaxValue);
    }

    [ToolFact("samtools")]
    public void BAM_changed_beneath_its_checksums_never_crashes_a_reader()
    {
        byte[] bam = Bam("@SQ\tSN:c\tLN:99\n@RG\tID:g\nr\t16\tc\t5\t60\t1S3M1D1M\t=\t9\t0\tACGTA\tIIIII\tNM:i:1\tML:B:C,1,2\tMM:Z:C+m;\tde:f:0.1\n");
        Assert.NotEqual(0, CountRefusals(bam, () => Read(Input)));
        Assert.NotEqual(0, CountRefusals(bam, () => Assert.All(AlignmentFile.Read(Input, default), found => Assert.InRange(found.ReadEnd, found.ReadStart, found.ReadLength))));
    }

    [Fact]
    public void A_cut_names_the_record_that_it_falls_in()
    {
        byte[] first = Gzip(TestData.Bytes($"@a\n{new string('A', 999)}\n+\n{new string('I', 999)}\n@b\nAC"));
        AssertRefused(() => Read(Save(first[..^4])), "record 2 (b)", "cut off");
    }

    [Fact]
    public void Bytes_after_gzip_data_are_refused() => AssertRefused(() => Read(Save([.. Compressed("gzip"), .. ">a\nAC\n"u8])), "not gzip");

    private static byte[] Compressed(string kind) => kind switch
    {
        "gzip" => Gzip(TestData.Bytes(Fastq(Reads))),
        "BGZF" => Bgzf(TestData.Bytes(Fastq(Reads)), 200),
        _ => Bgzf(Bam(Sam(Reads)), 200),
    };

    private int CountRefusals(byte[] whole, Action read)
    {
        var random = new Random(8);
        int refused = 0;
        for (int trial = 0; trial < 2 * whole.Length; trial++)
        {
            byte[] changed = [.. whole];
            changed[trial / 2] ^= (byte)(trial % 2 == 0 ? 1 << random.Next(8) : random.Next(1, 256));
            Save(changed);
            try
            {
                read();
            }
            catch (SyncmersException error) when (error.Path == Input)
            {
                refused++;
            }
        }

        return refused;
    }
}
