using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Syncmers.Hardware;

internal readonly unsafe struct Simd512<T> : ISimd<Vector512<T>, T>
    where T : unmanaged
{
    public static int Lanes => Vector512<T>.Count;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Create(T value) => Vector512.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Load(T* source) => Vector512.Load(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector512<T> value, T* destination) => value.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Add(Vector512<T> a, Vector512<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Subtract(Vector512<T> a, Vector512<T> b) => a - b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> AddSaturate(Vector512<T> a, Vector512<T> b) => Vector512.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> SubtractSaturate(Vector512<T> a, Vector512<T> b) => Vector512.SubtractSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Multiply(Vector512<T> a, Vector512<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Min(Vector512<T> a, Vector512<T> b) => Vector512.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Max(Vector512<T> a, Vector512<T> b) => Vector512.Max(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> And(Vector512<T> a, Vector512<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Or(Vector512<T> a, Vector512<T> b) => a | b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Xor(Vector512<T> a, Vector512<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> ShiftRight(Vector512<T> value, int bits) => value >>> bits;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> SelectEqual(Vector512<T> a, Vector512<T> b, Vector512<T> same, Vector512<T> different) =>
        Vector512.ConditionalSelect(Vector512.Equals(a, b), same, different);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> LookUp(T* table, Vector512<T> keys) =>
        Vector512.ShuffleNative(Vector512.Load((byte*)table), keys.AsByte() & Vector512.Create((byte)15)).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public static ulong EqualBits(Vector512<T> a, Vector512<T> b) => Vector512.Equals(a, b).ExtractMostSignificantBits();
}
