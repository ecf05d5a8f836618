using System.Globalization;

namespace QcdMdp.Logs.Tests;

/// <summary>The same sales in every layout, saved in every form.</summary>
public sealed class FormTests : LogTest
{
    private const string Sold = "Crème, brûlée: 2 0 1 3; tea: 1 2 2 1";
    private const string Moves =
        "Crème, brûlée1 0+5>3; tea1 4+0>3; Crème, brûlée2 3+0>3; tea2 3+0>1; "
        + "Crème, brûlée3 3+0>2; tea3 1+1>0; Crème, brûlée4 2+1>0; tea4 0+2>1";

    public static MatrixTheoryData<LogLayout, string> Cases => new(Enum.GetValues<LogLayout>(), SavedForms.ByName.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_layout_reads_the_same_in_every_form(LogLayout layout, string form)
    {
        using var log = Log.Open([Write(Save(layout, form))]);

        Assert.Equal(layout, log.Layout);
        Assert.Equal(Sold, Show(log.Series()), ignoreCase: layout == LogLayout.ItemsAcross);
        Assert.Equal(
            (2, 4, 12, 0),
            (log.Summary.Items, log.Summary.Periods, log.Summary.Units, log.Summary.RejectedRows)
        );
        Assert.Equal(SampleShop.Days, log.Series()[0].Times!.Select(time => time.UtcDateTime));
        if (log.HasStock)
        {
            Assert.Equal(Moves, Show(log.Observations()));
        }
    }

    [Theory]
    [InlineData("clean")]
    [InlineData("gzip")]
    [InlineData("xlsx")]
    public void Standard_input_is_read_like_a_file(string form)
    {
        var input = new MemoryStream(Save(LogLayout.Ledger, form));
        using var log = Log.Open(["-"], new LogOptions(), () => input, CancellationToken.None);
        Assert.Equal(Moves, Show(log.Observations()));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("th-TH")]
    public void The_locale_changes_nothing(string culture)
    {
        var path = Write(Save(LogLayout.Ledger, "loud header"));
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using var log = Log.Open([path]);
        Assert.Equal((Moves, new DateOnly(2024, 3, 11)), (Show(log.Observations()), log.Summary.First));
    }

    [Fact]
    public void A_damaged_workbook_or_gzip_file_is_named()
    {
        var workbook = Save(LogLayout.Sales, "xlsx");
        var zipped = Save(LogLayout.Sales, "gzip");
        Assert.Contains("cannot be read as a workbook", RefusalToOpen([Write(workbook[..^200])]));
        Assert.Contains("breaks off", RefusalToOpen([Write(zipped[..^20])]));
    }

    [Fact]
    public void An_unknown_sheet_gets_a_suggestion()
    {
        var path = Write(Save(LogLayout.Sales, "xlsx"));
        Assert.Contains("Did you mean 'Data'?", RefusalToOpen([path], new() { Sheet = "Dta" }));
    }

    private static byte[] Save(LogLayout layout, string form) => SavedForms.ByName[form](SampleShop.Rows(layout));
}
