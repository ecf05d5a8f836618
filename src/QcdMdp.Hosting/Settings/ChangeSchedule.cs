using System.Globalization;

namespace QcdMdp.Hosting.Settings;

/// <summary>The setting that says when the simulated regime changes, such as <c>60:surge,120:normal</c>.</summary>
internal static class ChangeSchedule
{
    /// <summary>Each change's step, and its regime where one is named. Null for text that is wrong.</summary>
    public static List<(long Step, string? Regime)>? Parse(string text)
    {
        var changes = new List<(long, string?)>();
        foreach (var change in text == "never" ? [] : text.Split(','))
        {
            var stepAndRegime = change.Split(':', 2, StringSplitOptions.TrimEntries);
            var isWhole = long.TryParse(
                stepAndRegime[0],
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var step
            );
            if (!isWhole || step < 1)
            {
                return null;
            }

            changes.Add((step, stepAndRegime.ElementAtOrDefault(1)));
        }

        return changes;
    }
}
