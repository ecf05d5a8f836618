using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace QcdMdp.Cli.Commands;

/// <summary>The usual help, followed by examples.</summary>
internal static class Help
{
    public static Option Option()
    {
        var option = new HelpOption();
        option.Action = new WithExamples((HelpAction)option.Action!);
        return option;
    }

    /// <summary>Says how to get help on the command that was being typed.</summary>
    public static string Pointer(ParseResult parsed) =>
        parsed.CommandResult.Command is CommandWithExample command
            ? $"See 'qcdmdp {command.Words} --help'."
            : "See 'qcdmdp --help'.";

    private sealed class WithExamples(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            var command = parseResult.CommandResult.Command;
            Console.Out.WriteLine("Examples:");
            foreach (var shown in command.Subcommands.Prepend(command).OfType<CommandWithExample>())
            {
                Console.Out.WriteLine($"  qcdmdp {shown.Words} {shown.Example}");
            }

            return 0;
        }
    }
}
