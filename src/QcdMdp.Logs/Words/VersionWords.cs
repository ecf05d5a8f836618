namespace QcdMdp.Logs.Words;

/// <summary>The words that tell what was sold from what was planned.</summary>
internal static class VersionWords
{
    /// <summary>Heads a column of such words.</summary>
    public static readonly WordList Header = new(
        "version versione versão versie wersja scenario szenario escenario cenário werttyp datenart версия сценарий"
    );

    private static readonly WordList Actuals = new(
        """
        actual actuals act ist istwert istmenge istabsatz réel réalisé real reales realizado consuntivo effettivo
        werkelijk realisatie wykonanie utfall faktisk toteuma skutečnost gerçekleşen history historical observed факт
        实际 実績 실적
        """
    );

    private static readonly WordList Plans = new(
        """
        budget budgeted bud forecast forecasted fc fcst reforecast plan planned target goal projection projected
        predicted prediction estimate estimated outlook soll sollwert sollmenge planwert planmenge planabsatz planung
        prognose vorschau hochrechnung ziel prévision prévisions prévisionnel prévu objectif presupuesto pronóstico
        previsto objetivo meta orçamento orçado previsão previsione preventivo begroting prognoza budżet prognos
        ennuste budjetti bütçe план прогноз бюджет 预算 预测 计划 予算 予測 計画 見込 예산 계획
        """
    );

    /// <summary>Words that may stand beside either, as in "Actual sales" and "Rolling forecast FY24 v2".</summary>
    private static readonly WordList Fillers = new(
        "sales demand units qty quantity absatz menge ventes ventas vendas vendite rolling latest revised fy q v"
    );

    /// <summary>True for "Actuals 2024", but not for "Real ale".</summary>
    public static bool IsActual(string value) => SaysOnly(value, Actuals);

    /// <summary>True for "Budget v2", but not for "Budget tea".</summary>
    public static bool IsPlan(string value) => SaysOnly(value, Plans);

    /// <summary>True for "Sales" or "Demand" and no more, which beside a plan are what happened.</summary>
    public static bool IsSales(string value)
    {
        var words = new HeaderName(value);
        return words.IsOneOf(QuantityVocabulary.Takings) || words.IsOneOf(QuantityVocabulary.Sold);
    }

    private static bool SaysOnly(string value, WordList list)
    {
        var words = HeaderName.SplitWords(value).Where(word => !word.All(char.IsDigit) && !Fillers.Contains(word));
        return words.ToList() is [var only] && list.Contains(only);
    }
}
