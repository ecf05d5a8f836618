using System.Text;

namespace QcdMdp.Logs.Transitions;

/// <summary>Where one key's step numbers have got to.</summary>
internal sealed class KeyRun(string key)
{
    public string Key => key;

    public byte[] Utf8 => field ??= Encoding.UTF8.GetBytes(key);

    /// <summary>The highest step since the last reset, or -1 before the first.</summary>
    public long Last { get; set; } = -1;

    /// <summary>Every step from this one to <see cref="Last"/> has been seen.</summary>
    public long Unbroken { get; set; }

    public long Periods { get; set; }

    /// <summary>The key that came next last time.</summary>
    public KeyRun? Follower { get; set; }
}

/// <summary>The run of each key. Logs mostly go round their keys in a fixed order, so the next is guessed before it is looked up.</summary>
internal sealed class KeyRuns
{
    private readonly Dictionary<string, KeyRun> _runs = [];
    private KeyRun _previous = new("");

    // A wrong guess costs cache misses, so there is none while the last would have been wrong.
    private bool _inRhythm;

    public IReadOnlyCollection<KeyRun> All => _runs.Values;

    public KeyRun Of(string key, string file, long line)
    {
        if (_inRhythm && _previous.Follower is { } guess && guess.Key == key)
        {
            return _previous = guess;
        }
        if (!_runs.TryGetValue(key, out var run))
        {
            _runs[key] = run = _runs.Count < Limits.Keys ? new KeyRun(key) : throw Limits.TooManyKeys(file, line);
        }
        return Follow(run);
    }

    /// <summary>The run of a key seen before, given as UTF-8.</summary>
    public KeyRun? Known(ReadOnlySpan<byte> key)
    {
        if (_inRhythm && _previous.Follower is { } guess && key.SequenceEqual(guess.Utf8))
        {
            return _previous = guess;
        }
        Span<char> text = stackalloc char[128];
        return
            Encoding.UTF8.TryGetChars(key, text, out var length)
            && _runs.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text[..length], out var run)
            ? Follow(run)
            : null;
    }

    private KeyRun Follow(KeyRun run)
    {
        _inRhythm = _previous.Follower == run;
        return _previous = _previous.Follower = run;
    }
}
