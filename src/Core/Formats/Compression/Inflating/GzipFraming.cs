using System.IO.Hashing;

namespace Syncmers.Formats;

/// <summary>
/// What surrounds the deflate blocks of a gzip member (RFC 1952): its header, and the checksum of its text.
/// </summary>
internal static class GzipFraming
{
    private const int Deflate = 8;
    private const int HasHeaderChecksum = 2;
    private const int HasExtraField = 4;
    private const int HasName = 8;
    private const int HasComment = 16;
    private const int ReservedFlags = 0xE0;

    // CRC-32 keeps its polynomials with the constant term in the highest bit.
    private const uint Polynomial = 0xEDB88320;
    private const uint One = 1u << 31;

    /// <summary>Passes over a header whose magic has been checked. False if it is not valid.</summary>
    public static bool TrySkipHeader(StoredBits input)
    {
        var checksum = new Crc32();
        Skip(GzipReader.Magic.Length);
        int method = Take();
        int flags = Take();
        Skip(6);
        Skip((flags & HasExtraField) == 0 ? 0 : Take() | (Take() << 8));
        foreach (int text in (ReadOnlySpan<int>)[HasName, HasComment])
        {
            while ((flags & text) != 0 && Take() != 0)
            {
            }
        }

        return method == Deflate && (flags & ReservedFlags) == 0
            && ((flags & HasHeaderChecksum) == 0 || input.Take(16) == (ushort)checksum.GetCurrentHashAsUInt32());

        int Take()
        {
            byte value = (byte)input.Take(8);
            checksum.Append([value]);
            return value;
        }

        void Skip(int count)
        {
            for (int i = 0; i < count; i++)
            {
                Take();
            }
        }
    }

    /// <summary>
    /// The CRC-32 of two texts end to end: the first's times x to the power of the second's bits, plus the second's.
    /// </summary>
    public static uint JoinChecksums(uint first, uint second, int secondLength)
    {
        for (uint power = One >> 8; first != 0 && secondLength > 0; secondLength >>= 1, power = Multiply(power, power))
        {
            first = (secondLength & 1) == 0 ? first : Multiply(first, power);
        }

        return first ^ second;
    }

    private static uint Multiply(uint a, uint b)
    {
        uint product = 0;
        for (; a != 0; a <<= 1)
        {
            product ^= b * (a >> 31);
            b = (b >> 1) ^ (Polynomial * (b & 1));
        }

        return product;
    }
}
