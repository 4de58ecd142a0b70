using System.Buffers;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Inflates a gzip file ahead of its reader, and hands out the pieces in order. One inflater, the head, has all text
/// before it known. While the reader has to wait for that one, other threads guess: each finds a block further on by
/// trial and inflates from there (Kerbiriou and Chikhi 2019; Knespel and Brunst 2023). A guess counts only if the
/// head arrives at the very bit where it began, and its inflater then becomes the head. Any other guess is dropped,
/// and the head inflates that stretch itself. So a wrong guess costs time, and can change neither text nor error.
/// </summary>
/// <param name="read">
/// It must never wait for long, as a pipe may: disposing waits for the work that is under way.
/// </param>
internal sealed class PieceQueue(ReadAt read, long fileLength, InflatingPlan plan) : IDisposable
{
    /// <summary>A helper leaves when the reader has found so many pieces in a row ready.</summary>
    private const int CalmPieces = 16;

    /// <summary>The reader waits for the first pieces however slow it is.</summary>
    private const int OpeningPieces = 2;

    private readonly object gate = new();
    private readonly Queue<Piece> confirmed = new();
    private readonly Queue<Piece> guesses = new();
    private readonly Stack<byte[]> spareGuessBuffers = new();
    private Inflater head = Inflater.AtStart(read);
    private byte[] key = Piece.FirstKey;
    private bool isHeadBusy;
    private bool hasEnded;
    private bool isDisposed;

    // Why work could not be started, as for a lack of memory.
    private Exception? failure;

    // In bits: where the confirmed pieces end, and where the next guess looks for its start.
    private long confirmedEnd;
    private long nextGuess;

    // Of the latest pieces, for the compression ratio.
    private double recentBits = 1;
    private double recentText = 1;

    private int lead;
    private int helpers = plan.FewestHelpers;
    private int calmPieces;
    private long takenPieces;
    private int runningTasks;
    private long serialTicks;

    /// <summary>
    /// False as long as only the first piece has been asked for, so that a look at a header costs no more.
    /// </summary>
    public bool IsAhead => lead > 0;

    /// <summary>How long the reader has waited.</summary>
    public TimeSpan Waited { get; private set; }

    /// <summary>
    /// The processor time of what no two threads can do at once: the head's inflating, and confirming guesses.
    /// </summary>
    public TimeSpan SerialTime => new(Interlocked.Read(ref serialTicks));

    public int ConfirmedGuesses { get; private set; }

    private int MostPieces => helpers > 0 && IsAhead ? InflatingPlan.UsualLead + helpers : lead;

    /// <summary>Starts at once, and stays up to so many bytes ahead.</summary>
    public void RunAhead(int bytes)
    {
        lock (gate)
        {
            lead = Math.Max(InflatingPlan.UsualLead, bytes / plan.PieceBytes);
            Schedule();
        }
    }

