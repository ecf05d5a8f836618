using System.Text;

namespace QcdMdp.Logs.Transitions;

/// <summary>
/// The progress of each key. Logs mostly go round their keys in a fixed order, so the next is guessed before it is
/// looked up.
/// </summary>
internal sealed class KeyTracker
{
    /// <summary>A rule of thumb: a longer key is rare, and only misses the short cut of <see cref="Find"/>.</summary>
    private const int MaxDecodedKeyLength = 128;

    private readonly Dictionary<string, KeyProgress> _byKey = [];
    private KeyProgress _previous = new(key: "");

    // A wrong guess costs cache misses, so there is none while the last would have been wrong.
    private bool _isGuessing;

    public IReadOnlyCollection<KeyProgress> All => _byKey.Values;

    private KeyProgress? Guess => _isGuessing ? _previous.Successor : null;

    /// <summary>The file and line are for the message, should the key be one too many.</summary>
    public KeyProgress GetOrAdd(string key, string file, long line)
    {
        if (Guess is { } guess && guess.Key == key)
        {
            _previous = guess;
            return guess;
        }

        if (!_byKey.TryGetValue(key, out var progress))
        {
            if (_byKey.Count == Limits.Keys)
            {
                throw Limits.TooManyKeys(file, line);
            }

            progress = new KeyProgress(key);
            _byKey[key] = progress;
        }

        RememberOrder(progress);
        return progress;
    }

    /// <summary>The progress of a key that has been seen before.</summary>
    public KeyProgress? Find(ReadOnlySpan<byte> utf8Key)
    {
        if (Guess is { } guess && utf8Key.SequenceEqual(guess.Utf8Key))
        {
            _previous = guess;
            return guess;
        }

        Span<char> key = stackalloc char[MaxDecodedKeyLength];
        if (!Encoding.UTF8.TryGetChars(utf8Key, key, out var length))
        {
            return null;
        }

        if (!_byKey.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key[..length], out var progress))
        {
            return null;
        }

        RememberOrder(progress);
        return progress;
    }

    private void RememberOrder(KeyProgress current)
    {
        _isGuessing = _previous.Successor == current;
        _previous.Successor = current;
        _previous = current;
    }
}
