namespace QcdMdp.Inventory;

/// <summary>How often one kind of surprise comes, and how long it stays.</summary>
/// <param name="Rate">The chance in each period that one begins.</param>
/// <param name="Endings">For each span of ages: the chance that one of that age is over by the next period.</param>
internal sealed record SurpriseHabit(double Rate, double[] Endings)
{
    public double EndingAt(int age) => Endings[DemandHabits.SpanOf(age, DemandHabits.AgeSpans)];
}
