using System.Collections;
using System.Globalization;

namespace Syncmers;

/// <summary>
/// Probabilities for 1, 2, 3… k-mers or bases, so item 0 belongs to 1. It is an array in JSON, and its text,
/// which is what a CSV cell holds, is the numbers with spaces between them.
/// </summary>
public sealed class ProbabilitySeries : IReadOnlyList<double>
{
    private readonly double[] values;

    internal ProbabilitySeries(double[] values) => this.values = values;

    public int Count => values.Length;

    public double this[int index] => values[index];

    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => values.GetEnumerator();

    public override string ToString() => string.Join(' ', Array.ConvertAll(values, value => value.ToString("G7", CultureInfo.InvariantCulture)));
}
