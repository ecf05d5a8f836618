namespace QcdMdp.Logs.Cells;

/// <summary>The words found in dates, in any letter case. They are looked up by span, so no string is made.</summary>
internal static class DateWords
{
    private static readonly string[] NamesByMonth =
    [
        "jan january januar jän jänner janv janvier ene enero janeiro gen gennaio januari",
        "feb february februar fév fev févr fevr février fevrier febrero fevereiro febbraio februari",
        "mar march mär mrz märz maerz mars marzo março marco mrt maart",
        "apr april avr avril abr abril aprile",
        "may mai mayo maio mag maggio mei maj",
        "jun june juni juin junio junho giu giugno",
        "jul july juli juil juillet julio julho lug luglio",
        "aug august août aout ago agosto augustus augusti",
        "sep sept september septembre septiembre set setembro settembre",
        "oct october okt oktober octobre octubre out outubro ott ottobre",
        "nov november novembre noviembre novembro",
        "dec december dez dezember déc décembre decembre dic diciembre dezembro dicembre",
    ];

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months = NumberMonths();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> WeekWords = WordSet(
        "w wk week kw cw woche semaine semana"
    );

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Fillers = WordSet(
        "t st nd rd th er de del of at m x 年 月 日 년 월 일"
    );

    /// <summary>The month, from 1, that a name or an abbreviation stands for.</summary>
    public static int? Month(ReadOnlySpan<char> word) =>
        Months.TryGetValue(word.TrimEnd('.'), out var month) ? month : null;

    public static bool IsMonth(ReadOnlySpan<char> word) => Month(word) is not null;

    public static bool IsWeek(ReadOnlySpan<char> word) => WeekWords.Contains(word);

    public static bool IsQuarter(ReadOnlySpan<char> word) => word is "Q" or "q";

    /// <summary>True for a word that adds nothing, as in 1st of May, 2024M01 and 2024-01-31T09:30.</summary>
    public static bool IsFiller(ReadOnlySpan<char> word) => Fillers.Contains(word);

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NumberMonths()
    {
        var months = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, names) in NamesByMonth.Index())
        {
            foreach (var name in names.Split(' '))
            {
                months.Add(name, index + 1);
            }
        }

        return months.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> WordSet(string words) =>
        words.Split(' ').ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
