using System.Net;
using System.Text.RegularExpressions;

namespace QcdMdp.Architecture.Tests;

public partial class ExampleTests
{
    [Fact]
    public void Each_example_in_a_doc_comment_is_code_that_a_test_runs()
    {
        var tests = Directory.EnumerateFiles(Repository.File("tests"), "*.cs", SearchOption.AllDirectories);
        var compiled = WithoutLayout(string.Concat(tests.Select(File.ReadAllText)));

        var examples = Directory
            .EnumerateFiles(Repository.File("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => CodeInComment().Matches(File.ReadAllText(path)))
            .Select(code => WebUtility.HtmlDecode(code.Value).Replace("///", ""))
            .ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.True(compiled.Contains(WithoutLayout(example)), "No test has it."));
    }

    private static string WithoutLayout(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));

    [GeneratedRegex("(?<=<code>).*?(?=</code>)", RegexOptions.Singleline)]
    private static partial Regex CodeInComment();
}
