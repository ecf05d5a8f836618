using System.Text;

namespace QcdMdp.Cli.Terminal;

/// <summary>A bar from 0 to the alarm threshold A, with the probe threshold B marked, as Spectre markup.</summary>
internal sealed class StatisticGauge(KeyTrace scale)
{
    public const int Cells = 22;

    private const int AlarmCell = Cells - 1;

    /// <summary>Keeps a threshold of 0 from dividing by 0.</summary>
    private const double ShortestAxis = 1e-9;

    public string Draw(double statistic, string colour)
    {
        var probeCell = scale.ProbeThreshold is { } threshold ? CellOf(threshold) : -1;
        var filledCells = CellOf(statistic);
        var markup = new StringBuilder();
        for (var cell = 0; cell < AlarmCell; cell++)
        {
            if (cell == probeCell)
            {
                markup.Append("[yellow]B[/]");
            }
            else
            {
                markup.Append(cell < filledCells ? $"[{colour}]━[/]" : " ");
            }
        }

        return markup.Append("[red]A[/]").ToString();
    }

    private int CellOf(double statistic)
    {
        var share = PlaceOnAxis(statistic) / Math.Max(PlaceOnAxis(scale.AlarmThreshold), ShortestAxis);
        return (int)Math.Min(Math.Round(share * AlarmCell), AlarmCell);
    }

    // A sum of likelihood ratios grows exponentially, so it is drawn by its logarithm.
    private double PlaceOnAxis(double statistic) =>
        scale.Ratios ? double.LogP1(Math.Max(statistic, 0)) : Math.Max(statistic, 0);
}
