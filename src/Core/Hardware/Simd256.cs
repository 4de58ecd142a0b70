using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Syncmers.Hardware;

internal readonly unsafe struct Simd256<T> : ISimd<Vector256<T>, T>
    where T : unmanaged
{
    public static int Lanes => Vector256<T>.Count;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Create(T value) => Vector256.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Load(T* source) => Vector256.Load(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector256<T> value, T* destination) => value.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Add(Vector256<T> a, Vector256<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Subtract(Vector256<T> a, Vector256<T> b) => a - b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> AddSaturate(Vector256<T> a, Vector256<T> b) => Vector256.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> SubtractSaturate(Vector256<T> a, Vector256<T> b) => Vector256.SubtractSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Multiply(Vector256<T> a, Vector256<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Min(Vector256<T> a, Vector256<T> b) => Vector256.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Max(Vector256<T> a, Vector256<T> b) => Vector256.Max(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> And(Vector256<T> a, Vector256<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Or(Vector256<T> a, Vector256<T> b) => a | b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> Xor(Vector256<T> a, Vector256<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> ShiftRight(Vector256<T> value, int bits) => value >>> bits;

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> SelectEqual(Vector256<T> a, Vector256<T> b, Vector256<T> same, Vector256<T> different) =>
        Vector256.ConditionalSelect(Vector256.Equals(a, b), same, different);

    [MethodImpl(Jit.Inline)]
    public static Vector256<T> LookUp(T* table, Vector256<T> keys) =>
        Vector256.ShuffleNative(Vector256.Load((byte*)table), keys.AsByte() & Vector256.Create((byte)15)).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public static ulong EqualBits(Vector256<T> a, Vector256<T> b) => Vector256.Equals(a, b).ExtractMostSignificantBits();
}
