namespace QcdMdp.Forecasting;

/// <summary>Gives a forecaster's parts the sales of earlier periods that have only now been reported.</summary>
internal readonly ref struct LateCorrection
{
    private readonly ref Belief _belief;
    private readonly ref AlarmWatch _alarms;
    private readonly SeasonTracker _seasons;
    private readonly int _closedInARow;

    public LateCorrection(ref Belief belief, ref AlarmWatch alarms, SeasonTracker seasons, int closedInARow)
    {
        _belief = ref belief;
        _alarms = ref alarms;
        _seasons = seasons;
        _closedInARow = closedInARow;
    }

    /// <param name="lateSales">The units, by how many periods before the present one they were sold.</param>
    public void Apply(IReadOnlyList<int> lateSales)
    {
        var latestStep = long.MinValue;
        for (var periodsBack = lateSales.Count - 1; periodsBack > 0; periodsBack--)
        {
            if (lateSales[periodsBack] > 0)
            {
                Correct(periodsBack, lateSales[periodsBack]);
                latestStep = _seasons.Step - periodsBack;
            }
        }

        // A fall or a pause that reaches back to such a period rests on figures that have proved wrong.
        for (var index = Belief.Pause; index < Belief.Count; index++)
        {
            _belief.Dismiss(index, share: _belief.IsFallBy(index, latestStep) ? 1 : 0);
        }
    }

    private void Correct(int periodsBack, double units)
    {
        // The usual level has not learned a period that seemed closed, nor the share of one that a fall explained.
        var seemedClosed = periodsBack <= _closedInARow;
        var factor = _seasons.PastFactor(periodsBack);
        var (demand, periods) = (units, seemedClosed ? factor : 0);
        for (var index = Belief.Pause; index < Belief.Count && !seemedClosed; index++)
        {
            var missed = _belief.IsFallBy(index, _seasons.Step - periodsBack) ? _belief[index].Chance * factor : 0;
            demand += missed * _belief[index].Level;
            periods += missed;
        }

        var periodsSince = Math.Max(0, periodsBack - _closedInARow - 1);
        if (_belief.UsualLevel.TryCorrect(demand, periods, periodsSince) && !seemedClosed)
        {
            _seasons.Correct(periodsBack, units);
            _alarms.Correct(units);
        }
    }
}
