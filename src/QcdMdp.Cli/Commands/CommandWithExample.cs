using System.CommandLine;

namespace QcdMdp.Cli.Commands;

/// <summary>A command whose help ends with a line that can be pasted.</summary>
internal sealed class CommandWithExample(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>Adds an option.</summary>
    public Option<T> Flag<T>(string flag, string help, string? valueName = null)
    {
        var option = new Option<T>(flag) { Description = help, HelpName = valueName };
        Options.Add(option);
        return option;
    }

    /// <summary>Adds an option whose value is a whole number within limits.</summary>
    public Option<int?> Whole(string flag, string help, int min, int max)
    {
        var option = Flag<int?>(flag, help, "N");
        option.CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, out var value) && value >= min && value <= max)
            {
                return value;
            }
            result.AddError(
                Invariant(
                    $"{flag} is {MessageText.Quote(result.Tokens[0].Value)}, but must be a whole number from {min} to {max}."
                )
            );
            return null;
        };
        return option;
    }

    /// <summary>Adds an option whose value is a cost.</summary>
    public Option<double?> Cost(string flag, string help)
    {
        var option = Flag<double?>(flag, help, "COST");
        option.CustomParser = result =>
        {
            if (
                double.TryParse(result.Tokens[0].Value, System.Globalization.NumberStyles.Float, null, out var value)
                && value is >= 0 and <= 1e12
            )
            {
                return value;
            }
            result.AddError(
                $"{flag} is {MessageText.Quote(result.Tokens[0].Value)}, but must be a number from 0 to 1e12, with a decimal point."
            );
            return null;
        };
        return option;
    }

    /// <summary>Adds an option whose value is one of some kebab-case names.</summary>
    public Option<T?> Choice<T>(string flag, string help)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(MessageText.KebabCase, StringComparer.OrdinalIgnoreCase);
        var option = Flag<T?>(flag, help, string.Join('|', choices.Keys));
        option.CustomParser = result =>
        {
            if (choices.TryGetValue(result.Tokens[0].Value, out var choice))
            {
                return choice;
            }
            result.AddError(
                $"{flag} is {MessageText.Quote(result.Tokens[0].Value)}, which is not known. {MessageText.SuggestName(result.Tokens[0].Value, choices.Keys)}"
            );
            return null;
        };
        return option;
    }

    /// <summary>Adds the paths that the command works on. A misspelt flag would be taken for one, so it is refused by name.</summary>
    public Argument<string[]> Paths(string name, string help)
    {
        var argument = new Argument<string[]>(name) { Description = help, Arity = ArgumentArity.OneOrMore };
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError(
                    $"{MessageText.Quote(token.Value)} is not a flag of {Name}. {MessageText.SuggestName(token.Value, [.. Options.Select(option => option.Name)])}"
                );
            }
        });
        Arguments.Add(argument);
        return argument;
    }
}
