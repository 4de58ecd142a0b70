using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Theory;

/// <summary>
/// The spread of a word set, from an automaton that reads random bases. A state is the set of word beginnings that
/// the latest bases spell. Beginnings of one length belong to one k-mer, which is selected once at most.
/// </summary>
internal sealed class WordSpread
{
    private const int MostStates = 20_000;
    private const int Listed = 400;
    private const string Bases = "acgt";

    private readonly HashSet<string> words;
    private readonly HashSet<string> beginnings = [];
    private readonly double dropped;
    private readonly Dictionary<string, double> endings = [];

    private WordSpread(IReadOnlyList<string> words, double kept)
    {
        this.words = [.. words];
        dropped = 1 - kept;
        foreach (string word in words)
        {
            for (int length = 1; length < word.Length; length++)
            {
                beginnings.Add(word[..length]);
            }
        }
    }

    /// <summary>Null for a set whose automaton would be too large.</summary>
    public static SpreadCurve? Of(IReadOnlyList<string> words, double kept) => new WordSpread(words, kept).Build();

    /// <summary>Two (a,b,n)-words cannot overlap, so one that is the first of a run rules out just the n places before it.</summary>
    public static SpreadCurve OfAbnWords(int n, double kept)
    {
        double density = kept * Math.Pow(0.75, n) / 4;
        return SpreadCurve.Tabulate(Listed + (24 * n), (a, misses) => misses[a - 1] - (density * misses[Math.Max(0, a - 1 - n)]));
    }

    [MethodImpl(Jit.Hot)]
    private static double[] StepBack(double[] later, int[] targets, double[] weights)
    {
        double[] earlier = new double[later.Length];
        for (int edge = 0; edge < targets.Length; edge++)
        {
            earlier[edge / Bases.Length] += weights[edge] * later[targets[edge]];
        }

        return earlier;
    }

    private SpreadCurve? Build()
    {
        List<string[]> states = [[]];
        Dictionary<string, int> numbers = new() { [""] = 0 };
        List<int> edgeTargets = [];
        List<double> edgeWeights = [];
        for (int state = 0; state < states.Count; state++)
        {
            foreach (char letter in Bases)
            {
                (string[] next, double weight) = Read([.. states[state], ""], letter);
                string key = string.Join(',', next);
                if (numbers.TryAdd(key, states.Count))
                {
                    states.Add(next);
                }

                edgeTargets.Add(numbers[key]);
                edgeWeights.Add(weight);
            }

            if (states.Count > MostStates)
            {
                return null;
            }
        }

        // After a steps back, chances[state] is the chance that neither the state's k-mers nor the next a are selected.
        double[] chances = [.. states.ConvertAll(NoneCompleted)];
        int[] targets = [.. edgeTargets];
        double[] weights = [.. edgeWeights];
        return SpreadCurve.Tabulate(Listed, (_, _) => (chances = StepBack(chances, targets, weights))[0]);
    }

    private double NoneCompleted(string[] state)
    {
        string key = string.Join(',', state);
        if (state.Length == 0)
        {
            return 1;
        }

        if (!endings.TryGetValue(key, out double chance))
        {
            foreach (char letter in Bases)
            {
                (string[] next, double weight) = Read(state, letter);
                chance += weight * NoneCompleted(next);
            }

            endings[key] = chance;
        }

        return chance;
    }

    /// <summary>The next state, and the chance of reading this base and keeping none of the k-mers that it selects.</summary>
    private (string[] State, double Weight) Read(string[] state, char letter)
    {
        char group = letter is 'a' or 'g' ? 'r' : 'y';
        string[] longer = [.. state.SelectMany(beginning => new[] { beginning + letter, beginning + group })];
        HashSet<int> completed = [.. longer.Where(words.Contains).Select(word => word.Length)];
        string[] next = [.. longer.Where(text => beginnings.Contains(text) && !completed.Contains(text.Length)).Order(StringComparer.Ordinal)];
        return (next, Math.Pow(dropped, completed.Count) / Bases.Length);
    }
}
