using static QcdMdp.Learning.LearningTuning.Acting;

namespace QcdMdp.Learning;

/// <summary>
/// The regime since the last alarm: its estimates, whether it is one that was met before, and its cost-to-go, which
/// value iteration keeps up with a little at each step.
/// </summary>
internal sealed class LearnedRegime(LearningPlan plan, RegimeMemory memory)
{
    private const int NotRecognised = -1;
    private const int FirstSlot = 0;

    private readonly TransitionEstimate _transitions = new(plan, memory);
    private readonly CostEstimate _costs = new(plan, memory);

    // A sweep reads the first and fills the second, over as many steps as that takes.
    private double[] _values = [.. plan.First.Values];
    private double[] _nextValues = new double[plan.States];
    private int _nextState;

    private int _recognisedSlot = FirstSlot;

    // What it is called unless it is recognised.
    private int _newNumber = 1;

    // What is left to do after an alarm, in order: the ended regime's rows to write into the memory, the latest
    // transitions to count, and the steps' worth of value iteration to make up.
    private int _rowsToRemember;
    private int _backlog;
    private int _extraIterations;

    /// <summary>0 for the first regime, else its place in the order of meeting.</summary>
    public int Number => _recognisedSlot == NotRecognised ? _newNumber : memory[_recognisedSlot].Number;

    /// <summary>
    /// True until the work that an alarm gave has been done, so that there are estimates to depart from.
    /// </summary>
    public bool IsBehind => _backlog > 0;

    /// <summary>
    /// The rows that a step's share of value iteration estimates, which is the measure of all work here.
    /// </summary>
    private int RowsPerStep => plan.StatesPerStep * plan.Actions;

    /// <summary>Goes back to the first regime.</summary>
    public void Restart()
    {
        _transitions.Clear();
        _costs.Clear();
        plan.First.Values.CopyTo(_values, 0);
        Array.Clear(_nextValues);
        _recognisedSlot = FirstSlot;
        _newNumber = 1;
        (_nextState, _backlog, _rowsToRemember, _extraIterations) = (0, 0, 0, 0);
    }

    /// <summary>
    /// At an alarm: starts on a new regime, from its likeliest first transition. That takes many times the work of a
    /// step, so the rest is left to the steps that follow.
    /// </summary>
    public void Begin(RecentTransitions recent, int ageOfStart)
    {
        if (Number == 0)
        {
            ClearEstimates();
        }
        else
        {
            End(recent, ageOfStart);
        }

        _recognisedSlot = NotRecognised;
        _backlog = ageOfStart + 1;
        CatchUp(recent);
    }

    /// <summary>While it <see cref="IsBehind"/>: notes a transition, and does another share of the work.</summary>
    public void Postpone(in SeenTransition seen, RecentTransitions recent)
    {
        recent.Add(in seen);
        _backlog = Math.Min(_backlog + 1, recent.Count);
        CatchUp(recent);
    }

    public void Observe(in SeenTransition seen)
    {
        Count(in seen);
        Reconsider();
        Iterate();
        IterateExtra(ExtraStepsAtOnce);
    }

    /// <summary>Writes the chance of each next state, and returns the row's cost.</summary>
    public double Expect(int row, Span<double> chances)
    {
        _transitions.Estimate(row, chances, _values);
        return plan.Costs[row] + _costs.Shift(row);
    }

    /// <summary>The cost-to-go of a row that is allowed.</summary>
    public double CostOf(int row) =>
        Number == 0
            ? plan.Costs[row] + (plan.Discount * plan.Mdp.Transitions.MeanOf(row, plan.First.Values))
            : Price(row, stackalloc double[plan.Reach.NextStates(row).Length]).Cost;

