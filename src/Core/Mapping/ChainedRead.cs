namespace Syncmers.Mapping;

/// <summary>A read whose chains have been found.</summary>
/// <param name="Reason">What to report if nothing comes of them.</param>
/// <param name="RepeatLength">The bases under seeds that were too frequent to be used.</param>
internal readonly record struct ChainedRead(SequenceRecord Read, int ChainCount, UnmappedReason Reason, int RepeatLength);
