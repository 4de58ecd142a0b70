using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Syncmers.Hardware;

internal readonly unsafe struct Simd128<T> : ISimd<Vector128<T>, T>
    where T : unmanaged
{
    public static int Lanes => Vector128<T>.Count;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Create(T value) => Vector128.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Load(T* source) => Vector128.Load(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector128<T> value, T* destination) => value.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Add(Vector128<T> a, Vector128<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Subtract(Vector128<T> a, Vector128<T> b) => a - b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> AddSaturate(Vector128<T> a, Vector128<T> b) => Vector128.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> SubtractSaturate(Vector128<T> a, Vector128<T> b) => Vector128.SubtractSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Multiply(Vector128<T> a, Vector128<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Min(Vector128<T> a, Vector128<T> b) => Vector128.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Max(Vector128<T> a, Vector128<T> b) => Vector128.Max(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> And(Vector128<T> a, Vector128<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Or(Vector128<T> a, Vector128<T> b) => a | b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Xor(Vector128<T> a, Vector128<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> ShiftRight(Vector128<T> value, int bits) => value >>> bits;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> SelectEqual(Vector128<T> a, Vector128<T> b, Vector128<T> same, Vector128<T> different) =>
        Vector128.ConditionalSelect(Vector128.Equals(a, b), same, different);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> LookUp(T* table, Vector128<T> keys) =>
        Vector128.ShuffleNative(Vector128.Load((byte*)table), keys.AsByte() & Vector128.Create((byte)15)).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public static ulong EqualBits(Vector128<T> a, Vector128<T> b) => Vector128.Equals(a, b).ExtractMostSignificantBits();
}
