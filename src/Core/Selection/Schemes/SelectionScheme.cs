using Syncmers.Selection;

namespace Syncmers;

/// <summary>A valid, immutable rule for selecting k-mers. A number that the scheme does not use is 0.</summary>
public sealed class SelectionScheme : IEquatable<SelectionScheme>
{
    internal const int MaxK = 64;

    private readonly string text;

    // Open and closed syncmers are written as the general kind here, so that equal rules compare equal.
    private readonly string identity;

    /// <summary>Reads scheme text, such as <c>syncmer k=15 s=5 at=3,9</c>.</summary>
    public SelectionScheme(string text)
        : this(SchemeText.Read(text))
    {
    }

    internal SelectionScheme(SchemeSettings settings)
    {
        Settings = SchemeValidator.Complete(settings);
        text = SchemeText.Write(Settings);
        identity = IsSyncmer ? SchemeText.Write(Settings with { Kind = SchemeKind.Syncmer }) : text;
    }

    /// <summary>The scheme as text.</summary>
    public string Scheme => text;

    public SchemeKind Kind => Settings.Kind;

    public int K => Settings.K ?? 0;

    public int S => Settings.S ?? 0;

    /// <summary>Where a syncmer's smallest s-mer may stand: 1-based and ascending.</summary>
    public IReadOnlyList<int> Positions => Settings.Positions ?? [];

    /// <summary>The k-mers in a window of a minimizer or miniception.</summary>
    public int W => Settings.W ?? 0;

    /// <summary>The s-mer length of miniception's closed syncmers.</summary>
    public int K0 => Settings.K0 ?? 0;

    /// <summary>The compression of mincode and modulo.</summary>
    public double C => Settings.C ?? 0;

    /// <summary>The n of (a,b,n)-words.</summary>
    public int N => Settings.N ?? 0;

    /// <summary>A word set, sorted, in the letters a, c, g, t, r (A or G) and y (C or T).</summary>
    public IReadOnlyList<string> Words => Settings.Words ?? [];

    /// <summary>One in this many selected k-mers is kept; 1 keeps all.</summary>
    public double Downsample => Settings.Downsample ?? 1;

    /// <summary>Minimizers fill any run of this many k-mers that holds no selected one.</summary>
    public int Window => Settings.Window ?? 0;

    /// <summary>The rule reads only this many leading bases of a k-mer.</summary>
    public int Prefix => Settings.Prefix ?? 0;

    /// <summary>Whether a run of one base counts as a single base.</summary>
    public bool Hpc => Settings.Hpc;

    /// <summary>Whether s-mers wrap around the end of the k-mer.</summary>
    public bool Circular => Settings.Circular;

    public KmerOrder Order => Settings.Order ?? KmerOrder.Hash;

    public StrandMode Strand => Settings.Strand ?? StrandMode.Forward;

    /// <summary>Every setting, defaults included. Derive another scheme from it with a <c>with</c> expression.</summary>
    internal SchemeSettings Settings { get; }

    internal bool IsSyncmer => Kind is SchemeKind.Syncmer or SchemeKind.Open or SchemeKind.Closed;

    /// <summary>Whether a sequence and its reverse complement give mirrored seeds.</summary>
    internal bool IsStrandSymmetric => Strand != StrandMode.Forward;

    /// <summary>How many k-mers on each side have a say in whether one is selected.</summary>
    internal int Context => Math.Max(Math.Max(W, Window) - 1, 0);

    /// <summary>The bases of a k-mer that the rule reads.</summary>
    internal int RuleLength => Settings.Prefix ?? K;

    /// <summary>The s-mers that compete in a syncmer.</summary>
    internal int SmerCount => Circular ? RuleLength : RuleLength - S + 1;

    /// <summary>Roughly how many bases of random sequence there are to a seed, with hpc counted in. For sizing buffers.</summary>
    internal double ExpectedCompression
    {
        get
        {
            double density = Kind switch
            {
                SchemeKind.Minimizer or SchemeKind.Miniception => 2.0 / (W + 1),
                SchemeKind.Mincode or SchemeKind.Modulo => 1 / C,
                SchemeKind.Words => WordSets.Density(Words),
                SchemeKind.Abn => Math.Pow(0.75, N) / 4,
                _ => (double)Positions.Count / SmerCount,
            } / Downsample;
            double fill = Window > 0 ? Math.Pow(1 - density, Window) * 2 / (Window + 1) : 0;
            return (Hpc ? 4.0 / 3 : 1) / (density + fill);
        }
    }

    public static bool operator ==(SelectionScheme? left, SelectionScheme? right) => left?.identity == right?.identity;

    public static bool operator !=(SelectionScheme? left, SelectionScheme? right) => !(left == right);

    /// <inheritdoc cref="SelectionScheme(string)"/>
    public static SelectionScheme Parse(string text) => new(text);

    public bool Equals(SelectionScheme? other) => this == other;

    public override bool Equals(object? obj) => Equals(obj as SelectionScheme);

    public override int GetHashCode() => identity.GetHashCode(StringComparison.Ordinal);

    /// <summary>The scheme text, with the defaults spelled out.</summary>
    public override string ToString() => text;
}
