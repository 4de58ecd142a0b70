using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>The names and wildcards of -Circular, and which of them have met a contig.</summary>
internal sealed class ContigPatterns(string[] patterns)
{
    private readonly WildcardPattern[] wildcards = Array.ConvertAll(patterns, Parse);
    private readonly bool[] matched = new bool[patterns.Length];

    public bool Match(string name)
    {
        bool any = false;
        for (int i = 0; i < wildcards.Length; i++)
        {
            bool matches = wildcards[i].IsMatch(name);
            matched[i] |= matches;
            any |= matches;
        }

        return any;
    }

    /// <summary>As with paths, a plain name must exist, while a wildcard may match nothing.</summary>
    public void ReportUnmatched(Cmdlet cmdlet)
    {
        foreach (string pattern in patterns.Where((_, i) => !matched[i]))
        {
            if (!WildcardPattern.ContainsWildcardCharacters(pattern))
            {
                throw new SyncmersException("UnknownContig", $"-Circular names '{pattern}', and the reference has no such contig.");
            }

            cmdlet.WriteWarning($"-Circular '{pattern}' matches no contig.");
        }
    }

    private static WildcardPattern Parse(string pattern)
    {
        try
        {
            // A pattern is compiled, and so checked, at its first use.
            var wildcard = new WildcardPattern(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
            _ = wildcard.IsMatch("");
            return wildcard;
        }
        catch (WildcardPatternException problem)
        {
            throw new SyncmersException("InvalidWildcard", $"-Circular '{pattern}' is not a valid wildcard.", null, problem);
        }
    }
}
