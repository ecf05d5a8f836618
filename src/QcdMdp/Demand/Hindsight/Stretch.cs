namespace QcdMdp.Hindsight;

/// <summary>Some of an item's known periods, from one index up to but not including another.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;
}
