namespace Syncmers.Formats;

/// <summary>For records that arrive on one thread: seals full blocks on others, and hands them on in order.</summary>
/// <param name="write">Called on the thread that fills the blocks.</param>
internal sealed class BlockQueue(Func<AlignmentBlock> newBlock, Action<AlignmentBlock> write, int threads) : IDisposable
{
    private const int FullSize = 1 << 20;

    private readonly Queue<(AlignmentBlock Block, Task Sealed)> pending = new();

    /// <summary>The block to add to. Call <see cref="Advance"/> after each record.</summary>
    public AlignmentBlock Current { get; private set; } = newBlock();

    public void Advance()
    {
        if (Current.Size >= FullSize)
        {
            Submit();
            Current = pending.Count > (threads == 1 ? 0 : threads) ? WriteOldest() : newBlock();
        }
    }

    /// <summary>Writes every block that is left.</summary>
    public void Finish()
    {
        Submit();
        while (pending.Count > 0)
        {
            WriteOldest();
        }
    }

    public void Dispose()
    {
        while (pending.TryDequeue(out (AlignmentBlock Block, Task Sealed) item))
        {
            item.Sealed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private void Submit() => pending.Enqueue((Current, Task.Run(Current.Seal)));

    private AlignmentBlock WriteOldest()
    {
        (AlignmentBlock block, Task sealing) = pending.Dequeue();
        sealing.GetAwaiter().GetResult();
        write(block);
        block.Clear();
        return block;
    }
}
