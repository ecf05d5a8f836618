using QcdMdp.Calendars;

namespace QcdMdp.Fitting;

/// <summary>What a fit found of drivers and occasions, in words.</summary>
internal static class EffectSummary
{
    /// <summary>The feasts that get a sentence each. The rest are counted.</summary>
    private const int MostFeastsTold = 8;

    /// <summary>A price's effect is told for a cut to this share of it.</summary>
    private const double ExampleOfPrice = 0.9;

    /// <summary>Items are told apart where one's factor is this many times another's.</summary>
    private const double NotableRatio = 1.25;

    public static IEnumerable<string> Sentences(Scenario scenario)
    {
        var effects = scenario.Learned?.Effects;
        foreach (var name in scenario.Drivers)
        {
            var driver = effects?.Drivers.FirstOrDefault(driver => driver.Name == name);
            var priceCure = DriverNames.IsPrice(name) ? "If only its cuts are given, give the usual price too. " : "";
            yield return driver is null
                ? $"{MessageText.Quote(name)} never varies in the log, "
                    + $"so each item will learn its effect as it comes. {priceCure}Until then, "
                    + $"a factor in the calendar can say what to expect."
                : OfDriver(driver);
        }

        var feasts = (effects?.Occasions ?? [])
            .Where(occasion => Weight(occasion) > 0)
            .GroupBy(occasion => occasion.Feast)
            .Select(feast => feast.MaxBy(Weight)!)
            .OrderByDescending(Weight)
            .ToList();
        foreach (var occasion in feasts.Take(MostFeastsTold))
        {
            var days = MessageText.OneLine(occasion.Name);
            yield return $"{char.ToUpperInvariant(days[0])}{days[1..]}: {Range(occasion.Effect, size => 1 + size)}.";
        }

        if (feasts.Count > MostFeastsTold)
        {
            yield return Invariant(
                $"{feasts.Count - MostFeastsTold} more holidays and days of the year have smaller effects."
            );
        }
    }

    // What most items do counts for more than what one does.
    private static double Weight(LearnedOccasion occasion) =>
        Math.Abs(occasion.Effect.Usual.Size)
        + (
            occasion
                .Effect.Items.Values.Select(effect => Math.Abs(effect.Size))
                .Where(size => size > NotableRatio - 1)
                .DefaultIfEmpty()
                .Max() / 10
        );

    private static string OfDriver(LearnedDriver driver)
    {
        var name = MessageText.Quote(driver.Name);
        if (driver.Effect.Usual.Size == 0 && driver.Effect.Items.Values.All(effect => effect.Size == 0))
        {
            return $"{name} explains nothing, so it moves no order.";
        }

        if (driver.Scale.IsPrice)
        {
            return Invariant(
                $"{name} {1 - ExampleOfPrice:0%} below an item's usual one sells "
                    + $"{Range(driver.Effect, size => Math.Pow(ExampleOfPrice, size))}."
            );
        }

        // A round distance that the log has shown: 1 for a flag.
        var distance = Math.Pow(10, Math.Floor(Math.Log10(driver.Scale.Reach)));
        var value =
            driver.Scale.Usual == 0
                ? Invariant($"at {distance}")
                : Invariant($"at {distance} above {driver.Scale.Usual}");
        return $"{name} {value} sells {Range(driver.Effect, size => Math.Exp(size * distance))}.";
    }

    private static string Range(Effect effect, Func<double, double> factorOf)
    {
        var usual = factorOf(effect.Usual.Size);
        var items = effect
            .Items.Select(item => (item.Key, Factor: factorOf(item.Value.Size)))
            .OrderBy(item => item.Factor)
            .ToList();
        var ends = items
            .Take(1)
            .Where(item => item.Factor * NotableRatio < usual)
            .Concat(items.TakeLast(1).Where(item => item.Factor > NotableRatio * usual));
        var others = string.Join(
            " and ",
            ends.Select(item => Invariant($"{item.Factor:0.##} times for {MessageText.Quote(item.Key)}"))
        );
        var ofMost = usual == 1 ? "the usual for most items" : Invariant($"{usual:0.##} times the usual");
        return others.Length == 0 ? ofMost : $"{ofMost}, but {others}";
    }
}
