using System.Globalization;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Records;

public class SamTagsTests
{
    [Fact]
    public void A_fraction_is_written_in_its_shortest_form()
    {
        (Buffer<byte> binary, Buffer<byte> text) = (new(), new());
        for (int parts = 10; parts <= 100_000; parts += parts % 100 == 0 ? 3 : 1)
        {
            string field = "de:f:" + (parts / 100_000m).ToString("0.#####", CultureInfo.InvariantCulture);
            binary.Clear();
            text.Clear();
            Assert.True(SamTags.TryAppendBinary(TestData.Bytes(field), binary));
            SamTags.AppendText(binary.Span, text);
            Assert.Equal("\t" + field, Encoding.ASCII.GetString(text.Span));
        }
    }
}
