using System.Text;
using System.Text.RegularExpressions;

namespace QcdMdp.Cli.Tests.FirstHour;

/// <summary>
/// A page of the manual as a shell script. A block marked <c>sh</c> is run, and one marked <c>text</c> is part of what
/// the last printed, where … stands for anything. A block whose mark has a file's name is saved as that file.
/// </summary>
internal sealed partial class Guide
{
    private const string EndOfStep = "--- end of step ---";

    private readonly StringBuilder _script = new(
        "set -e\nexec 2>&1\ntrap 'kill $(jobs -p) 2> /dev/null || true' EXIT\n"
    );
    private readonly List<string> _promisedByStep = [];

    public Guide(string page)
    {
        foreach (var block in Block().Matches(page).Select(match => match.Groups))
        {
            Add(block["language"].Value, block["file"].Value, block["body"].Value);
        }
    }

    public string Script => _script.ToString();

    public void AssertPrinted(string output)
    {
        var printedByStep = output.Split(EndOfStep);
        Assert.True(printedByStep.Length > _promisedByStep.Count, $"It stopped early:\n{output}");
        foreach (var (promised, printed) in _promisedByStep.Zip(printedByStep))
        {
            var pieces = promised.Split(['…', '\n'], StringSplitOptions.TrimEntries).Select(Regex.Escape);
            var isKept = Regex.IsMatch(printed, "(?s)" + string.Join(".*", pieces), RegexOptions.NonBacktracking);
            Assert.True(isKept, $"The page promises:\n{promised}\nIt printed:\n{printed}");
        }
    }

    [GeneratedRegex(
        @"^```(?<language>\w*) ?(?<file>\S*)\n(?<body>.*?)^```",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Block();

    private void Add(string language, string file, string body)
    {
        if (file.Length > 0)
        {
            _script.Append("cat > " + file + " << 'END_OF_FILE'\n" + body + "END_OF_FILE\n");
        }
        else if (language == "sh")
        {
            _script.Append(body + $"echo '{EndOfStep}'\n");
            _promisedByStep.Add("");
        }
        else
        {
            Assert.Equal("text", language);
            _promisedByStep[^1] = body;
        }
    }
}
