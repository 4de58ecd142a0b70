namespace Syncmers.Binding;

/// <summary>Offers contigs for a -Region, which takes no wildcards.</summary>
internal sealed class RegionCompleter : ContigNameCompleter
{
    protected override string Escape(string name) => name;
}
