using System.Text;
using CsCheck;

namespace QcdMdp.Logs.Tests;

public sealed class RefusalTests : LogTest
{
    [Theory]
    [InlineData("", "is empty")]
    [InlineData("date,item,sold", "no rows")]
    [InlineData("2024-01-30,a,1|2024-01-31,a,2", "Add a row of column names")]
    [InlineData("item,sold|a,1|b,2", "--time")]
    [InlineData("date,item,sold|soon,a,1", "'soon'")]
    [InlineData("date,item,alpha,beta|2024-01-30,a,1,2", "--demand")]
    [InlineData("date,item,retail sales,online sales|2024-01-30,a,1,2", "--demand")]
    [InlineData("date,alpha,beta,qty,invoice no|2024-01-30,a,x,4,1|2024-01-30,b,y,1,2|2024-01-30,b,x,1,3", "--key")]
    [InlineData("week,item,opening,closing,ordered|1,a,3,2,5", "--received")]
    [InlineData("week,item,sold,note|1,a,1,\"oops|2,a,1,|3,a,1,", "line 2 opens a quote")]
    [InlineData("item,Jan-01,Jan-02,Jan-03|a,1,2,3", "have no year")]
    [InlineData("item,W1,W2,W1|a,1,2,3", "repeat")]
    [InlineData("step,item,sold|1,a,1|2000000000,a,1", "mistyped")]
    [InlineData("[{\"key\":\"a\",\"step\":1,\"state\":0}]", "JSON Lines")]
    public void What_cannot_be_read_is_refused_with_the_cure(string text, string cure) =>
        Assert.Contains(cure, Refusal(text));

    [Fact]
    public void Flags_that_do_not_fit_are_refused()
    {
        const string Text = "month,item,sold|2024-01,a,1";
        Assert.Contains("Did you mean 'item'?", Refusal(Text, new() { Key = ["itme"] }));
        Assert.Contains("cannot be split by --period day", Refusal(Text, new() { Period = LogPeriod.Day }));
        Assert.Contains("--opening", Refusal(Text, new() { Layout = LogLayout.Ledger }));
        Assert.Contains("--encoding", Refusal(Text, new() { Encoding = "klingon" }));
    }

    [Fact]
    public void Limits_are_stated()
    {
        Assert.Contains(
            "line 3 is longer than 1048576",
            Refusal($"week,item,sold|1,a,1|2,{new string('x', 3 << 20)},1")
        );
        Assert.Contains("limit is 16384", Refusal(string.Join(',', Enumerable.Range(0, 20_000))));
        Assert.Contains("limit of 256", Refusal($"week,item,sold|1,{new string('x', 300)},1"));
    }

    [Fact]
    public void Missing_files_and_mixed_layouts_are_named()
    {
        Assert.Contains("holds no log", RefusalToOpen([Folder]));
        Assert.Contains("gone.csv does not exist", RefusalToOpen([Path.Combine(Folder, "gone.csv")]));

        var sales = Write("week,sold\n1,1");
        var wideTable = Write("item,W1,W2,W3\na,1,2,3");
        Assert.Contains("one at a time", RefusalToOpen([sales, wideTable]));
    }

    [Fact]
    public void A_code_page_of_another_script_needs_its_name()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        var path = Write(cyrillic.GetBytes("week,item,sold\n1,Молоко,2"));
        Assert.Matches("line 2.*--encoding", RefusalToOpen([path]));
        using var log = Log.Open([path], new() { Encoding = "windows-1251" });
        Assert.Equal("Молоко: 2", Show(log.Series()));
    }

    [Theory]
    [InlineData("ledger.csv")]
    [InlineData("sales.csv")]
    [InlineData("transitions.jsonl")]
    [InlineData("item,Jan-24,Feb-24,Mar-24\na,1,2,3\nb,4,5,6\n")]
    [InlineData("date,a,b\n13/01/2024,1,2\n14/01/2024,3,4\n")]
    [InlineData("key,step,time,state,action,nextState\na,1,2024-01-30,0,2,1\na,3,2024-02-01,1,2,1\n")]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string sample)
    {
        var isFileName = !sample.Contains('\n');
        var clean = isFileName
            ? File.ReadAllBytes(Repository.File($"config/logs/{sample}"))[..300]
            : Encoding.UTF8.GetBytes(sample);
        var positions = Gen.Int[0, clean.Length - 1];
        var meaningfulBytes = Gen.OneOf(",;\"\n\r-./:019 {"u8.ToArray());
        var damage = Gen.Select(positions, Gen.OneOf(Gen.Byte, meaningfulBytes)).List[1, 8];
        damage.Seeded().Sample(changes => AssertReadOrRefused(Damaged(clean, changes)), iter: 200, threads: 1);
    }

    private static byte[] Damaged(byte[] clean, List<(int Position, byte Value)> changes)
    {
        var bytes = clean.ToArray();
        foreach (var (position, value) in changes)
        {
            bytes[position] = value;
        }

        return bytes;
    }

    private void AssertReadOrRefused(byte[] bytes)
    {
        var failure = Record.Exception(() =>
        {
            using var log = Log.Open([Write(bytes)]);
            Assert.Equal(log.Series().Sum(series => series.Demand.Sum(units => (long?)units)), log.Summary.Units);
        });
        Assert.True(failure is null or LogException, $"{failure}\n{Encoding.UTF8.GetString(bytes)}");
    }
}
