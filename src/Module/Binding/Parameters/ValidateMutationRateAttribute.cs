using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>Accepts substitution rates that leave some bases unchanged.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ValidateMutationRateAttribute : ValidateEnumeratedArgumentsAttribute
{
    /// <summary>The rate at which Dutta, Pellow and Shamir chose their schemes.</summary>
    public const double Default = 0.15;

    protected override void ValidateElement(object element)
    {
        if (LanguagePrimitives.ConvertTo<double>(element) is not (>= 0 and < 1))
        {
            throw new ValidationMetadataException($"A mutation rate is a fraction from 0 to less than 1, such as 0.15 for 15%, not {element}.");
        }
    }
}
