using QcdMdp.Calendars;
using static QcdMdp.Effects.EffectTuning;

namespace QcdMdp.Effects;

/// <summary>What one key remembers of one driver.</summary>
internal struct DriverMemory
{
    /// <summary>An effect that a key learns for itself stays in this much doubt, so that it can still change.</summary>
    private const double LeastVariance = 1e-3;

    public UsualPrice Price;

    // The key's own estimate. Its variance is 0 until the driver has first left its usual value.
    private float _size;
    private float _variance;

    /// <summary>The key's own estimate of the effect, for a period in which the driver is at some distance.</summary>
    public readonly Estimate OwnEffect(DriverScale scale, double distance)
    {
        var assumedError = scale.IsPrice ? ErrorOfElasticity : ErrorOfFlag / Math.Abs(distance);
        return new Estimate(_size, _variance > 0 ? Math.Sqrt(_variance) : assumedError);
    }

    public void Learn(DriverScale scale, double distance, EffectLesson lesson)
    {
        var variance = OwnEffect(scale, distance).Variance;
        var covariance = variance * distance;
        var least = Math.Min(variance, LeastVariance / (distance * distance));
        _size += (float)(covariance * lesson.Pull);
        _variance = (float)Math.Max(least, variance - (covariance * covariance * lesson.Precision));
    }

    public readonly void Save(BinaryWriter writer)
    {
        Price.Save(writer);
        writer.Write(_size);
        writer.Write(_variance);
    }

    public void Load(BinaryReader reader)
    {
        Price.Load(reader);
        _size = reader.ReadSingle();
        _variance = reader.ReadSingle();
    }
}
