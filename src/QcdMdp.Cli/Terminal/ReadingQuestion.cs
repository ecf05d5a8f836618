using QcdMdp.Logs;
using Spectre.Console;

namespace QcdMdp.Cli.Terminal;

/// <summary>Lets a person choose among the readings of a file.</summary>
internal static class ReadingQuestion
{
    /// <summary>The answer may still go to a file or a pipe.</summary>
    public static bool HasPerson => !Console.IsInputRedirected && !Console.IsErrorRedirected;

    /// <returns>The reading that was chosen.</returns>
    /// <exception cref="UsageException">None was.</exception>
    public static PossibleReading Ask(LogException question)
    {
        ProgressBar.WriteLine(question.Cause);
        var readings = question.Readings;
        Screen.Error.Write(SideBySide(readings));
        if (question.MayAllBeWrong)
        {
            Console.Error.WriteLine("It may be that none of these is right.");
        }

        while (Prompt(Invariant($"Which is right? Type 1 to {readings.Count}, or just Enter for none:")) is { } answer)
        {
            if (int.TryParse(answer, out var number) && number >= 1 && number <= readings.Count)
            {
                return readings[number - 1];
            }
        }

        throw new UsageException("No reading was chosen. Name the columns with flags, which --help lists.");
    }

    /// <summary>Offers to save the answer, until that has worked or the person gives no name.</summary>
    /// <returns>Where it was saved. Null if it was not.</returns>
    public static string? OfferToSave(Action<string> save)
    {
        while (Prompt("To remember this, type a file name such as shop.profile.json, or just Enter:") is { } path)
        {
            try
            {
                save(path);
                Console.Error.WriteLine($"Next time, add --profile {path}");
                return path;
            }
            catch (LogException failure)
            {
                Console.Error.WriteLine(failure.Message);
            }
        }

        return null;
    }

    private static string? Prompt(string question)
    {
        Console.Error.WriteLine(question);
        return Console.ReadLine()?.Trim() is [_, ..] answer ? answer : null;
    }

    private static Table SideBySide(IReadOnlyList<PossibleReading> readings)
    {
        var table = new Table()
            .Border(TableBorder.SimpleHeavy)
            .AddColumns("", "Reading", "Items", "Periods", "Units", "Most units");
        foreach (var (index, reading) in readings.Index())
        {
            var first = reading.Summary?.First is { } day ? Invariant($" from {day:yyyy-MM-dd}") : "";
            var largest = reading.Largest.Select(item =>
                $"{MessageText.OneLine(item.Key)} {Screen.Figure(item.Units)}"
            );
            string[] cells =
            [
                Invariant($"{index + 1}"),
                reading.Flags,
                Screen.Figure(reading.Items),
                Screen.Figure(reading.Summary?.Periods) + first,
                Screen.Figure(reading.Units),
                string.Join(", ", largest),
            ];
            table.AddRow(cells.Select(cell => new Text(cell)));
        }

        return table;
    }
}
