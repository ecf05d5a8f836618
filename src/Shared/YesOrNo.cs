namespace QcdMdp.Shared;

/// <summary>Cells that say yes or no.</summary>
internal static class YesOrNo
{
    private static readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> Answers = ListAnswers(
        yes: "1 1.0 true t yes y x wahr ja j vrai oui verdadero sí si sim verdadeiro vero waar tak да истина 是 はい",
        no: "0 0.0 false f no n falsch nein faux non falso não nao onwaar nee nie нет ложь 否 いいえ"
    );

    /// <summary>Null for a blank, and for anything else that is neither yes nor no.</summary>
    public static bool? Read(ReadOnlySpan<char> cell) => Answers.TryGetValue(cell, out var answer) ? answer : null;

    private static Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> ListAnswers(string yes, string no)
    {
        var yesWords = yes.Split(' ');
        return yesWords
            .Concat(no.Split(' '))
            .ToDictionary(word => word, word => yesWords.Contains(word), StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
