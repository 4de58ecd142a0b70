namespace Syncmers.Records;

/// <summary>The figures behind a record that minimap2's readers expect as tags.</summary>
/// <param name="ChainScore">s1: the chaining score.</param>
/// <param name="RivalChainScore">s2: the chaining score of the best other place for the same bases.</param>
/// <param name="SeedCount">cm: the seeds on the chain.</param>
/// <param name="PeakScore">ms: the score of the best-scoring stretch of the alignment.</param>
/// <param name="UnknownBases">nn: the columns and gap bases of the alignment that hold an N.</param>
/// <param name="RepeatLength">rl: the bases of the read under seeds that were left out as too frequent.</param>
internal readonly record struct MappingEvidence(int ChainScore, int RivalChainScore, int SeedCount, int PeakScore, int UnknownBases, int RepeatLength);
