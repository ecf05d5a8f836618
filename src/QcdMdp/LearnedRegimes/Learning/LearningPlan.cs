using QcdMdp.Control;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Learning;

/// <summary>What the <see cref="LearningController"/>s of all keys share: the first regime, solved.</summary>
internal sealed class LearningPlan
{
    /// <summary>Made in advance, so that a step allocates nothing until a key has met this many regimes.</summary>
    private static readonly string[] ReadyNames = [.. Enumerable.Range(0, 4096).Select(LearnedName)];

    private readonly Scenario _scenario;

    /// <param name="scenario">The scenario.</param>
    /// <param name="known">What a plan file holds, which then is not solved again.</param>
    public LearningPlan(Scenario scenario, PlanSolution? known = null)
    {
        _scenario = scenario;
        Mdp = scenario.Regimes[0].Mdp!;
        States = Mdp.States.Count;
        Actions = Mdp.Actions.Count;
        Identity = new StateIdentity(scenario);

        Reach = new Reach(Mdp);
        var affordable = (int)((long)LearningTuning.Acting.EntriesPerStep * States / Reach.Entries);
        var needed = Reach.IsFull ? 1 : 1 + (States / LearningTuning.Acting.MostStepsPerSweep);
        StatesPerStep = Math.Min(Math.Max(affordable, needed), States);

        UsualMoves =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row =>
                    Mdp.Transitions.Entries(row)
                        .DefaultIfEmpty((Next: row / Actions, Probability: 1))
                        .MaxBy(entry => entry.Probability)
                        .Next
                ),
        ];
        IsSteered = [.. UsualMoves.Chunk(Actions).Select(moves => moves.Distinct().Count() > 1)];

        var model = new TableModel([Mdp], rewardNoise: null);
        var solution = known ?? Solve(model, scenario.Discount);
        FirstPolicy = solution.Policy(index: 0, model, rows: 1);
        Costs = model.RowCost[0];
        float[] probabilities = [.. Enumerable.Range(0, Rows).SelectMany(NormalisedRow)];
        First = new KnownRegime(Reach, probabilities, new double[Rows], solution.FiguresOfLength(States));

        LeastCost = Mdp.Costs.Min()!.Value;
        var range = Mdp.Costs.Max()!.Value - LeastCost;
        CostRange = range > 0 ? range : Math.Max(1, Math.Abs(LeastCost));
        RewardNoise = scenario.RewardNoise ?? LearningTuning.Bets.LeastNoise * CostRange;

        // For a Shiryaev-Roberts statistic, the threshold is itself a bound on the mean time to a false alarm.
        var settings = scenario.Controller;
        AlarmThreshold = settings.AlarmThreshold
            ?? settings.MeanTimeBetweenFalseAlarms
            ?? LearningTuning.Departure.MeanTime;
    }

    public FiniteMdp Mdp { get; }

    public Reach Reach { get; }

    public int States { get; }

    public int Actions { get; }

    /// <summary>A row is state × actions + action.</summary>
    public int Rows => States * Actions;

    /// <summary>The states that a step's share of value iteration backs up.</summary>
    public int StatesPerStep { get; }

    /// <summary>By row: its likeliest next state in the first regime, or its own state if it is forbidden.</summary>
    public int[] UsualMoves { get; }

    /// <summary>By state: whether that depends on the action.</summary>
    public bool[] IsSteered { get; }

    public double Discount => _scenario.Discount;

    public bool Explores => _scenario.Controller.Probing;

    public StateIdentity Identity { get; }

    public KnownRegime First { get; }

    public int[] FirstPolicy { get; }

    /// <summary>By row.</summary>
    public double[] Costs { get; }

    public double LeastCost { get; }

    /// <summary>The scale of the costs, above 0.</summary>
    public double CostRange { get; }

    /// <summary>The least standard deviation that an observed reward is taken to have.</summary>
    public double RewardNoise { get; }

    public bool IsNoiseGiven => _scenario.RewardNoise is not null;

    public double AlarmThreshold { get; }

    public string NameOf(int number)
    {
        var ready = ReadyNames;
        return number == 0 ? _scenario.Regimes[0].Name
            : number < ready.Length ? ready[number]
            : LearnedName(number);
    }

    public Plan ToPlan()
    {
        List<string> notes =
        [
            Invariant(
                $"While the first regime lasts, the mean time to a false alarm is at least {AlarmThreshold} steps."
            ),
        ];
        if (_scenario.Regimes.Count > 1)
        {
            notes.Add("The adaptive controller is told only the first regime. The others serve to simulate it.");
        }

        return new Plan(_scenario, () => new LearningController(this), Thresholds.AlarmOnly(AlarmThreshold), notes)
        {
            Identity = Identity,
            Solution = new PlanSolution([FirstPolicy], First.Values),
        };
    }

    private static string LearnedName(int number) => Invariant($"learned-{number}");

    private static PlanSolution Solve(Model model, double discount)
    {
        var solution = StationaryProblem.OfCosts(model, regime: 0, discount).PolicyIteration();
        return new PlanSolution(
            [
                [.. solution.Policy],
            ],
            [.. solution.Values]
        );
    }

    private IEnumerable<float> NormalisedRow(int row)
    {
        var given = new double[Reach.NextStates(row).Length];
        foreach (var (next, probability) in Mdp.Transitions.Entries(row))
        {
            given[Reach.PlaceOf(row, next)] = probability;
        }

        var total = given.Sum();
        return given.Select(probability => total > 0 ? (float)(probability / total) : 0);
    }
}
