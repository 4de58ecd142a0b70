using BenchmarkDotNet.Attributes;
using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Cases that run at each vector width. A width that the processor lacks is emulated, and slow.</summary>
public abstract class WidthCases
{
    [Params(128, 256, 512)]
    public int Bits { get; set; }

    private protected VectorWidth Width => (VectorWidth)Bits;
}
