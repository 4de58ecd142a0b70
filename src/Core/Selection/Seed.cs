using System.Globalization;
using System.Text;
using Syncmers.Selection;

namespace Syncmers;

/// <summary>A selected k-mer and its place in a sequence.</summary>
public sealed class Seed
{
    internal Seed(string sequenceName, SeedSite site, int origin, ReadOnlySpan<byte> kmer)
    {
        SequenceName = sequenceName;
        Start = origin + site.Start;
        End = origin + site.End;
        Strand = site.IsReverse ? "-" : "+";
        Kmer = Encoding.ASCII.GetString(kmer);
        Hash = site.Hash;
    }

    public string SequenceName { get; }

    /// <summary>0-based.</summary>
    public int Start { get; }

    /// <summary>One past the last base. Under hpc, a seed covers whole runs.</summary>
    public int End { get; }

    /// <summary><c>-</c> if <see cref="Hash"/> is that of the k-mer's reverse complement, and otherwise <c>+</c>.</summary>
    public string Strand { get; }

    /// <summary>The k bases as they stand in the sequence; under hpc, one for each run.</summary>
    public string Kmer { get; }

    public ulong Hash { get; }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{SequenceName}:{Start}-{End}({Strand}) {Kmer}");
}
