using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>SAM's optional fields, between their text and BAM's binary encoding.</summary>
internal static class SamTags
{
    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>Appends one field such as <c>NM:i:3</c> in binary. If it is not a valid tag, appends nothing.</summary>
    public static bool TryAppendBinary(ReadOnlySpan<byte> field, Buffer<byte> binary)
    {
        if (field.Length < 5 || !IsName(field) || field[2] != ':' || field[4] != ':')
        {
            return false;
        }

        int start = binary.Count;
        binary.Add(field[..2]);
        bool isValid = TryAppendValue(field[3], field[5..], binary);
        binary.Count = isValid ? binary.Count : start;
        return isValid;
    }

    /// <summary>Appends a type and a number: the smallest type that holds it, as samtools chooses, so that a record's bytes do not depend on its route.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AppendInteger(long number, Buffer<byte> binary)
    {
        byte type = (byte)(number switch { < short.MinValue => 'i', < sbyte.MinValue => 's', < 0 => 'c', <= byte.MaxValue => 'C', <= ushort.MaxValue => 'S', _ => 'I' });
        binary.Add(type);
        AppendLowBytes(number, SizeOf(type), binary);
    }

    [MethodImpl(Jit.Inline)]
    public static void AppendLowBytes(long value, int count, Buffer<byte> binary)
    {
        binary.PutBinary(value);
        binary.Count -= sizeof(long) - count;
    }

