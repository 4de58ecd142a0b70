using System.Buffers.Text;

namespace Syncmers.Records;

/// <summary>The long form of the cs tag, which spells out the matching bases that the short form only counts.</summary>
internal static class LongDifferences
{
    /// <summary>Replaces the record's short form, if it has one.</summary>
    public static void SpellOut(ReadAlignment record)
    {
        ReadOnlySpan<byte> rest = record.DifferenceText.Span;
        if (rest.IsEmpty)
        {
            return;
        }

        ReadOnlySpan<byte> read = record.Read.Bases.Span[record.ReadStart..record.ReadEnd];
        byte[] text = GC.AllocateUninitializedArray<byte>(rest.Length + read.Length);
        int written = 0, passed = 0;
        while (!rest.IsEmpty)
        {
            int next = rest[1..].IndexOfAny(":*+-~"u8);
            ReadOnlySpan<byte> operation = next < 0 ? rest : rest[..(next + 1)];
            rest = rest[operation.Length..];
            if (operation[0] == ':' && Utf8Parser.TryParse(operation[1..], out int matches, out _))
            {
                text[written++] = (byte)'=';
                if (record.IsReverse)
                {
                    Bases.ReverseComplement(read.Slice(read.Length - passed - matches, matches), text.AsSpan(written, matches));
                }
                else
                {
                    read.Slice(passed, matches).CopyTo(text.AsSpan(written));
                }

                written += matches;
                passed += matches;
            }
            else
            {
                operation.CopyTo(text.AsSpan(written));
                written += operation.Length;
                passed += operation[0] == '*' ? 1 : operation[0] == '+' ? operation.Length - 1 : 0;
            }
        }

        record.DifferenceText = text.AsMemory(0, written);
    }
}
