using static QcdMdp.Learning.LearningTuning.Transitions;

namespace QcdMdp.Learning;

/// <summary>
/// The guess that something acts on the plant as its own actions do, as a wind moves a robot: in place of the action
/// chosen, or after it. Learned in one place, that holds at every wall and edge. A row is then a mixture of
/// <em>courses</em>, whose shares are the same in all rows and are learned by online expectation-maximisation.
/// </summary>
internal sealed class Disturbance(LearningPlan plan)
{
    // The courses: as in the first regime, the chosen move alone, and none. Then each action's move in its place, then
    // each after it.
    private const int AsBefore = 0;
    private const int Alone = 1;
    private const int Stalled = 2;
    private const int FirstInPlace = 3;

    // By course: the transitions that it has explained.
    private readonly double[] _explained = new double[FirstInPlace + (2 * plan.Actions)];

    public void Clear() => Array.Clear(_explained);

    /// <summary>Turns the first regime's row into the mixture, up to a factor.</summary>
    public void Apply(Span<double> chances, int row)
    {
        foreach (ref var chance in chances)
        {
            chance *= WeightOf(AsBefore);
        }

        for (var course = Alone; course < _explained.Length; course++)
        {
            if (plan.Reach.PlaceOf(row, EndOf(course, row)) is >= 0 and var place)
            {
                chances[place] += WeightOf(course);
            }
        }
    }

    /// <param name="row">The row.</param>
    /// <param name="next">Where it led.</param>
    /// <param name="chanceBefore">The chance of that in the first regime.</param>
    public void Observe(int row, int next, double chanceBefore)
    {
        double Claim(int course) =>
            WeightOf(course)
            * (
                course == AsBefore ? chanceBefore
                : EndOf(course, row) == next ? 1
                : 0
            );

        var total = 0.0;
        for (var course = 0; course < _explained.Length; course++)
        {
            total += Claim(course);
        }

        for (var course = 0; total > 0 && course < _explained.Length; course++)
        {
            _explained[course] += Claim(course) / total;
        }
    }

    public void Save(BinaryWriter writer) => writer.WriteAll(_explained);

    public void Load(BinaryReader reader) => reader.ReadAll(_explained);

    private double WeightOf(int course) =>
        _explained[course] + (course <= Alone ? CourseVisits : CourseVisits / _explained.Length);

    private int EndOf(int course, int row)
    {
        var (state, usual) = (row / plan.Actions, plan.UsualMoves[row]);
        if (course < FirstInPlace)
        {
            return course == Stalled && plan.IsSteered[state] ? state : usual;
        }

        // Where the action makes no difference, as at a goal, a disturbance makes none either.
        var (isAfter, action) = Math.DivRem(course - FirstInPlace, plan.Actions);
        var from = isAfter == 1 ? usual : state;
        return plan.IsSteered[state] && plan.IsSteered[from] ? plan.UsualMoves[(from * plan.Actions) + action] : usual;
    }
}
