namespace QcdMdp.Streaming.Events;

/// <summary>
/// The keys of a <see cref="PeriodSet"/>, numbered from 0 with no gaps, and which of them have changed.
/// </summary>
internal sealed class KeyList
{
    private readonly Dictionary<string, KeyPeriods> _byName = [];
    private readonly List<KeyPeriods> _keys = [];
    private readonly List<KeyPeriods> _changed = [];

    public IReadOnlyList<KeyPeriods> All => _keys;

    public KeyPeriods? Find(string name) => _byName.GetValueOrDefault(name);

    public KeyPeriods Add(KeyPeriods key)
    {
        key.Number = _keys.Count;
        _byName.Add(key.Key, key);
        _keys.Add(key);
        return key;
    }

    /// <summary>The last key takes its number.</summary>
    public void Remove(KeyPeriods key)
    {
        var last = _keys[^1];
        last.Number = key.Number;
        _keys[key.Number] = last;
        _keys.RemoveAt(_keys.Count - 1);
        _byName.Remove(key.Key);
        MarkChanged(last);

        // Where nobody takes the changes, the list would otherwise keep every key that ever was.
        if (_changed.Count > 2 * _keys.Count)
        {
            _changed.RemoveAll(IsGone);
        }
    }

    public void MarkChanged(KeyPeriods key)
    {
        if (!key.IsChanged)
        {
            key.IsChanged = true;
            _changed.Add(key);
        }
    }

    /// <summary>The keys that have changed since the last call.</summary>
    public List<KeyPeriods> TakeChanged()
    {
        var changed = _changed.FindAll(key => !IsGone(key));
        _changed.Clear();
        changed.ForEach(key => key.IsChanged = false);
        return changed;
    }

    private bool IsGone(KeyPeriods key) => key.Number >= _keys.Count || _keys[key.Number] != key;
}
