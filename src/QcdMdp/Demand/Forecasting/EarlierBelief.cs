using System.Runtime.Intrinsics;

namespace QcdMdp.Forecasting;

/// <summary>
/// A belief as versions 1 to 4 of a key's state hold it: eight averages, a dispersion and four CUSUMs. The level, the
/// dispersion, the change that was most suspected and a verdict that is still due are carried over.
/// </summary>
internal sealed class EarlierBelief
{
    private const int AverageCount = 8;

    private const int RunCount = 4;

    private AlarmReview _review;

    public EarlierBelief(BinaryReader reader, int version)
    {
        Demand = ReadAverages(reader);
        Periods = ReadAverages(reader);
        Skip(reader, AverageCount * sizeof(double));
        Scores = ReadAverages(reader);
        Skip(reader, AverageCount * sizeof(double));
        Errors = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        Level = reader.ReadDouble();

        // The dispersion and the level's variance follow from the sums.
        Skip(reader, 2 * sizeof(double));
        var isFitted = version >= StateVersion.Fitted;
        PeriodsWithoutYear = isFitted ? ReadAverages(reader) : null;

        Run[] runs = [.. Enumerable.Range(0, RunCount).Select(_ => ReadRun(reader))];
        Skip(reader, 2 * sizeof(double));
        LeadingRun = runs[reader.ReadInt32()];

        // Version 1 is a struct's memory, with its padding. Version 3 added the level that an alarm announced.
        Skip(reader, version == StateVersion.Raw ? sizeof(int) : 0);
        Statistic = reader.ReadDouble();
        Skip(reader, isFitted ? sizeof(double) : 0);

        // The last sales and their surprise.
        Skip(reader, 2 * sizeof(double));
        HasLevel = reader.ReadInt64() > 0;
        var stockOuts = reader.ReadInt64();
        Skip(reader, sizeof(long));
        FloorsInARow = (int)Math.Clamp(stockOuts + reader.ReadInt64(), 0, int.MaxValue);
        if (!isFitted)
        {
            return;
        }

        _review.Load(reader);

        // The gap since the last sale.
        Skip(reader, sizeof(double) + sizeof(long));
        SeasonFingerprint = reader.ReadDouble();
        ClosedInARow = (int)Math.Clamp(reader.ReadInt64(), 0, int.MaxValue);
        Skip(reader, sizeof(byte));
    }

    public Vector256<double> Demand { get; }

    public Vector256<double> Periods { get; }

    /// <summary>Null before version 3, which did not keep the time of year apart.</summary>
    public Vector256<double>? PeriodsWithoutYear { get; }

    public Vector256<double> Scores { get; }

    public (double Squared, double Poisson, double Count) Errors { get; }

    public double Level { get; }

    /// <summary>The change that was most suspected.</summary>
    public Run LeadingRun { get; }

    public double Statistic { get; }

    public bool HasLevel { get; }

    public int FloorsInARow { get; }

    public AlarmReview Review => _review;

    public double SeasonFingerprint { get; }

    public int ClosedInARow { get; }

    // Those with memories of 2, 4.8, 18 and 400 periods, which are the nearest to today's four.
    private static Vector256<double> ReadAverages(BinaryReader reader)
    {
        double[] all = [.. Enumerable.Range(0, AverageCount).Select(_ => reader.ReadDouble())];
        return Vector256.Create(all[1], all[3], all[6], all[7]);
    }

    private static Run ReadRun(BinaryReader reader)
    {
        Skip(reader, 2 * sizeof(double));
        var (firstStep, levelBefore) = (reader.ReadInt64(), reader.ReadDouble());
        Skip(reader, sizeof(double));
        var periodsBefore = reader.ReadDouble();

        // The periods that were seen whole, and then those that sold out.
        var (demand, periods) = (reader.ReadDouble(), reader.ReadDouble());
        return new Run(
            firstStep,
            levelBefore,
            periodsBefore,
            demand + reader.ReadDouble(),
            periods + reader.ReadDouble()
        );
    }

    private static void Skip(BinaryReader reader, int bytes) => reader.ReadExactly(stackalloc byte[bytes]);

    /// <summary>A CUSUM since it last stood at zero: the level that it began from, and the periods since.</summary>
    internal sealed record Run(long FirstStep, double LevelBefore, double PeriodsBefore, double Demand, double Periods);
}
