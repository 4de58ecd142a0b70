namespace Syncmers.Hardware;

/// <summary>The vector size that a kernel runs at. Any width works on any machine, emulated if need be.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}
