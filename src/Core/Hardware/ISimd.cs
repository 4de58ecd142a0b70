namespace Syncmers.Hardware;

/// <summary>
/// The vector operations that kernels are written in. A kernel is generic over this interface, and the JIT
/// compiles it once for each width with every call inlined.
/// </summary>
internal unsafe interface ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged
{
    static abstract int Lanes { get; }

    static abstract TVector Create(T value);

    static abstract TVector Load(T* source);

    static abstract void Store(TVector value, T* destination);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector AddSaturate(TVector a, TVector b);

    static abstract TVector SubtractSaturate(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Min(TVector a, TVector b);

    static abstract TVector Max(TVector a, TVector b);

    static abstract TVector And(TVector a, TVector b);

    static abstract TVector Or(TVector a, TVector b);

    static abstract TVector Xor(TVector a, TVector b);

    static abstract TVector ShiftRight(TVector value, int bits);

    static abstract TVector SelectEqual(TVector a, TVector b, TVector same, TVector different);

    /// <summary>For bytes: the entry of a table of 16 that the low half of each selects. A whole vector is read from the table.</summary>
    static abstract TVector LookUp(T* table, TVector keys);

    /// <summary>One bit a lane, the first lane lowest.</summary>
    static abstract ulong EqualBits(TVector a, TVector b);
}
