namespace QcdMdp.Logs.Numbers;

/// <summary>Overrides for what is otherwise recognised from a file of plain numbers.</summary>
public sealed record SeriesOptions
{
    /// <summary>The columns that tell one series from another (<c>--key</c>).</summary>
    public IReadOnlyList<string>? Key { get; init; }

    /// <summary>The column of dates or steps, or several such as a date and a time (<c>--time</c>).</summary>
    public IReadOnlyList<string>? Time { get; init; }

    /// <summary>The columns to read (<c>--value</c>). Left out, each column of numbers is a series.</summary>
    public IReadOnlyList<string>? Values { get; init; }

    /// <inheritdoc cref="LogOptions.DateOrder"/>
    public DateOrder? DateOrder { get; init; }

    /// <inheritdoc cref="LogOptions.DecimalComma"/>
    public bool? DecimalComma { get; init; }

    /// <inheritdoc cref="LogOptions.Encoding"/>
    public string? Encoding { get; init; }
}
