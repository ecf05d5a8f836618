using System.Globalization;
using System.Runtime.CompilerServices;

namespace QcdMdp.Shared;

/// <summary>
/// An interpolated string whose numbers and dates read the same in every locale. Unlike a
/// <see cref="FormattableString"/> it may be written in pieces, as <c>$"…" + $"…"</c>, so long messages can wrap.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(InvariantText text) => text._text.ToStringAndClear();

    public void AppendLiteral(string value) => _text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        _text.AppendFormatted(value, alignment, format);
}
