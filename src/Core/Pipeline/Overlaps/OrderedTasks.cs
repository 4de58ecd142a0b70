using System.Runtime.ExceptionServices;
using Syncmers.Hardware;

namespace Syncmers.Pipeline;

/// <summary>Runs numbered tasks on threads of their own, while the caller's thread takes the results in order.</summary>
internal static class OrderedTasks
{
    private const int PollMilliseconds = 50;

    /// <summary>Joins all threads before it returns or throws.</summary>
    /// <param name="slots">The results that may be on their way. Task n has slot n % slots to itself until it is taken.</param>
    /// <param name="work">Called with the thread, the task, and a token that asks it to stop.</param>
    public static void Run(int tasks, int threads, int slots, Action<int, int, CancellationToken> work, Action<int> take, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        bool[] isDone = new bool[slots];
        int taken = 0;
        Exception? failure = null;
        var crew = new Thread(Work) { IsBackground = true, Name = "Syncmers worker" };
        crew.Start();
        try
        {
            while (taken < tasks)
            {
                WaitUntil(() => isDone[taken % slots]);
                take(taken);
                Signal(() => isDone[taken++ % slots] = false);
            }
        }
        catch (OperationCanceledException) when (failure is not null && !cancellation.IsCancellationRequested)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
        finally
        {
            Signal(stop.Cancel);
            crew.Join();
        }

        void Work()
        {
            try
            {
                new Crew(threads, null, stop.Token).Run(tasks, WorkOn);
            }
            catch (Exception problem)
            {
                Fail(problem);
            }
        }

        void WorkOn(int thread, int task)
        {
            try
            {
                WaitUntil(() => task < taken + slots);
                work(thread, task, stop.Token);
                Signal(() => isDone[task % slots] = true);
            }
            catch (Exception problem)
            {
                // The others may be waiting for this task's slot, so they must hear of it before they can be joined.
                Fail(problem);
            }
        }

        void Fail(Exception problem) => Signal(() =>
        {
            failure ??= problem;
            stop.Cancel();
        });

        void WaitUntil(Func<bool> condition)
        {
            lock (isDone)
            {
                while (!stop.IsCancellationRequested && !condition())
                {
                    Monitor.Wait(isDone, PollMilliseconds);
                }
            }

            stop.Token.ThrowIfCancellationRequested();
        }

        void Signal(Action change)
        {
            lock (isDone)
            {
                change();
                Monitor.PulseAll(isDone);
            }
        }
    }
}