    /// <summary>The next piece, or null after the last. It is held until it is released.</summary>
    public Piece? Take()
    {
        lock (gate)
        {
            lead = Math.Max(lead, takenPieces == 0 ? 0 : InflatingPlan.UsualLead);
            if (takenPieces++ >= OpeningPieces)
            {
                AdjustHelpers();
            }

            long started = Stopwatch.GetTimestamp();
            if (!IsAhead && !hasEnded)
            {
                StartHead(long.MaxValue);
            }

            Schedule();
            while (!IsNextReady())
            {
                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }

                Monitor.Wait(gate);
            }

            Waited += Stopwatch.GetElapsedTime(started);
            confirmed.TryDequeue(out Piece? next);
            Schedule();
            return next;
        }
    }

    /// <summary>Keeps a piece that has been taken until one more <see cref="Release"/>.</summary>
    public void Hold(Piece piece)
    {
        lock (gate)
        {
            piece.Holders++;
        }
    }

    public void Release(Piece piece)
    {
        lock (gate)
        {
            if (--piece.Holders == 0)
            {
                Recycle(piece);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = hasEnded = true;
            while (runningTasks > 0)
            {
                Monitor.Wait(gate);
            }

            while (confirmed.TryDequeue(out Piece? piece))
            {
                Recycle(piece);
            }

            guesses.Clear();
            spareGuessBuffers.Clear();
        }
    }

    private static Exception? Attempt(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception problem)
        {
            return problem;
        }
    }

    private bool IsNextReady() => confirmed.TryPeek(out Piece? next) ? next.IsDone : hasEnded;

    /// <summary>
    /// Guessing costs more in all than one inflater does, so it is done only while that cannot keep up.
    /// </summary>
    private void AdjustHelpers()
    {
        if (!IsNextReady())
        {
            (helpers, calmPieces) = (Math.Min((2 * helpers) + 1, plan.MostHelpers), 0);
        }
        else if (++calmPieces == CalmPieces)
        {
            (helpers, calmPieces) = (Math.Max(helpers - 1, plan.FewestHelpers), 0);
        }
    }

    /// <summary>
    /// Starts whatever work there is room for. No thread stays with a queue that is far enough ahead.
    /// </summary>
    private void Schedule()
    {
        while (!hasEnded)
        {
            bool hasRoom = confirmed.Count + guesses.Count < MostPieces;
            if (hasRoom && helpers > 0 && TryStartGuess())
            {
                continue;
            }

            guesses.TryPeek(out Piece? guess);
            if (isHeadBusy || (guess is { IsDone: false } && guess.Start <= confirmedEnd))
            {
                return;
            }

            if (guess is not null && guess.Start <= confirmedEnd)
            {
                Settle(guesses.Dequeue());
                continue;
            }

            if (confirmed.Count < MostPieces)
            {
                StartHead(guess?.Start ?? long.MaxValue);
            }

            return;
        }
    }

    private void StartHead(long pauseAt)
    {
        var piece = new Piece(ArrayPool<byte>.Shared.Rent(plan.PieceBytes), plan.PieceBytes) { Start = confirmedEnd };
        confirmed.Enqueue(piece);
        isHeadBusy = true;
        Start(
            piece,
            work: () =>
            {
                TimeSpan started = ThreadTime.Now;
                key = piece.Inflate(head, key, pauseAt);
                Interlocked.Add(ref serialTicks, (ThreadTime.Now - started).Ticks);
            },
            finish: () =>
            {
                isHeadBusy = false;
                NoteConfirmed(piece);
            });
    }

    private bool TryStartGuess()
    {
        const int FewestBits = 1 << 10;
        long stride = Math.Max((long)(plan.GuessText * Math.Min(recentBits / recentText, 8)), FewestBits);
        long from = Math.Max(nextGuess, isHeadBusy && guesses.Count == 0 ? confirmedEnd + stride : confirmedEnd);
        if (from >= 8 * fileLength)
        {
            return false;
        }

        long to = nextGuess = from + stride;
        byte[] buffer = spareGuessBuffers.TryPop(out byte[]? spare)
            ? spare
            : GC.AllocateUninitializedArray<byte>(plan.GuessBytes);
        var guess = new Piece(buffer, plan.GuessBytes) { IsGuess = true, Start = from };
        guesses.Enqueue(guess);
        long start = from;
        Start(
            guess,
            work: () =>
            {
                if (Inflater.AtBlockIn(read, from, to) is { } inflater)
                {
                    start = inflater.Position;
                    guess.Guess(inflater, pauseAt: to);
                    guess.Inflater = inflater.Failure is null ? inflater : null;
                }
            },
            finish: () => guess.Start = start);
        return true;
    }

    /// <summary>Confirms or drops a guess that the head has reached or passed.</summary>
    private void Settle(Piece guess)
    {
        if (guess.Inflater is not { } inflater || guess.Start != confirmedEnd || !head.IsAtBlock)
        {
            Recycle(guess);
            return;
        }

        TimeSpan started = ThreadTime.Now;
        (byte[] ownKey, int history) = (key, head.History);
        inflater.History = Math.Min(inflater.History, history + guess.Length);
        (head, key) = (inflater, guess.NextKey(ownKey));
        confirmed.Enqueue(guess);
        NoteConfirmed(guess);
        ConfirmedGuesses++;
        Start(guess, work: () => guess.Resolve(ownKey, history), finish: null);
        Interlocked.Add(ref serialTicks, (ThreadTime.Now - started).Ticks);
    }

    private void NoteConfirmed(Piece piece)
    {
        const double Fading = 0.9;
        recentBits = (Fading * recentBits) + (piece.End - piece.Start);
        recentText = (Fading * recentText) + piece.Length + 1;
        confirmedEnd = piece.End;
        hasEnded |= head.HasEnded || piece.Failure is not null;
    }

    /// <param name="work">Runs on another thread.</param>
    /// <param name="finish">Follows it, within the lock.</param>
    private void Start(Piece piece, Action work, Action? finish)
    {
        piece.IsDone = false;
        runningTasks++;
        _ = Task.Run(() =>
        {
            if (!Volatile.Read(ref isDisposed) && Attempt(work) is { } problem)
            {
                piece.Fail(problem);
            }

            lock (gate)
            {
                piece.IsDone = true;
                runningTasks--;
                finish?.Invoke();
                Monitor.PulseAll(gate);
                failure ??= Attempt(Schedule);
            }
        });
    }

    private void Recycle(Piece piece)
    {
        if (piece.IsGuess)
        {
            spareGuessBuffers.Push(piece.Buffer);
        }
        else
        {
            ArrayPool<byte>.Shared.Return(piece.Buffer);
        }
    }
}
