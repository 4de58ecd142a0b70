namespace Syncmers.Evaluation;

/// <summary>Lengths in cells that are equally wide on a logarithmic axis.</summary>
internal static class LengthCells
{
    private const int PerDecade = 24;

    public static int Of(int length) => (int)(PerDecade * Math.Log10(Math.Max(length, 1)));

    /// <summary>The length at which a cell starts.</summary>
    public static double Start(int cell) => Math.Pow(10, (double)cell / PerDecade);
}
