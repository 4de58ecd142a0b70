using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Appends text and little-endian numbers to a byte buffer.</summary>
internal static unsafe class ByteWriting
{
    public static void Put(this Buffer<byte> output, char letter) => output.Add((byte)letter);

    public static void Put(this Buffer<byte> output, string text)
    {
        int room = 3 * text.Length;
        int count = Encoding.UTF8.GetBytes(text, new Span<byte>(output.Reserve(room), room));
        output.Count += count;
    }

    [MethodImpl(Jit.Hot)]
    public static void PutDecimal(this Buffer<byte> output, long value)
    {
        Utf8Formatter.TryFormat(value, new Span<byte>(output.Reserve(20), 20), out int count);
        output.Count += count;
    }

    /// <summary>A number and the tab after it.</summary>
    public static void PutColumn(this Buffer<byte> output, long value)
    {
        output.PutDecimal(value);
        output.Put('\t');
    }

    public static void PutColumn(this Buffer<byte> output, string text)
    {
        output.Put(text);
        output.Put('\t');
    }

    [MethodImpl(Jit.Inline)]
    public static void PutBinary<T>(this Buffer<byte> output, T value)
        where T : unmanaged
    {
        Unsafe.WriteUnaligned(output.Reserve(sizeof(T)), value);
        output.Count += sizeof(T);
    }
}
