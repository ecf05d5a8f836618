using System.CommandLine;
using System.CommandLine.Invocation;

namespace QcdMdp.Cli.Commands;

/// <summary>
/// What is wrong with a command line. A word that no flag took may be a password, so it is never shown.
/// </summary>
internal static class ParseProblems
{
    public static string[] Of(ParseResult parsed)
    {
        if (parsed.Action is not ParseErrorAction)
        {
            return [];
        }

        // A misspelt flag may have been taken for a path or a key, and its value for the next.
        var command = parsed.CommandResult.Command;
        var words = parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        string[] flags = [.. words.Where(IsFlag).Select(word => word.Split('=', ':', ' ')[0]).Distinct()];
        if (flags.Length > 0 && command.Subcommands.Count == 0)
        {
            string[] known = [.. command.Options.Select(option => option.Name)];
            return Array.ConvertAll(flags, flag =>
                $"{MessageText.Quote(flag)} is not a flag of {command.Name}. {MessageText.SuggestName(flag, known)}"
            );
        }

        // The first stray word of a command that has commands of its own is a misspelt one of those.
        var hidden = parsed.UnmatchedTokens.Skip(command.Subcommands.Count > 0 ? 1 : 0).ToList();
        var shown = parsed
            .Errors.Select(error => error.Message)
            .Where(message => !hidden.Exists(word => message.Contains($"'{word}'", StringComparison.Ordinal)));
        return hidden.Count == 0 || command.Subcommands.Count > 0
            ? [.. shown]
            :
            [
                .. shown,
                "A value follows no flag (it is not shown, as it may hold a password). Put its flag before it.",
            ];
    }

    public static bool IsFlag(string word) => word.StartsWith("--", StringComparison.Ordinal);
}
