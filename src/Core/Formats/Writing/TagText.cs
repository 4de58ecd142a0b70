using System.Buffers.Text;
using Syncmers.Simd;

namespace Syncmers.Formats;

/// <summary>Writes well-formed BAM tags as SAM text, each after a tab.</summary>
internal static unsafe class TagText
{
    public static void Append(ReadOnlySpan<byte> tags, Buffer<byte> output)
    {
        for (int size; !tags.IsEmpty; tags = tags[size..])
        {
            size = TagEncoder.SizeOf(tags);
            char type = (char)tags[2];
            output.Add([(byte)'\t', tags[0], tags[1], (byte)':', type is 'A' or 'Z' or 'H' or 'B' or 'f' ? tags[2] : (byte)'i', (byte)':']);
            if (type is 'A' or 'Z' or 'H')
            {
                output.Add(type == 'A' ? tags[3..4] : tags[3..(size - 1)]);
            }
            else if (type == 'B')
            {
                output.Add(tags[3]);
                for (int next = 8; next < size;)
                {
                    output.Put(',');
                    next += PutNumber((char)tags[3], tags[next..], output);
                }
            }
            else
            {
                PutNumber(type, tags[3..], output);
            }
        }
    }

    private static int PutNumber(char type, ReadOnlySpan<byte> value, Buffer<byte> output)
    {
        if (type == 'f')
        {
            Utf8Formatter.TryFormat(BitConverter.ToSingle(value), new Span<byte>(output.Reserve(32), 32), out int count);
            output.Count += count;
            return sizeof(float);
        }

        (long number, int width) = type switch
        {
            'c' => ((sbyte)value[0], 1),
            'C' => (value[0], 1),
            's' => (BitConverter.ToInt16(value), 2),
            'S' => (BitConverter.ToUInt16(value), 2),
            'i' => (BitConverter.ToInt32(value), 4),
            _ => ((long)BitConverter.ToUInt32(value), 4),
        };
        output.PutDecimal(number);
        return width;
    }
}
