using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Syncmers.Mapping;
using Syncmers.Records;

namespace Syncmers.Pipeline;

/// <summary>
/// The mappers of one run. While some of its threads have no reads to map, as when the input is one chromosome,
/// as many helpers work on the long reads of the others.
/// </summary>
internal sealed class MapperCrew(SyncmerIndex index, AlignmentHeader header, MapperOptions options, int threads) : IMapperCrew
{
    private readonly ConcurrentBag<ReadMapper> spare = [];
    private int busy;

    /// <summary>A mapper for one worker of the pipeline.</summary>
    public MapReads CreateMapper()
    {
        var mapper = new ReadMapper(index, header, options, this);
        return (reads, results, detach, cancellation) =>
        {
            Interlocked.Increment(ref busy);
            try
            {
                mapper.Map(reads, results, detach, cancellation);
            }
            finally
            {
                Interlocked.Decrement(ref busy);
            }
        };
    }

    public void Run(ReadMapper own, int tasks, Action<ReadMapper, int> work, CancellationToken cancellation)
    {
        int taken = -1;
        Exception? failure = null;
        ReadMapper? first = own;
        List<Thread> helpers = [];
        do
        {
            for (int left = tasks - Volatile.Read(ref taken) - 2; left > 0 && TryHire(); left--)
            {
                helpers.Add(new Thread(Help) { IsBackground = true, Name = "Syncmers helper" });
                helpers[^1].Start();
            }
        }
        while (Step(ref first));

        helpers.ForEach(helper => helper.Join());
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        bool Step(ref ReadMapper? mapper)
        {
            try
            {
                int task = Interlocked.Increment(ref taken);
                if (task < tasks && Volatile.Read(ref failure) is null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(mapper ??= new ReadMapper(index, header, options), task);
                    return true;
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, exception, null);
            }

            return false;
        }

        void Help()
        {
            spare.TryTake(out ReadMapper? mapper);
            while (Step(ref mapper))
            {
            }

            if (mapper is not null && failure is null)
            {
                spare.Add(mapper);
            }

            Interlocked.Decrement(ref busy);
        }
    }

    private bool TryHire()
    {
        int now = Volatile.Read(ref busy);
        return now < threads && Interlocked.CompareExchange(ref busy, now + 1, now) == now;
    }
}
