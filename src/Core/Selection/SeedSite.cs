namespace Syncmers.Selection;

/// <summary>A selected k-mer. Under hpc it reaches from the first base of its first run to the end of its last.</summary>
internal struct SeedSite
{
    /// <summary>Of the canonical k-mer, or of the k-mer as it stands under strand=forward.</summary>
    public ulong Hash;

    public int Start;

    /// <summary><c>End &lt;&lt; 1 | reverse</c>.</summary>
    public int EndAndStrand;

    public readonly int End => EndAndStrand >>> 1;

    /// <summary>Whether the hash is that of the reverse complement. False for a k-mer that is its own.</summary>
    public readonly bool IsReverse => (EndAndStrand & 1) != 0;
}
