using System.CommandLine;

namespace QcdMdp.Cli.Commands;

/// <summary>Copies out the files that the program carries, for someone who has the tool and not the repository.</summary>
internal static class SamplesCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "samples",
            "Copies the sample scenarios, logs and service files into a folder. No file is overwritten.",
            "config"
        );
        var folder = new Argument<string>("DIR")
        {
            Description = "Where to put them",
            DefaultValueFactory = _ => "config",
        };
        command.Arguments.Add(folder);
        command.SetAction(parsed =>
        {
            var carried = Path.Combine(AppContext.BaseDirectory, "config");
            foreach (
                var file in Directory
                    .EnumerateFiles(carried, "*", SearchOption.AllDirectories)
                    .Order(StringComparer.Ordinal)
            )
            {
                var target = Path.Combine(parsed.GetRequiredValue(folder), Path.GetRelativePath(carried, file));
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
                var kept = File.Exists(target);
                if (!kept)
                {
                    File.Copy(file, target);
                }
                Console.Out.WriteLine(kept ? $"{target} (already there, and left as it is)" : target);
            }
        });
        return command;
    }
}
