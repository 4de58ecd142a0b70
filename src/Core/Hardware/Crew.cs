using System.Runtime.ExceptionServices;

namespace Syncmers.Hardware;

/// <summary>Shares numbered tasks among threads, the caller's included.</summary>
/// <param name="progress">Told the share of a run that is done, on the calling thread only.</param>
internal sealed class Crew(int threads, Action<double>? progress, CancellationToken cancellation)
{
    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>A crew whose runs report as the stretch of this one's progress from one share to another.</summary>
    public Crew Stage(double from, double to) => new(threads, share => progress?.Invoke(from + (share * (to - from))), cancellation);

    /// <summary>This crew with no more than so many threads, and at least one.</summary>
    public Crew AtMost(long most) => new((int)Math.Clamp(most, 1, threads), progress, cancellation);

    /// <summary>Calls <paramref name="work"/>(thread, task) for every task. Joins all threads before it returns or throws.</summary>
    public void Run(int tasks, Action<int, int> work)
    {
        int taken = -1;
        Exception? failure = null;
        List<Thread> others = [];
        try
        {
            for (int i = 1; i < Math.Min(threads, tasks); i++)
            {
                int number = i;
                var thread = new Thread(() => Work(number)) { IsBackground = true, Name = "Syncmers index" };
                thread.Start();
                others.Add(thread);
            }

            Work(0);
        }
        finally
        {
            others.ForEach(thread => thread.Join());
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        void Work(int thread)
        {
            try
            {
                int task;
                while (Volatile.Read(ref failure) is null && (task = Interlocked.Increment(ref taken)) < tasks)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(thread, task);
                    if (thread == 0)
                    {
                        progress?.Invoke((task + 1.0) / tasks);
                    }
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, exception, null);
            }
        }
    }
}
