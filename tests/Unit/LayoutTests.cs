using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Syncmers.Tests;

/// <summary>Holds src/Core to the layout in docs/architecture.md.</summary>
public class LayoutTests
{
    private static readonly string[] Folders =
    [
        "Hardware", "Records", "Selection", "Theory", "Comparison", "Indexing", "Seeding", "Chaining", "Alignment", "Mapping", "Overlapping", "Formats", "Evaluation", "Pipeline",
        "Runs",
    ];

    private static readonly string Core = Path.GetFullPath(Path.Combine(FolderOfThisFile(), "..", "..", "src", "Core"));

    private static readonly SyntaxTree[] Sources =
    [
        .. Directory.GetDirectories(Core).SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Select(file => Parse(Path.GetRelativePath(Core, file).Replace('\\', '/'), File.ReadAllText(file))),
    ];

    [Fact]
    public void Every_folder_is_in_the_list() => Assert.Equal(Folders.Order(), Sources.Select(FolderOf).Distinct().Order());

    [Fact]
    public void A_folder_uses_only_those_above_it() => Assert.Empty(UsesOfLowerFolders(Sources));

    [Fact]
    public void The_use_of_a_lower_folder_is_noticed() => Assert.Equal(
        ["Records/A.cs uses B of Formats/B.cs", "Records/A.cs uses Size of Formats/B.cs"],
        UsesOfLowerFolders([Parse("Records/A.cs", "class A { public const int Own = B.Size; }"), Parse("Formats/B.cs", "class B { public const int Size = 1; A a; }")]));

    [Theory]
    [InlineData("Mapping")]
    [InlineData("Pipeline")]
    [InlineData("Runs")]
    public void The_driving_code_has_no_pointers(string folder) => Assert.Empty(
        Sources.Where(source => FolderOf(source) == folder && source.GetRoot().DescendantTokens().Any(token => token.IsKind(SyntaxKind.UnsafeKeyword)))
            .Select(source => source.FilePath));

    private static string[] UsesOfLowerFolders(SyntaxTree[] sources)
    {
        SyntaxTree usings = Parse("Hardware/Usings.cs", "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading;");
        IEnumerable<MetadataReference> framework = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(file => Path.GetFileName(file).StartsWith("System.", StringComparison.Ordinal)).Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create("Core", [usings, .. sources], framework, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return
        [
            .. (from source in sources.AsParallel()
                let model = compilation.GetSemanticModel(source)
                from name in source.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                let symbol = model.GetSymbolInfo(name).Symbol
                where symbol is not (null or INamespaceSymbol)
                let home = symbol.Locations.FirstOrDefault()?.SourceTree
                where home is not null && Folders.IndexOf(FolderOf(home)) > Folders.IndexOf(FolderOf(source))
                select $"{source.FilePath} uses {symbol.Name} of {home.FilePath}").Distinct().Order(),
        ];
    }

    private static SyntaxTree Parse(string path, string text) => CSharpSyntaxTree.ParseText(text, path: path);

    private static string FolderOf(SyntaxTree source) => source.FilePath.Split('/')[0];

    private static string FolderOfThisFile([CallerFilePath] string path = "") => Path.GetDirectoryName(path);
}
