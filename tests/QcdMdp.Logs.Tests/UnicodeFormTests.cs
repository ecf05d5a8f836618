using System.Text;
using QcdMdp.Shared;

namespace QcdMdp.Logs.Tests;

/// <summary>The tests run with ICU, which is the reference.</summary>
public sealed class UnicodeFormTests
{
    [Fact]
    public void Every_letter_is_decomposed_and_composed_as_by_ICU()
    {
        var letters = Enumerable.Range(0, 0xD800).Select(code => $"{(char)code}");

        Assert.DoesNotContain(letters, letter =>
            UnicodeForms.Decompose(letter) != letter.Normalize(NormalizationForm.FormD)
        );
        Assert.DoesNotContain(letters, letter =>
            UnicodeForms.Compose(letter) != letter.Normalize(NormalizationForm.FormC)
        );
    }

    [Fact]
    public void Accents_in_any_order_are_composed_as_by_ICU()
    {
        const string Alphabet = "aeoêсиカ \u0301\u0302\u0306\u0323\u031B\u0327\u3099\u1100\u1161\u11A8";
        var random = new Random(1);

        var texts = Enumerable.Range(0, 5000).Select(_ => random.GetString(Alphabet, length: 6));

        Assert.All(texts, text => Assert.Equal(text.Normalize(NormalizationForm.FormC), UnicodeForms.Compose(text)));
    }
}
