using Syncmers.Chaining;

namespace Syncmers.Mapping;

/// <summary>What the searches have found for a read.</summary>
/// <param name="Reason">What to report if no record comes of it.</param>
/// <param name="RepeatLength">The bases under seeds that were too frequent to be used.</param>
internal readonly record struct SearchResult(Explanation Explanation, UnmappedReason Reason, int RepeatLength);
