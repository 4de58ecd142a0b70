using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// The columns of a line of annotation: parted by tabs, or by blanks in a line without tabs, and freed of the quotes
/// that a spreadsheet puts around them. One that is not what it should be throws <see cref="InvalidDataException"/>.
/// </summary>
internal ref struct Columns(ReadOnlySpan<byte> line)
{
    private readonly byte separator = (byte)(line.Contains((byte)'\t') ? '\t' : ' ');
    private ReadOnlySpan<byte> rest = line;

    /// <summary>The next column, or nothing after the last.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<byte> Next()
    {
        int end = rest.IndexOf(separator);
        ReadOnlySpan<byte> column = end < 0 ? rest : rest[..end];
        rest = end < 0 ? default : rest[(end + 1)..].TrimStart((byte)' ');
        return Unquoted(column.TrimEnd((byte)' '));
    }

    /// <summary>The last column, which may hold blanks.</summary>
    public ReadOnlySpan<byte> Last() => separator == ' ' ? Unquoted(rest) : Next();

    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<byte> Text(string what) =>
        rest.IsEmpty ? throw new InvalidDataException($"the line ends before its {what}.")
        : Next() is { IsEmpty: false } column ? column
        : throw new InvalidDataException($"the {what} is empty.");

    [MethodImpl(Jit.Hot)]
    public int Number(string what, int min) => new Fields(Text(what)).Number(what, min);

    [MethodImpl(Jit.Hot)]
    public sbyte Strand() => Text("strand") switch
    {
        [(byte)'+'] => 1,
        [(byte)'-'] => -1,
        [(byte)'.' or (byte)'?'] => 0,
        var other => throw new InvalidDataException($"the strand is '{Fields.Show(other)}', not +, - or a dot."),
    };

    [MethodImpl(Jit.Hot)]
    private static ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> column)
    {
        if (column is not [(byte)'"', .. var inner, (byte)'"'])
        {
            return column;
        }

        byte[] text = new byte[inner.Length];
        int length = 0;
        for (int i = 0; i < inner.Length; i += inner[i..].StartsWith("\"\""u8) ? 2 : 1)
        {
            text[length++] = inner[i];
        }

        return text.AsSpan(0, length);
    }
}
