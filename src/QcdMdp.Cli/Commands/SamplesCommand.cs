using System.CommandLine;

namespace QcdMdp.Cli.Commands;

/// <summary>
/// Copies out the files that the program carries, for someone who has the tool and not the repository.
/// </summary>
internal sealed class SamplesCommand : CommandWithExample
{
    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "Where to put them",
        DefaultValueFactory = _ => "config",
    };

    public SamplesCommand()
        : base(
            "samples",
            "Copies the sample scenarios, logs and service files into a folder. No file is overwritten.",
            "config"
        )
    {
        Arguments.Add(_folder);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var carried = Path.Combine(AppContext.BaseDirectory, "config");
        var files = Directory.EnumerateFiles(carried, "*", SearchOption.AllDirectories);
        foreach (var file in files.Order(StringComparer.Ordinal))
        {
            var target = Path.Combine(parsed.GetRequiredValue(_folder), Path.GetRelativePath(carried, file));
            if (File.Exists(target))
            {
                Console.Out.WriteLine($"{target} (already there, and left as it is)");
                continue;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
            File.Copy(file, target);
            Console.Out.WriteLine(target);
        }
    }
}
