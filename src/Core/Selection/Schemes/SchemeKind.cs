namespace Syncmers;

/// <summary>The rule by which a scheme selects k-mers.</summary>
public enum SchemeKind
{
    /// <summary>The smallest s-mer stands at one of the listed positions.</summary>
    Syncmer,

    /// <summary>A syncmer with one position.</summary>
    Open,

    /// <summary>A syncmer with the first and the last position.</summary>
    Closed,

    /// <summary>The smallest of w consecutive k-mers.</summary>
    Minimizer,

    /// <summary>A minimizer under an order that puts closed syncmers first.</summary>
    Miniception,

    /// <summary>The k-mer's rank lies in the lowest 1/c of the range.</summary>
    Mincode,

    /// <summary>The k-mer's rank is a multiple of c.</summary>
    Modulo,

    /// <summary>The k-mer starts with a word of a set.</summary>
    Words,

    /// <summary>The k-mer starts with A, and its next n bases are not A.</summary>
    Abn,
}

/// <summary>How a scheme treats the two strands.</summary>
public enum StrandMode
{
    /// <summary>The rule reads each k-mer as it stands.</summary>
    Forward,

    /// <summary>The rule reads the canonical k-mer.</summary>
    Kmer,

    /// <summary>Canonical s-mers are ranked, and ties count.</summary>
    Smer,
}

/// <summary>How s-mers and k-mers are ranked.</summary>
public enum KmerOrder
{
    Hash,

    /// <summary>Alphabetically.</summary>
    Lex,
}