    /// <summary>The action to take, and the best one if nothing were to be learned.</summary>
    public (int Action, int Greedy) Choose(int state)
    {
        if (Number == 0)
        {
            return (plan.FirstPolicy[state], plan.FirstPolicy[state]);
        }

        var backup = BackUp(state);
        return (backup.Hopeful, backup.Greedy);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_newNumber);
        writer.Write7BitEncodedInt(_recognisedSlot + 1);
        writer.Write7BitEncodedInt(_nextState);
        writer.WriteAll(_values);
        writer.WriteAll(_nextValues);
        _transitions.Save(writer);
        _costs.Save(writer);
        writer.Write7BitEncodedInt(_backlog);
        writer.Write7BitEncodedInt(_extraIterations);
        writer.Write7BitEncodedInt(_rowsToRemember);
        if (_rowsToRemember > 0)
        {
            memory.Draft.Save(writer);
        }
    }

    /// <summary>Reads what is left to do after an alarm, which follows the rest.</summary>
    public void LoadBacklog(BinaryReader reader, RecentTransitions recent)
    {
        _backlog = reader.ReadBelow(recent.Count + 1);
        _extraIterations = reader.ReadBelow(StepsAtAlarm + 1);
        _rowsToRemember = reader.ReadBelow(plan.Rows + 1);
        if (_rowsToRemember > 0)
        {
            memory.Draft.Load(reader);
        }
    }

    public void Load(BinaryReader reader, bool isFirstLayout)
    {
        _newNumber = reader.Read7BitEncodedInt();
        _recognisedSlot = reader.ReadBelow(memory.Count + 1) - 1;
        _nextState = reader.ReadBelow(plan.States);
        reader.ReadAll(_values);
        reader.ReadAll(_nextValues);
        _transitions.Load(reader, isFirstLayout);
        _costs.Load(reader);
    }

    // Starts to put the regime that has ended into the memory, without what was counted after its end.
    private void End(RecentTransitions recent, int ageOfNextStart)
    {
        // The newest transition raised the alarm, and was never counted.
        for (var age = 1; age <= ageOfNextStart; age++)
        {
            Uncount(recent[age]);
        }

        var draft = memory.Draft;
        draft.Number = Number;
        _values.CopyTo(draft.Values, 0);
        Array.Clear(draft.Probabilities);
        Array.Clear(draft.CostShifts);
        _newNumber += _recognisedSlot == NotRecognised ? 1 : 0;
        _rowsToRemember = plan.Rows;
    }

    private void CatchUp(RecentTransitions recent)
    {
        var rowsAllowed = StepsToCatchUp * (RowsPerStep + RowsPerObservation);
        for (; _rowsToRemember > 0 && rowsAllowed > 0; rowsAllowed--)
        {
            RememberRow();
        }

        for (; _backlog > 0 && rowsAllowed > 0; rowsAllowed -= RowsPerCount)
        {
            Count(recent[--_backlog]);
        }

        if (IsBehind)
        {
            Weigh();
            return;
        }

        Reconsider();
        _nextState = 0;
        _extraIterations = StepsAtAlarm;
        IterateExtra(Math.Min(rowsAllowed / RowsPerStep, 1 + ExtraStepsAtOnce));
    }

    private void RememberRow()
    {
        var row = --_rowsToRemember;
        if (plan.Mdp.IsAllowed(row))
        {
            Span<double> chances = stackalloc double[plan.Reach.NextStates(row).Length];
            memory.Draft.CostShifts[row] = Expect(row, chances) - plan.Costs[row];
            var remembered = memory.Draft.Row(row);
            for (var next = 0; next < chances.Length; next++)
            {
                remembered[next] = (float)chances[next];
            }
        }

        if (_rowsToRemember == 0)
        {
            memory.RememberDraft();
            ClearEstimates();
        }
    }

    private void ClearEstimates()
    {
        _transitions.Clear();
        _costs.Clear();
    }

    private void Weigh()
    {
        _transitions.Weigh();
        _costs.Weigh();
    }

    private void IterateExtra(int most)
    {
        for (; most > 0 && _extraIterations > 0; most--, _extraIterations--)
        {
            Iterate();
        }
    }

    private void Count(in SeenTransition seen)
    {
        _transitions.Observe(seen.Row, seen.Next);
        if (seen.HasCost)
        {
            _costs.Observe(seen.Row, seen.Cost);
        }
    }

    private void Uncount(in SeenTransition seen)
    {
        _transitions.Uncount(seen.Row, seen.Next);
        if (seen.HasCost)
        {
            _costs.Uncount(seen.Row, seen.Cost);
        }
    }

    private void Reconsider()
    {
        Weigh();
        if (_recognisedSlot != NotRecognised && LogFactorFor(_recognisedSlot) > LogFactorToDisown)
        {
            return;
        }

        var best = (Slot: NotRecognised, LogFactor: LogFactorToRecognise);
        for (var slot = 0; slot < memory.Count; slot++)
        {
            var logFactor = LogFactorFor(slot);
            best = logFactor > best.LogFactor ? (slot, logFactor) : best;
        }

        _recognisedSlot = best.Slot;
        if (_recognisedSlot != NotRecognised)
        {
            memory[_recognisedSlot].Values.CopyTo(_values, 0);
            _nextState = 0;
        }
    }

    private double LogFactorFor(int slot) => _transitions.LogFactorFor(slot) + _costs.LogFactorFor(slot);

    private void Iterate()
    {
        // The first regime is solved already.
        var states = Number == 0 ? 0 : RowsPerStep / plan.Actions;
        for (var done = 0; done < states; done++)
        {
            _nextValues[_nextState] = BackUp(_nextState).Value;
            _nextState = (_nextState + 1) % plan.States;
            if (_nextState == 0)
            {
                (_values, _nextValues) = (_nextValues, _values);
            }
        }
    }

    /// <summary>
    /// The least cost-to-go when each action has the benefit of its doubt, the action that gives it, and the best
    /// action without that benefit. An action is thus tried only where what is not known could make it the best.
    /// </summary>
    private (double Value, int Hopeful, int Greedy) BackUp(int state)
    {
        Span<double> chances = stackalloc double[plan.Reach.NextStates(state * plan.Actions).Length];
        var optimism = plan.Explores ? Optimism : 0;
        var hopeful = (Cost: double.PositiveInfinity, Action: 0);
        var greedy = hopeful;
        for (var action = 0; action < plan.Actions; action++)
        {
            var row = (state * plan.Actions) + action;
            if (!plan.Mdp.IsAllowed(row))
            {
                continue;
            }

            var (cost, doubt) = Price(row, chances);
            var hopedCost = cost - (optimism * doubt);
            greedy = cost < greedy.Cost ? (cost, action) : greedy;
            hopeful = hopedCost < hopeful.Cost ? (hopedCost, action) : hopeful;
        }

        return (hopeful.Cost, hopeful.Action, greedy.Action);
    }

    private (double Cost, double Doubt) Price(int row, Span<double> chances)
    {
        var (future, variance) = _transitions.Estimate(row, chances, _values);
        return (
            plan.Costs[row] + _costs.Shift(row) + (plan.Discount * future),
            Math.Sqrt(variance + _costs.Variance(row))
        );
    }
}
