using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests.Driven;

/// <summary>
/// A plant with whole states from 0 and a whole signal whose law is known, so that its optimum can be worked out.
/// </summary>
/// <param name="States">How many there are.</param>
/// <param name="Actions">Those of a state.</param>
/// <param name="Step">The physics.</param>
/// <param name="Chances">By phase of the signal's cycle, then value.</param>
internal sealed record SolvablePlant(
    int States,
    Func<int, IEnumerable<int>> Actions,
    Func<int, int, double, (int, double)> Step,
    double[][] Chances
)
{
    public static IReadOnlyDictionary<string, SolvablePlant> All { get; } =
        new Dictionary<string, SolvablePlant>
        {
            ["machine"] = new(31, _ => [0, 1], Machine, [Poisson(1)]),
            ["lots"] = new(41, stock => Enumerable.Range(0, 41 - stock), Lots, [Poisson(5)]),
            ["shelf"] = new(31, stock => Enumerable.Range(0, 31 - stock), Shelf, [Poisson(10)]),
            ["heater"] = new(82, _ => [0, 1], Heater, Cycle(24, mean: 2.5, swing: 1.5)),
            ["tank"] = new(61, _ => Enumerable.Range(0, 5), Tank, Cycle(12, mean: 5, swing: 4)),
            ["boot"] = new(41 * 7, _ => Enumerable.Range(0, 7), Boot, [Poisson(9)]),
            ["battery"] = new(
                11,
                charge => new[] { -2, -1, 0, 1, 2 }.Where(flow => charge + flow is >= 0 and <= 10),
                Battery,
                Cycle(16, mean: 8, swing: 5)
            ),
            ["dam"] = new(51, _ => Enumerable.Range(0, 9), Dam, [Poisson(4)]),
            ["van"] = new(31, _ => [0, 1], Van, [Poisson(2)]),
        };

    /// <summary>The mean cost of a policy on a seeded signal, after a fifth of the steps have passed.</summary>
    /// <param name="policy">From the step, the state and the last signal.</param>
    /// <param name="steps">How many.</param>
    public double Cost(Func<int, int, double, int> policy, int steps)
    {
        var random = new Random(7);
        var (state, signal, total) = (0, 0.0, 0.0);
        for (var step = 0; step < steps; step++)
        {
            var action = policy(step, state, signal);
            signal = Categorical.Sample(random, Chances[step % Chances.Length]);
            (state, var cost) = Step(state, action, signal);
            total += step >= steps / 5 ? cost : 0;
        }

        return total / (steps - (steps / 5));
    }

    public DrivenPlant<(int State, int Clock), int> WithClock() =>
        new(
            timed => Actions(timed.State),
            (timed, action, signal) =>
            {
                var (next, cost) = Step(timed.State, action, signal);
                return ((next, timed.Clock + 1), cost);
            }
        );

    /// <summary>By dynamic programming over a long horizon, told the signal's law and phase.</summary>
    public Func<int, int, double, int> Optimum()
    {
        var values = new double[States];
        var policy = new int[Chances.Length][];
        for (var step = 600; step-- > 0; )
        {
            var chances = Chances[step % Chances.Length];
            var best = Enumerable
                .Range(0, States)
                .Select(state =>
                    Actions(state).Select(action => (Cost: CostToGo(state, action, chances, values), action)).Min()
                )
                .ToArray();
            values = [.. best.Select(choice => choice.Cost)];
            policy[step % Chances.Length] = [.. best.Select(choice => choice.action)];
        }

        return (step, state, _) => policy[step % Chances.Length][state];
    }

    private static double[] Poisson(double mean) =>
        [
            .. Enumerable
                .Range(0, (int)(8 + (2.5 * mean)))
                .Select(value => MathNet.Numerics.Distributions.Poisson.PMF(mean, value)),
        ];

    private static double[][] Cycle(int steps, double mean, double swing) =>
        [.. Enumerable.Range(0, steps).Select(step => Poisson(mean + (swing * Math.Sin(Math.Tau * step / steps))))];

    // Shocks wear it, wear makes it dear to run, and mending costs 15.
    private static (int, double) Machine(int wear, int mend, double shocks)
    {
        wear = mend == 1 ? 0 : wear;
        return (Math.Min(30, wear + (int)shocks), (15 * mend) + (0.04 * wear * wear));
    }

    // Each order costs 25, so stock is bought in lots.
    private static (int, double) Lots(int stock, int order, double demand)
    {
        var left = stock + order - (int)demand;
        return (Math.Max(0, left), (order > 0 ? 25 : 0) + (left > 0 ? left : -12 * left));
    }

    private static (int, double) Shelf(int stock, int order, double demand)
    {
        var left = stock + order - (int)demand;
        return (Math.Max(0, left), left > 0 ? left : -9 * left);
    }

    // The state is twice the temperature, and 1 more while the burner is lit. Lighting it costs 3.
    private static (int, double) Heater(int state, int burn, double loss)
    {
        var temperature = Math.Clamp((state / 2) + (6 * burn) - (int)loss, 0, 40);
        var discomfort = 0.05 * (temperature - 20) * (temperature - 20);
        return ((2 * temperature) + burn, discomfort + burn + (burn > state % 2 ? 3 : 0));
    }

    // A pump that is dear to run fast fills a tank, from which a town draws by the time of day.
    private static (int, double) Tank(int level, int speed, double draw)
    {
        var left = level + (2 * speed) - (int)draw;
        return (Math.Clamp(left, 0, 60), (0.3 * speed * speed) + (0.03 * level) + (left < 0 ? -3 * left : 0));
    }

    // Servers take a step to start. The state is 7 times the queue, plus the servers that run.
    private static (int, double) Boot(int state, int wanted, double load)
    {
        var left = Math.Max(0, (state / 7) + (int)load - (3 * Math.Min(state % 7, wanted)));
        return ((7 * Math.Min(left, 40)) + wanted, wanted + (0.4 * left));
    }

    // A house uses 2 a step, at a price that follows the day and is known only afterwards.
    private static (int, double) Battery(int charge, int flow, double price) =>
        (charge + flow, (price * (2 + flow)) + (0.3 * flow * flow));

    // A town wants 4 a step. Too much water is a flood, and so is too great a release.
    private static (int, double) Dam(int level, int release, double rain)
    {
        var released = Math.Min(release, level);
        var next = level - released + (int)rain;
        return (Math.Min(next, 50), (0.05 * level) + Math.Pow(released - 4, 2) + (5 * Math.Max(0, next - 50)));
    }

    // Parcels wait for a van, which takes 20 and costs 12.
    private static (int, double) Van(int parcels, int send, double arrivals)
    {
        var left = Math.Max(0, parcels - (20 * send));
        return (Math.Min(30, left + (int)arrivals), (12 * send) + (0.5 * left));
    }

    private double CostToGo(int state, int action, double[] chances, double[] values)
    {
        var sum = 0.0;
        for (var signal = 0; signal < chances.Length; signal++)
        {
            var (next, cost) = Step(state, action, signal);
            sum += chances[signal] * (cost + values[next]);
        }

        return sum / chances.Sum();
    }
}
