using System.Text;

namespace QcdMdp.Logs.Transitions;

/// <summary>Where one key's step numbers have got to.</summary>
internal sealed class KeyProgress(string key)
{
    private const long NoStep = -1;

    public string Key => key;

    public byte[] Utf8Key => field ??= Encoding.UTF8.GetBytes(key);

    /// <summary>The highest step since the last reset, and less than any step before the first.</summary>
    public long LastStep { get; set; } = NoStep;

    public bool HasStarted => LastStep != NoStep;

    /// <summary>Every transition from this one to <see cref="LastStep"/> has been seen.</summary>
    public long UnbrokenFrom { get; set; }

    /// <summary>The steps taken, gaps included.</summary>
    public long Periods { get; set; }

    public long UnitsSold { get; set; }

    /// <summary>The key whose row came next last time.</summary>
    public KeyProgress? Successor { get; set; }
}
