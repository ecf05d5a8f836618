using static QcdMdp.Learning.LearningTuning.Acting;

namespace QcdMdp.Learning;

/// <summary>
/// The regime since the last alarm: its estimates, whether it is one that was met before, and its cost-to-go, which
/// value iteration keeps up with a little at each step.
/// </summary>
internal sealed class LearnedRegime(LearningPlan plan, RegimeMemory memory)
{
    private const int NotRecognised = -1;

    private readonly TransitionEstimate _transitions = new(plan, memory);
    private readonly CostEstimate _costs = new(plan, memory);

    // A sweep reads the first and fills the second, over as many steps as that takes.
    private double[] _values = [.. plan.First.Values];
    private double[] _nextValues = new double[plan.States];
    private int _nextState;

    private int _recognisedSlot = NotRecognised;

    // What it is called unless it is recognised.
    private int _newNumber = 1;

    /// <summary>0 for the first regime, else its place in the order of meeting.</summary>
    public int Number => _recognisedSlot == NotRecognised ? _newNumber : memory[_recognisedSlot].Number;

    /// <summary>Puts the regime that has ended into the memory, without what was counted after its end.</summary>
    public void End(RecentTransitions recent, int ageOfNextStart)
    {
        if (Number == 0)
        {
            return;
        }

        // The newest transition raised the alarm, and was never counted.
        for (var age = 1; age <= ageOfNextStart; age++)
        {
            Uncount(recent[age]);
        }

        var probabilities = new float[plan.Rows * plan.States];
        var shifts = new double[plan.Rows];
        Span<double> chances = stackalloc double[plan.States];
        foreach (var row in Enumerable.Range(0, plan.Rows).Where(plan.Mdp.IsAllowed))
        {
            shifts[row] = Expect(row, chances) - plan.Costs[row];
            for (var next = 0; next < chances.Length; next++)
            {
                probabilities[(row * plan.States) + next] = (float)chances[next];
            }
        }

        var ended = new KnownRegime(Number, probabilities, shifts, [.. _values]);
        _newNumber += _recognisedSlot == NotRecognised ? 1 : 0;
        memory.Remember(ended);
    }

    /// <summary>Starts on a new regime, with the transitions from its likeliest start on.</summary>
    public void Begin(RecentTransitions recent, int ageOfStart)
    {
        _transitions.Clear();
        _costs.Clear();
        for (var age = ageOfStart; age >= 0; age--)
        {
            Count(recent[age]);
        }

        _recognisedSlot = NotRecognised;
        Reconsider();
        _nextState = 0;
        for (var step = 0; step < StepsAtAlarm; step++)
        {
            Iterate();
        }
    }

    public void Observe(in SeenTransition seen)
    {
        Count(in seen);
        Reconsider();
        Iterate();
    }

    /// <summary>Writes the chance of each next state, and returns the row's cost.</summary>
    public double Expect(int row, Span<double> chances)
    {
        _transitions.Estimate(row, chances, _values);
        return plan.Costs[row] + _costs.Shift(row);
    }

    /// <summary>The action to take, and whether it is taken in order to learn.</summary>
    public (int Action, bool Explores) Choose(int state)
    {
        if (Number == 0)
        {
            return (plan.FirstPolicy[state], false);
        }

        var backup = BackUp(state);
        return (backup.Hopeful, backup.Hopeful != backup.Greedy);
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
    }

    public void Load(BinaryReader reader)
    {
        _newNumber = reader.Read7BitEncodedInt();
        _recognisedSlot = reader.ReadBelow(memory.Count + 1) - 1;
        _nextState = reader.ReadBelow(plan.States);
        reader.ReadAll(_values);
        reader.ReadAll(_nextValues);
        _transitions.Load(reader);
        _costs.Load(reader);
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
        _transitions.Weigh();
        _costs.Weigh();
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
        var states = Number == 0 ? 0 : Math.Clamp(EntriesPerStep / plan.Rows, 1, plan.States);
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
        Span<double> chances = stackalloc double[plan.States];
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

            var (future, variance) = _transitions.Estimate(row, chances, _values);
            var cost = plan.Costs[row] + _costs.Shift(row) + (plan.Discount * future);
            var hopedCost = cost - (optimism * Math.Sqrt(variance + _costs.Variance(row)));
            greedy = cost < greedy.Cost ? (cost, action) : greedy;
            hopeful = hopedCost < hopeful.Cost ? (hopedCost, action) : hopeful;
        }

        return (hopeful.Cost, hopeful.Action, greedy.Action);
    }
}
