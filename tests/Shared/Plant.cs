using System.Text.Json;
using System.Text.Json.Nodes;
using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp.Testing;

/// <summary>A general MDP as plain tables, with a simulator that shares no code with the library's.</summary>
/// <param name="Transitions">By regime, action, state and next state.</param>
/// <param name="Costs">By state and action, in every regime.</param>
internal sealed record Plant(double[][][][] Transitions, double[][] Costs)
{
    public const double Discount = 0.98;

    public int States => Costs.Length;

    public int Actions => Costs[0].Length;

    /// <summary>The reference's entry for a plant: its tables, and figures computed independently.</summary>
    public static JsonNode Reference(string name) =>
        JsonNode
            .Parse(File.ReadAllText(Repository.File("tests/Shared/Reference/plants.json")))
            .AsArray()
            .Single(plant => (string)plant["name"] == name);

    public static Plant Named(string name) => Reference(name).Deserialize<Plant>(JsonSerializerOptions.Web);

    public static double[][] ChainOf(string name, string kind) =>
        Reference(name)[kind]["regimeTransitions"].Deserialize<double[][]>();

    /// <summary>
    /// A plant whose rows are given by a function of regime, state and action, as moves with weights.
    /// </summary>
    public static Plant Of(
        int regimes,
        int states,
        int actions,
        Func<int, int, int, IEnumerable<(int Next, double Weight)>> moves,
        Func<int, int, double> cost
    )
    {
        var transitions = Table(regimes, regime =>
            Table(actions, action => Table(states, state => Row(regime, state, action)))
        );
        return new(transitions, Table(states, state => Table(actions, action => cost(state, action))));

        double[] Row(int regime, int state, int action)
        {
            var row = new double[states];
            foreach (var (next, weight) in moves(regime, state, action))
            {
                row[Math.Clamp(next, 0, states - 1)] += weight;
            }

            var total = row.Sum();
            return Array.ConvertAll(row, weight => weight / total);
        }
    }

    public static T[] Table<T>(int length, Func<int, T> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    public static int Draw(double[] probabilities, Random random)
    {
        var left = random.NextDouble();
        var drawn = Array.FindIndex(probabilities, probability => (left -= probability) < 0);
        return drawn < 0 ? Array.FindLastIndex(probabilities, probability => probability > 0) : drawn;
    }

    /// <summary>The regime of each step from the first, for ever.</summary>
    public static IEnumerable<int> Walk(double[][] chain, Random random)
    {
        for (var regime = Draw(chain[0], random); ; regime = Draw(chain[regime], random))
        {
            yield return regime;
        }
    }

    public Regime Regime(int regime) =>
        new(
            $"r{regime}",
            new FiniteMdp(
                Table(States, state => $"s{state}"),
                Table(Actions, action => $"a{action}"),
                (state, action, next) => Transitions[regime][action][state][next],
                (state, action) => Costs[state][action]
            )
        );

    public Scenario Recurring(double[][] chain) =>
        new()
        {
            Discount = Discount,
            Regimes = Table(chain.Length, Regime),
            RegimeTransitions = chain,
            Controller = new() { Type = ControllerType.Optimal },
        };

    public Scenario Unknown() =>
        new()
        {
            Discount = Discount,
            Regimes = [Regime(0)],
            Controller = new() { Type = ControllerType.Adaptive },
        };

    /// <summary>
    /// Runs from state 0 through the given regimes. Each transition has its cost as a negative reward.
    /// </summary>
    public IEnumerable<Observation> Run(IEnumerable<int> regimes, Random random, Func<Observation, int> nextAction)
    {
        var last = Observation.Request("a", step: 0, state: 0);
        foreach (var regime in regimes)
        {
            var state = last.NextState ?? last.State;
            var action = nextAction(last);
            var next = Draw(Transitions[regime][action][state], random);
            last = new Observation("a", last.Step + 1, state, action, next) { Reward = -Costs[state][action] };
            yield return last;
        }
    }

    /// <summary>What a controller says at each step of a run, from the first transition on.</summary>
    public List<Decision> Decisions(Controller controller, IEnumerable<int> regimes, int seed)
    {
        var decisions = new List<Decision>();
        decisions.Add(controller.Observe(Run(regimes, new Random(seed), Decide).Last()));
        return decisions[1..];

        int Decide(Observation last)
        {
            decisions.Add(controller.Observe(last));
            return decisions[^1].Action;
        }
    }

    /// <summary>The mean discounted cost of a plan, and its standard error. Every plan meets the same draws.</summary>
    public (double Mean, double Error) DiscountedCost(Plan plan, double[][] chain, int runs)
    {
        // After this many steps the discount is 0.03%.
        const int Steps = 400;
        var costs = Table(runs, CostOfRun);
        var mean = costs.Average();
        return (mean, Math.Sqrt(costs.Average(cost => (cost - mean) * (cost - mean)) / runs));

        double CostOfRun(int seed)
        {
            var random = new Random(seed);
            var controller = plan.CreateController();
            var run = Run(Walk(chain, random).Take(Steps), random, last => controller.Observe(last).Action);
            return run.Sum(step => -step.Reward.Value * Math.Pow(Discount, step.Step - 1));
        }
    }

    /// <summary>
    /// Value iteration on tables by action, state and next state. It improves the values that it is given.
    /// </summary>
    public int[] Solve(double[][][] transitions, double[] values, int sweeps)
    {
        var policy = new int[States];
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            var before = (double[])values.Clone();
            for (var state = 0; state < States; state++)
            {
                values[state] = double.PositiveInfinity;
                for (var action = 0; action < Actions; action++)
                {
                    var cost = Costs[state][action];
                    for (var next = 0; next < States; next++)
                    {
                        cost += Discount * transitions[action][state][next] * before[next];
                    }

                    policy[state] = cost < values[state] ? action : policy[state];
                    values[state] = Math.Min(values[state], cost);
                }
            }
        }

        return policy;
    }

    public int[] BestPolicy(int regime) => Solve(Transitions[regime], new double[States], sweeps: 1000);
}
