namespace QcdMdp.Learning;

/// <summary>
/// The <c>adaptive</c> controller for a general MDP. It follows the first regime's policy until it detects a departure,
/// then learns the new regime from its likeliest start on, and watches for the next.
/// </summary>
internal sealed class LearningController : Controller
{
    /// <summary>The layout of its part of a key's saved state.</summary>
    private const int Version = 2;

    private readonly LearningPlan _plan;
    private readonly RegimeMemory _memory;
    private readonly DepartureDetector _detector;

    private readonly LearnedRegime _learned;
    private bool _hasHadAlarm;
    private double _statistic;
    private long _changedAt;
    private (int Number, string Name) _name;

    public LearningController(LearningPlan plan)
    {
        _plan = plan;
        _memory = new RegimeMemory(plan);
        _detector = new DepartureDetector(plan, _memory);
        _learned = new LearnedRegime(plan, _memory);
        _name = (0, plan.NameOf(0));
    }

    public override double Statistic => _statistic;

    internal override StateIdentity Identity => _plan.Identity;

    private int RegimeNumber => _learned.Number;

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        LastStep = observation.Step;
        Alarm = false;
        if (observation is { Action: { } taken, NextState: { } next, Closed: false })
        {
            var row = (observation.State * _plan.Actions) + taken;
            Learn(new SeenTransition(observation.Step, row, next, CostOf(observation.Reward)));
        }

        var state = observation.NextState ?? observation.State;
        var (action, greedy) = _learned.Choose(state);
        var usualMode = action != greedy ? Mode.Probe : Mode.Nominal;
        Mode = Alarm ? Mode.Switched : usualMode;
        decision = new Decision
        {
            Key = observation.Key,
            Id = observation.Id,
            Step = LastStep,
            State = state,
            Action = action,
            Mode = Mode,
            Regime = RegimeName(),
            Statistic = _statistic,
            Alarm = Alarm,
            ChangedAt = Alarm ? _changedAt : null,
        };
        return Impossibility.None;
    }

    internal override void WriteBelief(Span<double> chances)
    {
        chances.Clear();
        chances[0] = RegimeNumber == 0 ? 1 : 0;
    }

    // If changes come as often as false alarms may, the statistic over the threshold is the odds of one.
    internal override IEnumerable<(string Name, double Chance)> NamedBelief()
    {
        var odds = Alarm ? 0 : _statistic / _plan.AlarmThreshold;
        return [(RegimeName(), 1 / (1 + odds)), ("another", odds / (1 + odds))];
    }

    internal override double CostOf(int state, int action) => _learned.CostOf((state * _plan.Actions) + action);

    internal override int ActionWithoutProbing(int state) => _learned.Choose(state).Greedy;

    internal override void Restart()
    {
        _memory.Clear();
        _detector.Clear();
        _learned.Restart();
        _hasHadAlarm = false;
        _statistic = 0;
        Mode = Mode.Nominal;
        Alarm = false;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Version);
        writer.Write(_statistic);
        _memory.Save(writer);
        _detector.Save(writer);
        writer.Write(_hasHadAlarm);
        if (_hasHadAlarm)
        {
            _learned.Save(writer);
        }
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        var isFirstLayout = reader.ReadBelow(Version + 1) < 2;
        _statistic = reader.ReadDouble();
        _memory.Load(reader);
        _detector.Load(reader, hasJumps: !isFirstLayout);
        _hasHadAlarm = reader.ReadBoolean();
        if (_hasHadAlarm)
        {
            _learned.Load(reader, isFirstLayout);
        }

        if (_hasHadAlarm && !isFirstLayout)
        {
            _learned.LoadBacklog(reader, _detector.Recent);
        }
    }

    private protected override string? ModelRefusal(in Observation observation) => _plan.Mdp.Refusal(in observation);

    private float CostOf(double? reward)
    {
        var margin = LearningTuning.Costs.WildestCost * _plan.CostRange;
        return (float)Math.Clamp(-reward ?? double.NaN, _plan.LeastCost - margin, _plan.LeastCost + margin);
    }

    private void Learn(in SeenTransition seen)
    {
        if (_learned.IsBehind)
        {
            _statistic = 0;
            _learned.Postpone(in seen, _detector.Recent);
        }
        else if (Departs(in seen))
        {
            var ageOfStart = _detector.LikeliestStart();
            _changedAt = _detector.Recent[ageOfStart].Step;
            _learned.Begin(_detector.Recent, ageOfStart);
            _hasHadAlarm = true;
            Alarm = true;
        }
        else
        {
            if (_hasHadAlarm)
            {
                _learned.Observe(in seen);
            }

            return;
        }

        // The next watch begins once the recent transitions have all been counted.
        if (!_learned.IsBehind)
        {
            _detector.Clear();
        }
    }

    private bool Departs(in SeenTransition seen)
    {
        Span<double> expected = stackalloc double[_plan.Reach.NextStates(seen.Row).Length];
        var expectedCost = Expect(seen.Row, expected);
        _detector.Update(in seen, expected, expectedCost, RegimeNumber);
        _statistic = _detector.Statistic;
        return _statistic > _plan.AlarmThreshold;
    }

    private double Expect(int row, Span<double> chances)
    {
        if (RegimeNumber != 0)
        {
            return _learned.Expect(row, chances);
        }

        var given = _plan.First.Row(row);
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = given[next];
        }

        return _plan.Costs[row];
    }

    // Kept, since the plan has only so many names ready.
    private string RegimeName()
    {
        if (_name.Number != RegimeNumber)
        {
            _name = (RegimeNumber, _plan.NameOf(RegimeNumber));
        }

        return _name.Name;
    }
}
