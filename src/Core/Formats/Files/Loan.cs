namespace Syncmers.Formats;

/// <summary>Bytes that are used where a stream holds them. The borrower may overwrite them.</summary>
/// <param name="Return">Lets the stream reuse the memory. Call it once at most, on any thread.</param>
internal sealed record Loan(Memory<byte> Bytes, Action Return);
