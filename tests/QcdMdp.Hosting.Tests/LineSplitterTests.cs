using System.Text;
using QcdMdp.Shared;

namespace QcdMdp.Hosting.Tests;

public class LineSplitterTests
{
    [Fact]
    public void A_ten_megabyte_line_is_passed_over_whatever_the_line_endings()
    {
        var lines = new LineSplitter();
        var found = new List<(long, string, long)>();
        using var input = new MemoryStream(Encoding.UTF8.GetBytes($"a\r\n\r\n{new string('x', 10_000_000)}\rb\nc"));
        while (!lines.Ended)
        {
            lines.Fill(input);
            while (lines.TryNext(out var line, out var length))
            {
                found.Add((lines.Line, Encoding.UTF8.GetString(line), length));
            }
        }

        Assert.Equal([(1, "a", 1), (3, "", 10_000_000), (4, "b", 1), (5, "c", 1)], found);
    }
}
