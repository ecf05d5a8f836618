using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>Demand in the coming periods, as a few courses that it may take.</summary>
/// <param name="factors">The factor of each coming period.</param>
/// <param name="noise">How demand scatters about its mean.</param>
internal ref struct Outlook(ReadOnlySpan<ComingPeriod> factors, Noise noise)
{
    /// <summary>
    /// The usual level, a rise that is yet to come, and three for each surprise: it holds, or passes soon or later.
    /// </summary>
    public const int MostCourses = 2 + (3 * (Belief.Count - 1));

    /// <summary>The usual level, for each span of periods ahead.</summary>
    public PerHorizon UsualLevels;

    private readonly ReadOnlySpan<ComingPeriod> _factors = factors;
    private PerCourse _courses;
    private int _count;

    [UnscopedRef]
    public readonly ReadOnlySpan<Course> Courses => _courses[.._count];

    public readonly Noise Noise => noise;

    /// <summary>Mean demand in the next period.</summary>
    public readonly double NextMean
    {
        get
        {
            var mean = 0.0;
            foreach (ref readonly var course in Courses)
            {
                mean += course.Chance * MeanIn(in course, period: 1);
            }

            return mean;
        }
    }

    /// <summary>The level in the next period, with its factor left out.</summary>
    public readonly double MeanLevel
    {
        get
        {
            var mean = 0.0;
            foreach (ref readonly var course in Courses)
            {
                mean += course.Chance * (course.Periods >= 1 ? course.Level : UsualLevelIn(period: 1));
            }

            return mean;
        }
    }

    public void Add(Course course) => _courses[_count++] = course;

    /// <summary>A period's factor, counted from 1. Beyond those that were given it is 1.</summary>
    public readonly double FactorIn(int period) => period <= _factors.Length ? _factors[period - 1].Factor : 1;

    /// <summary>The usual level in a period, counted from 1. A span's own level is that of its middle.</summary>
    public readonly double UsualLevelIn(int period)
    {
        var span = DemandHabits.SpanOf(period, DemandHabits.HorizonSpans);
        if (span < 2)
        {
            return UsualLevels[span];
        }

        // In the first half of a span the level is still on its way from that of the span before.
        var length = 1 << (span - 1);
        var shareOfWay = Math.Min(1, (period - length + (length / 4.0) - 0.5) / (0.75 * length));
        return double.Lerp(UsualLevels[span - 1], UsualLevels[span], shareOfWay);
    }

    /// <summary>Mean demand in a period, counted from 1.</summary>
    public readonly double MeanIn(in Course course, int period)
    {
        var share = double.ClampNative(course.Periods + course.PeriodsAfter - period + 1, 0, 1);
        return FactorIn(period) * ((share * course.Level) + ((1 - share) * UsualLevelIn(period)));
    }

    /// <summary>What one period adds to the mean and the variance of a running total.</summary>
    /// <param name="course">The course.</param>
    /// <param name="period">Counted from 1.</param>
    /// <param name="meanBefore">The mean demand that is in the total so far.</param>
    public readonly Moments AddedBy(in Course course, int period, double meanBefore)
    {
        // An error in the level is the same in every period, so its variance grows with the square of the total.
        var mean = MeanIn(in course, period);
        var dispersion = noise.At(mean) + (course.Doubt * (mean + (2 * meanBefore)));
        if (period <= _factors.Length)
        {
            dispersion += (_factors[period - 1].Doubt * mean) + (2 * _factors[period - 1].SharedDoubt * meanBefore);
        }

        return new Moments(mean, mean * dispersion);
    }

    /// <summary>The demand of some periods together, counted from 1.</summary>
    public readonly Prediction Total(int first, int last)
    {
        Span<(double, Moments)> parts = stackalloc (double, Moments)[_count];
        for (var index = 0; index < _count; index++)
        {
            Moments total = default;
            for (var period = first; period <= last; period++)
            {
                total += AddedBy(in _courses[index], period, total.Mean);
            }

            parts[index] = (_courses[index].Chance, total);
        }

        return new Prediction(parts);
    }

    [InlineArray(DemandHabits.HorizonSpans)]
    public struct PerHorizon
    {
        private double _first;
    }

    [InlineArray(MostCourses)]
    private struct PerCourse
    {
        private Course _first;
    }
}
