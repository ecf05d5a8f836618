namespace QcdMdp.Benchmarks;

/// <summary>The worst step of a learner in a process that has only just planned.</summary>
internal static class ColdStart
{
    public static void Report() => Print("cold", prepare: _ => { });

    // The observations are made up here, since simulating them would warm the code up.
    public static void Print(string name, Action<Plan> prepare)
    {
        const int Lengths = 20;
        const int StepsPerRegime = 200;
        var plan = Plants.LearnedQueue(Lengths).Plan();
        prepare(plan);
        int LengthAt(int step) => step / StepsPerRegime % 2 == 0 ? 0 : step % Lengths;
        var observations = Enumerable
            .Range(1, 4 * StepsPerRegime)
            .Select(step => new Observation("", step, LengthAt(step - 1), 0, LengthAt(step)));
        var steps = WorstStep.Replay(plan, [.. observations]);
        Console.WriteLine(
            $"{name}: the first alarm takes {steps.First(step => step.Alarm).Nanoseconds / 1e6:F2} ms, "
                + $"and the worst step {steps.Max(step => step.Nanoseconds) / 1e6:F2} ms"
        );
    }
}
