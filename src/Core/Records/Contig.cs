namespace Syncmers;

/// <summary>One sequence of a reference.</summary>
public sealed class Contig
{
    internal Contig(string name, int length, bool isCircular = false)
    {
        Name = name;
        Length = length;
        IsCircular = isCircular;
    }

    public string Name { get; }

    public int Length { get; }

    public bool IsCircular { get; }

    public override string ToString() => Name;
}