    /// <summary>Appends valid binary tags as text, each after a tab.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AppendText(ReadOnlySpan<byte> tags, Buffer<byte> text)
    {
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = Take(ref tags);
            byte type = tag[2];
            AppendLowBytes('\t' + (tag[0] << 8) + (tag[1] << 16) + (':' << 24) + ((long)(IsInteger(type) ? (byte)'i' : type) << 32) + ((long)':' << 40), 6, text);
            if (type is (byte)'A' or (byte)'Z' or (byte)'H')
            {
                text.Add(type == 'A' ? tag[3..] : tag[3..^1]);
            }
            else if (type == 'B')
            {
                text.Add(tag[3]);
                for (int at = 8, size = SizeOf(tag[3]); at < tag.Length; at += size)
                {
                    text.Add((byte)',');
                    AppendNumberText(tag[3], tag[at..], text);
                }
            }
            else
            {
                AppendNumberText(type, tag[3..], text);
            }
        }
    }

    /// <summary>Removes the first binary tag and returns it whole: name, type and value.</summary>
    [MethodImpl(Jit.Hot)]
    public static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> tags)
    {
        long length = tags.Length < 4 ? -1 : tags[2] switch
        {
            (byte)'A' => 4,
            (byte)'Z' or (byte)'H' => tags[3..].IndexOf((byte)0) + 4,
            (byte)'B' when tags.Length >= 8 && SizeOf(tags[3]) > 0 => 8 + (SizeOf(tags[3]) * (long)BinaryPrimitives.ReadUInt32LittleEndian(tags[4..])),
            _ => 3 + SizeOf(tags[2]),
        };
        if (length < 4 || length > tags.Length)
        {
            throw new InvalidDataException($"the tag '{Fields.Show(tags[..Math.Min(2, tags.Length)])}' is cut off or has an unknown type.");
        }

        ReadOnlySpan<byte> tag = tags[..(int)length];
        tags = tags[(int)length..];
        return tag;
    }

    /// <summary>The whole binary tag with this two-letter name, or nothing.</summary>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> tags, scoped ReadOnlySpan<byte> name)
    {
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = Take(ref tags);
            if (tag[0] == name[0] && tag[1] == name[1])
            {
                return tag;
            }
        }

        return default;
    }

    /// <summary>The value of a whole binary tag, if it is an integer that fits.</summary>
    public static int? Integer(ReadOnlySpan<byte> tag) =>
        !tag.IsEmpty && IsInteger(tag[2]) && ReadInteger(tag[2], tag[3..]) is <= int.MaxValue and long value ? (int)value : null;

    public static float? Real(ReadOnlySpan<byte> tag) => tag is [_, _, (byte)'f', ..] ? BinaryPrimitives.ReadSingleLittleEndian(tag[3..]) : null;

    public static ReadOnlySpan<byte> Text(ReadOnlySpan<byte> tag) => tag is [_, _, (byte)'Z', ..] ? tag[3..^1] : default;

    /// <summary>The value of a whole binary tag: a string, an int (a long if it is too large), a double, or an array of numbers.</summary>
    public static object Value(ReadOnlySpan<byte> tag) => (char)tag[2] switch
    {
        'A' => Fields.FreeText(tag[3..]),
        'Z' or 'H' => Fields.FreeText(tag[3..^1]),
        'f' => ReadDecimal(tag[3..]),
        'B' when tag[3] == 'f' => Items(tag, (_, item) => ReadDecimal(item)),
        'B' when tag[3] == 'I' => Items(tag, ReadInteger),
        'B' => Items(tag, (type, item) => (int)ReadInteger(type, item)),
        _ => Integer(tag) ?? (object)ReadInteger(tag[2], tag[3..]),
    };

    /// <summary>Throws <see cref="InvalidDataException"/> unless the bytes are whole tags that SAM text can hold.</summary>
    public static void Validate(ReadOnlySpan<byte> tags)
    {
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = Take(ref tags);
            bool isText = tag[2] is (byte)'A' or (byte)'Z' or (byte)'H';
            if (!IsName(tag) || (isText && !IsTextOf(tag[2], tag[2] == 'A' ? tag[3..] : tag[3..^1])))
            {
                throw new InvalidDataException($"the tag '{Fields.Show(tag[..2])}' holds characters that SAM does not allow.");
            }
        }
    }

    private static bool IsName(ReadOnlySpan<byte> tag) => char.IsAsciiLetter((char)tag[0]) && char.IsAsciiLetterOrDigit((char)tag[1]);

    [MethodImpl(Jit.Inline)]
    private static bool IsInteger(byte type) => type != 'f' && SizeOf(type) > 0;

    private static bool IsTextOf(byte type, ReadOnlySpan<byte> value) => type switch
    {
        (byte)'A' => value is [> 32 and < 127],
        (byte)'H' => value.Length % 2 == 0 && !value.ContainsAnyExcept(HexDigits),
        _ => !value.ContainsAnyInRange((byte)0, (byte)31),
    };

    // A record's types vary with its numbers, so a branch on them is mispredicted.
    [MethodImpl(Jit.Inline)]
    private static int SizeOf(byte type) => Branchless.Bit((type | 32) == 'c') + (2 * Branchless.Bit((type | 32) == 's')) + (4 * Branchless.Bit((type | 32) == 'i' | type == 'f'));

    private static long ReadInteger(byte type, ReadOnlySpan<byte> value) => (char)type switch
    {
        'c' => (sbyte)value[0],
        'C' => value[0],
        's' => BinaryPrimitives.ReadInt16LittleEndian(value),
        'S' => BinaryPrimitives.ReadUInt16LittleEndian(value),
        'i' => BinaryPrimitives.ReadInt32LittleEndian(value),
        _ => (long)BinaryPrimitives.ReadUInt32LittleEndian(value),
    };

    // The number that the tag's text shows, so that de:f:0.1 equals the 0.1 that a user types.
    private static double ReadDecimal(ReadOnlySpan<byte> value) =>
        double.Parse(BinaryPrimitives.ReadSingleLittleEndian(value).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static T[] Items<T>(ReadOnlySpan<byte> tag, Func<byte, ReadOnlySpan<byte>, T> read)
    {
        int size = SizeOf(tag[3]);
        var items = new T[(tag.Length - 8) / size];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read(tag[3], tag[(8 + (i * size))..]);
        }

        return items;
    }

    private static bool TryAppendValue(byte type, ReadOnlySpan<byte> value, Buffer<byte> binary)
    {
        if (type == 'i' && Fields.TryNumber(value, int.MinValue, uint.MaxValue, out long number))
        {
            AppendInteger(number, binary);
            return true;
        }

        binary.Add(type);
        if (type is (byte)'A' or (byte)'Z' or (byte)'H')
        {
            binary.Add(value);
            binary.Add(type == 'A' ? [] : [0]);
            return IsTextOf(type, value);
        }

        return type == 'f' ? TryAppendNumber(type, value, binary) : type == 'B' && TryAppendArray(value, binary);
    }

    private static bool TryAppendArray(ReadOnlySpan<byte> value, Buffer<byte> binary)
    {
        var items = new Fields(value, (byte)',');
        if (items.Next() is not [byte type] || SizeOf(type) == 0)
        {
            return false;
        }

        binary.Add(type);
        AppendLowBytes(value.Count((byte)','), 4, binary);
        while (items.HasMore)
        {
            if (!TryAppendNumber(type, items.Next(), binary))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryAppendNumber(byte type, ReadOnlySpan<byte> text, Buffer<byte> binary)
    {
        if (type == 'f')
        {
            return TryAppendReal(text, binary);
        }

        int bits = 8 * SizeOf(type);
        long min = char.IsAsciiLetterLower((char)type) ? -(1L << (bits - 1)) : 0;
        bool isValid = Fields.TryNumber(text, min, min + (1L << bits) - 1, out long number);
        AppendLowBytes(number, bits / 8, binary);
        return isValid;
    }

    private static bool TryAppendReal(ReadOnlySpan<byte> text, Buffer<byte> binary)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        float? value = float.TryParse(text, Style, CultureInfo.InvariantCulture, out float parsed) ? parsed
            : text.SequenceEqual("inf"u8) ? float.PositiveInfinity
            : text.SequenceEqual("-inf"u8) ? float.NegativeInfinity
            : null;
        AppendLowBytes(BitConverter.SingleToInt32Bits(value ?? 0), 4, binary);
        return value.HasValue;
    }

    [MethodImpl(Jit.Hot)]
    private static void AppendNumberText(byte type, ReadOnlySpan<byte> value, Buffer<byte> text)
    {
        if (type == 'f')
        {
            AppendRealText(BinaryPrimitives.ReadSingleLittleEndian(value), text);
        }
        else
        {
            text.PutDecimal(ReadInteger(type, value));
        }
    }

    /// <summary>The shortest text that gives the same number back, spelled as C spells it.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AppendRealText(float real, Buffer<byte> text)
    {
        Span<byte> digits = stackalloc byte[32];
        int length;
        if (real is >= 0.0001f and < 1 && MathF.Round(real * 10_000) is float parts && parts / 10_000 == real)
        {
            // Nearly every record has such a divergence, and the general way takes ten times as long.
            Utf8Formatter.TryFormat(10_000 + (int)parts, digits, out length);
            text.Add("0."u8);
            text.Add(digits[1..length].TrimEnd((byte)'0'));
            return;
        }

        real.TryFormat(digits, out length, default, CultureInfo.InvariantCulture);
        digits[..length].Replace((byte)'E', (byte)'e');
        text.Add(float.IsFinite(real) ? digits[..length] : float.IsNaN(real) ? "nan"u8 : real > 0 ? "inf"u8 : "-inf"u8);
    }
}
