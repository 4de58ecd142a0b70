namespace Syncmers.Mapping;

/// <summary>
/// Spreads the work on one very long read over other threads, each with a mapper of its own for scratch.
/// </summary>
internal interface IMapperCrew
{
    /// <summary>
    /// Runs every task, in any order, and returns when all are done. The calling thread uses <paramref name="own"/>.
    /// </summary>
    void Run(ReadMapper own, int tasks, Action<ReadMapper, int> work, CancellationToken cancellation);
}
