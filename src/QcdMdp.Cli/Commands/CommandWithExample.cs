using System.CommandLine;
using System.Globalization;

namespace QcdMdp.Cli.Commands;

/// <summary>A command whose help ends with a line that can be pasted. Help lists flags as they were added.</summary>
internal abstract class CommandWithExample(string name, string description, string example) : Command(name, description)
{
    private const double HighestCost = 1e12;

    public string Example => example;

    /// <summary>What is typed after the program's name to reach it, such as <c>state show</c>.</summary>
    public string Words =>
        Parents.FirstOrDefault() is { } parent && parent.Parents.Any() ? $"{parent.Name} {Name}" : Name;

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
        int? Parse(string text) => int.TryParse(text, out var value) && value >= min && value <= max ? value : null;
        return Checked(flag, help, "N", Parse, _ => Invariant($"but must be a whole number from {min} to {max}."));
    }

    /// <summary>Adds an option whose value is a cost.</summary>
    public Option<double?> Cost(string flag, string help)
    {
        static double? Parse(string text) =>
            double.TryParse(text, NumberStyles.Float, null, out var cost) && cost is >= 0 and <= HighestCost
                ? cost
                : null;
        return Checked(flag, help, "COST", Parse, _ => "but must be a number from 0 to 1e12, with a decimal point.");
    }

    /// <summary>Adds an option whose value is any number, written the same in every locale.</summary>
    public Option<double?> Number(string flag, string help)
    {
        static double? Parse(string text) =>
            double.TryParse(text, NumberStyles.Float, null, out var number) ? number : null;
        return Checked(flag, help, "NUMBER", Parse, _ => "but must be a number, with a decimal point.");
    }

    /// <summary>Adds an option whose value is at least 0 and less than 1.</summary>
    public Option<double?> Share(string flag, string help)
    {
        static double? Parse(string text) =>
            double.TryParse(text, NumberStyles.Float, null, out var share) && share is >= 0 and < 1 ? share : null;
        return Checked(flag, help, "SHARE", Parse, _ => "but must be at least 0 and below 1, such as 0.95.");
    }

    /// <summary>Adds an option whose value is a time of day.</summary>
    public Option<TimeOnly?> Clock(string flag, string help)
    {
        static TimeOnly? Parse(string text) =>
            TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], out var time) ? time : null;
        return Checked(flag, help, "HH:MM", Parse, _ => "but must be a time of day, such as 05:00.");
    }

    /// <summary>Adds an option whose value is one of some kebab-case names.</summary>
    public Option<T?> Choice<T>(string flag, string help)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(MessageText.KebabCase, StringComparer.OrdinalIgnoreCase);
        T? Parse(string text) => choices.TryGetValue(text, out var choice) ? choice : null;
        string Cure(string text) => $"which is not known. {MessageText.SuggestName(text, choices.Keys)}";
        return Checked(flag, help, string.Join('|', choices.Keys), Parse, Cure);
    }

    /// <summary>
    /// Adds the paths that the command works on. A misspelt flag would be taken for one, so it is refused by name.
    /// </summary>
    public Argument<string[]> Paths(string name, string help)
    {
        var argument = new Argument<string[]>(name) { Description = help, Arity = ArgumentArity.OneOrMore };
        argument.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => ParseProblems.IsFlag(token.Value)))
            {
                result.AddError("A path starts as a flag does. Put ./ before it.");
            }
        });
        Arguments.Add(argument);
        return argument;
    }

    // Where parse gives null, the error names the flag and its value, and goes on with the cure.
    private Option<T?> Checked<T>(
        string flag,
        string help,
        string valueName,
        Func<string, T?> parse,
        Func<string, string> cure
    )
        where T : struct
    {
        var option = Flag<T?>(flag, help, valueName);
        option.CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var value = parse(text);
            if (value is null)
            {
                result.AddError($"{flag} is {MessageText.Quote(text)}, {cure(text)}");
            }

            return value;
        };
        return option;
    }
}
