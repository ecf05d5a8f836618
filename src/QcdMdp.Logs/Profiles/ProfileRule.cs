using System.IO.Enumeration;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Profiles;

/// <summary>What a value that a rule does not list does to its row.</summary>
internal enum UnlistedValue
{
    Refuse,
    Sale,
    LeaveOut,

    /// <summary>The row is left out if the value is a word for a cancelled order, in any known language.</summary>
    ByStatusWord,
}

/// <summary>Which values of one column are demand. In a value, * stands for any text and ? for one character.</summary>
internal sealed class ProfileRule
{
    public required string[] Column { get; init; }

    /// <summary>If there are any, the rule applies only to a table with one of these headers.</summary>
    public string[] When { get; init; } = [];

    public string[] Sales { get; init; } = [];

    public string[] Reversals { get; init; } = [];

    public string[] Returns { get; init; } = [];

    public string[] LeaveOut { get; init; } = [];

    public UnlistedValue Otherwise { get; init; }

    /// <summary>True for a table of movement codes, which must know every value.</summary>
    public bool TypesMovements => Otherwise == UnlistedValue.Refuse;

    public RowEffect EffectOf(string value)
    {
        if (Lists(Sales, value))
        {
            return RowEffect.Sale;
        }

        if (Lists(Reversals, value))
        {
            return RowEffect.Reversal;
        }

        if (Lists(Returns, value))
        {
            return RowEffect.Return;
        }

        if (Lists(LeaveOut, value))
        {
            return RowEffect.LeftOut;
        }

        return Otherwise switch
        {
            UnlistedValue.Sale => RowEffect.Sale,
            UnlistedValue.LeaveOut => RowEffect.LeftOut,
            UnlistedValue.ByStatusWord => StatusWords.EffectOrSale(value),

            // A row with no type at all is a subtotal.
            _ => value.Length == 0 ? RowEffect.LeftOut : RowEffect.Unknown,
        };
    }

    private static bool Lists(string[] patterns, string value)
    {
        // A code that has been through a data frame comes back as 601.0.
        var text = UnicodeText.ComposeAccents(value.EndsWith(".0", StringComparison.Ordinal) ? value[..^2] : value);
        return patterns.Any(pattern =>
            pattern == text || FileSystemName.MatchesSimpleExpression(UnicodeText.ComposeAccents(pattern), text)
        );
    }
}
