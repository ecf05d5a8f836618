namespace QcdMdp.Learning;

/// <summary>One transition that was seen.</summary>
/// <param name="Step">Its step.</param>
/// <param name="Row">Its state × actions + action.</param>
/// <param name="Next">Where it led.</param>
/// <param name="Cost">Its reward, negated. NaN if it had none.</param>
internal readonly record struct SeenTransition(long Step, int Row, int Next, float Cost)
{
    public bool HasCost => !float.IsNaN(Cost);
}

/// <summary>
/// The last transitions since an alarm, each with the likelihood ratio of a change that began with it.
/// </summary>
internal sealed class RecentTransitions
{
    private const int Capacity = LearningTuning.Departure.Window;

    private readonly SeenTransition[] _transitions = new SeenTransition[Capacity];
    private readonly float[] _ratios = new float[Capacity];
    private int _newest;

    public int Count { get; private set; }

    /// <summary>By age: 0 is the newest.</summary>
    public ref readonly SeenTransition this[int age] => ref _transitions[PlaceOf(age)];

    public ref float Ratio(int age) => ref _ratios[PlaceOf(age)];

    public void Clear() => Count = 0;

    /// <summary>
    /// Adds a transition with a ratio of 1. The oldest left takes over the ratio of one that drops out.
    /// </summary>
    public void Add(in SeenTransition transition)
    {
        if (Count == Capacity)
        {
            Ratio(Capacity - 2) += Ratio(Capacity - 1);
        }

        _newest = (_newest + 1) % Capacity;
        Count = Math.Min(Count + 1, Capacity);
        _transitions[_newest] = transition;
        _ratios[_newest] = 1;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Count);
        var stepBefore = 0L;
        for (var age = Count - 1; age >= 0; age--)
        {
            var transition = this[age];
            writer.Write7BitEncodedInt64(transition.Step - stepBefore);
            writer.Write7BitEncodedInt(transition.Row);
            writer.Write7BitEncodedInt(transition.Next);
            writer.Write(transition.Cost);
            writer.Write(Ratio(age));
            stepBefore = transition.Step;
        }
    }

    public void Load(BinaryReader reader, LearningPlan plan)
    {
        var step = 0L;
        for (var left = reader.ReadBelow(Capacity + 1); left > 0; left--)
        {
            step += reader.Read7BitEncodedInt64();
            var row = reader.ReadBelow(plan.Rows);
            var next = reader.ReadBelow(plan.States);
            Add(new SeenTransition(step, row, next, reader.ReadSingle()));
            Ratio(age: 0) = reader.ReadSingle();
        }
    }

    private int PlaceOf(int age) => (int)((uint)(_newest - age + Capacity) % Capacity);
}
