using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QcdMdp.Architecture.Tests;

/// <summary>A project under <c>src</c>, as the compiler sees its own files.</summary>
internal sealed class SourceProject(string name)
{
    private readonly string _root = Repository.File($"src/{name}");

    /// <summary>The C# files under a folder, but for those that a build makes.</summary>
    public static IEnumerable<string> FilesUnder(string folder) =>
        Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(file => !Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar).Contains("obj"));

    /// <summary>Every place where one of its folders names something that is declared in another.</summary>
    public IEnumerable<FolderUse> FolderUses()
    {
        var files = FilesUnder(_root).Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file));
        var runtime = MetadataReference.CreateFromFile(typeof(object).Assembly.Location);
        var compilation = CSharpCompilation.Create(name, files, [runtime]);
        foreach (var file in compilation.SyntaxTrees)
        {
            var meanings = compilation.GetSemanticModel(file);
            foreach (var word in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                var meaning = meanings.GetSymbolInfo(word);
                var symbol = meaning.Symbol ?? meaning.CandidateSymbols.OfType<INamedTypeSymbol>().FirstOrDefault();
                if (symbol is not INamedTypeSymbol { Locations: [{ SourceTree: { } declaration }, ..] })
                {
                    continue;
                }

                var use = new FolderUse(FolderOf(file), FolderOf(declaration), symbol.Name);
                if (use is { User: not null, Used: not null } && use.User != use.Used)
                {
                    yield return use;
                }
            }
        }
    }

    // Null for a file at the project's root. Those are its entry points, which stand outside the order.
    // A wing holds only folders, so a file in one is placed by both.
    private string FolderOf(SyntaxTree file) =>
        Path.GetRelativePath(_root, file.FilePath).Split(Path.DirectorySeparatorChar) switch
        {
            [var wing, var folder, _, ..] when IsWing(wing) => $"{wing}/{folder}",
            [var folder, _, ..] => folder,
            _ => null,
        };

    private bool IsWing(string folder) => !Directory.EnumerateFiles(Path.Combine(_root, folder)).Any();

    internal sealed record FolderUse(string User, string Used, string Type);
}
