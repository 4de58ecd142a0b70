using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

/// <summary>
/// Reads a file's text from any place: a plain file, or one from bgzip by way of its .gzi index.
/// Damage throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class SeekableText : IDisposable
{
    private readonly SafeFileHandle? plain;
    private readonly BgzfCursor? cursor;

    // Where each block starts, in the file and in the text.
    private readonly List<long> blockPlaces = [0];
    private readonly List<long> textPlaces = [0];

    /// <param name="blockIndex">The .gzi file, or null if the file is plain.</param>
    public SeekableText(string path, string? blockIndex)
    {
        if (blockIndex is null)
        {
            plain = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return;
        }

        // A count, and then a pair of places for each block but the first.
        ReadOnlySpan<long> numbers = MemoryMarshal.Cast<byte, long>(File.ReadAllBytes(blockIndex));
        if (numbers.IsEmpty || numbers.Length != 1 + (2 * numbers[0]))
        {
            throw new InvalidDataException($"'{blockIndex}' is cut off, or is not an index of bgzip.");
        }

        for (int i = 1; i < numbers.Length; i += 2)
        {
            blockPlaces.Add(numbers[i]);
            textPlaces.Add(numbers[i + 1]);
        }

        cursor = new BgzfCursor(path);
    }

    /// <summary>Fills the buffer, unless the text ends first, and gives what was read.</summary>
    public Span<byte> Read(long place, Span<byte> buffer)
    {
        if (cursor is null)
        {
            return buffer[..RandomAccess.Read(plain!, buffer, place)];
        }

        int found = textPlaces.BinarySearch(place), block = found >= 0 ? found : Math.Max(0, ~found - 1);
        if (!cursor.TrySeek(blockPlaces[block] << 16))
        {
            throw new InvalidDataException("its .gzi file points to a place where no block starts.");
        }

        cursor.Skip(place - textPlaces[block]);
        return buffer[..cursor.Read(buffer)];
    }

    public void Dispose()
    {
        plain?.Dispose();
        cursor?.Dispose();
    }
}
