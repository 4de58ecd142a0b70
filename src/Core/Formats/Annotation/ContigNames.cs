using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Finds an annotation's contigs in the reference, and tells of those that it lacks.</summary>
internal sealed class ContigNames(string path, IReadOnlyList<Contig> contigs)
{
    /// <summary>The share of the transcripts that may lie on scaffolds which a reference leaves out.</summary>
    private const double ScaffoldShare = 0.05;

    private readonly Dictionary<string, int> numbers =
        contigs.Index().ToDictionary(contig => contig.Item.Name, contig => contig.Index);

    private readonly List<string> missing = [];
    private byte[] latestName = [];
    private int latestNumber;

    /// <summary>The contig's position in the reference. One that the reference lacks gets a negative number.</summary>
    [MethodImpl(Jit.Hot)]
    public int NumberOf(ReadOnlySpan<byte> name)
    {
        if (!name.SequenceEqual(latestName))
        {
            string text = Fields.FreeText(name);
            (latestNumber, latestName) = (Find(text) ?? AddMissing(text), name.ToArray());
        }

        return latestNumber;
    }

    /// <summary>
    /// Null for a contig that is new and not in the reference. GFF3 spells unusual characters as %XX.
    /// </summary>
    public int? Find(string name) =>
        numbers.TryGetValue(name, out int number) || numbers.TryGetValue(Uri.UnescapeDataString(name), out number)
            ? number
            : null;

    /// <summary>
    /// Refuses an annotation that has no contig of the reference, and warns if much of it is left out.
    /// </summary>
    /// <param name="used">The number of each transcript's contig.</param>
    public void Check(List<int> used, Action<string>? warn)
    {
        Dictionary<int, int> counts = used.CountBy(number => number).ToDictionary();
        int leftOut = used.Count(number => number < 0);
        if (leftOut == 0)
        {
            return;
        }

        // A contig that goes by another name shows in the reference as one without genes.
        string own = missing[~counts.Where(count => count.Key < 0).MaxBy(count => count.Value).Key];
        Contig? bare = contigs.Where((_, number) => !counts.ContainsKey(number)).MaxBy(contig => contig.Length);
        string references = bare?.Name ?? (contigs.Count > 0 ? contigs[0].Name : "");
        if (leftOut == used.Count)
        {
            throw Mismatch("None of the annotation's contig names is in the reference", own, references);
        }

        if (leftOut > used.Count * (bare is null ? 0.5 : ScaffoldShare))
        {
            string count = FormattableString.Invariant($"{leftOut:N0} of {used.Count:N0} transcripts");
            warn?.Invoke($"{count} were left out, since the reference lacks their contigs: {Both(own, references)}");
        }
    }

    private int AddMissing(string name)
    {
        // Ensembl and GENCODE name scaffolds alike, so a few matches do not prove that the chromosomes match.
        string other = name.StartsWith("chr", StringComparison.Ordinal) ? name[3..] : "chr" + name;
        if (Find(other) >= 0)
        {
            throw Mismatch("The annotation names its contigs in another way than the reference", name, other);
        }

        missing.Add(name);
        return numbers[name] = -missing.Count;
    }

    private SyncmersException Mismatch(string cause, string own, string references) =>
        new("WrongAnnotation", $"{cause}: {Both(own, references)} Take both from one source.", path);

    private string Both(string own, string references) =>
        $"'{path}' has '{Fields.Show(Encoding.UTF8.GetBytes(own))}', and the reference has '{references}'.";
}
