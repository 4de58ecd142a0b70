using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class LongQueryTests
{
    private static readonly string Genome = RandomBases(new Random(1), 3_300_000);

    private static readonly string Query = Mutate(
        new Random(2), Genome[..1_000_000] + Genome[1_030_000..2_000_000] + ReverseComplement(Genome[2_000_000..2_400_000]) + Genome[2_400_000..], 0.001);

    [Fact]
    public void A_chromosome_gives_the_same_records_on_any_number_of_threads()
    {
        using var mapper = new Mapper("asm5", [Genome]);
        ReadAlignment[] alone = mapper.Parts(Query);
        List<ReadAlignment> shared = [];
        new MapperCrew(mapper.Index, new AlignmentHeader(mapper.Index.Contigs, []), mapper.Options, threads: 4).CreateMapper()([Record("r0", Query)], shared, true, default);

        Assert.Equal([(0, "+"), (2_000_000, "-"), (2_400_000, "+")], alone.Select(part => ((part.TargetStart + 50) / 100 * 100, part.Strand)));
        Assert.Contains("M30000D", alone[0].Cigar);
        Assert.Equal(alone.Select(part => (part.ToString(), part.Cigar)), shared.OrderBy(part => part.ReadStart).Select(part => (part.ToString(), part.Cigar)));
    }

    [Fact]
    public void Idle_threads_share_the_tasks_and_a_stop_ends_them()
    {
        using var mapper = new Mapper("asm5", [Genome[..1000]]);
        var header = new AlignmentHeader(mapper.Index.Contigs, []);
        var crew = new MapperCrew(mapper.Index, header, mapper.Options, threads: 3);
        using var meeting = new CountdownEvent(3);
        using var stop = new CancellationTokenSource();
        int done = 0;

        Assert.Throws<OperationCanceledException>(() => crew.Run(new ReadMapper(mapper.Index, header, mapper.Options), 1000, (_, task) =>
        {
            Interlocked.Increment(ref done);
            if (task < 3)
            {
                meeting.Signal();
                Assert.True(meeting.Wait(TimeSpan.FromMinutes(1)));
            }

            stop.Cancel();
        }, stop.Token));
        Assert.InRange(done, 3, 4);
    }
}
