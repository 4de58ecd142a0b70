using Syncmers.Evaluation;

namespace Syncmers.Tests;

public class ReadModelTests
{
    [Fact]
    public void A_model_that_cannot_be_drawn_from_names_its_fault()
    {
        ReadModel usual = ReadModel.Named("ont");
        (Func<ReadModel> Model, string Cause)[] faults =
        [
            (() => ReadModel.Named("sanger"), "not an error profile"),
            (() => usual with { MaximumLength = 500 }, "The mean length, 12000,"),
            (() => usual with { Accuracy = double.NaN }, "The accuracy, NaN,"),
            (() => usual with { LengthDeviation = double.PositiveInfinity }, "must be finite"),
            (() => usual with { Insertions = -1 }, "39:-1:37"),
        ];

        usual.Validate();
        Assert.All(faults, fault =>
            Assert.Contains(fault.Cause, Assert.Throws<SyncmersException>(() => fault.Model().Validate()).Message));
    }
}
