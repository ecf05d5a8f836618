namespace QcdMdp.Logs.Tests.Exports;

/// <summary>Changes to an export that leave its right reading as it is.</summary>
internal sealed class Disguise(Random random)
{
    /// <summary>Each line holds headers that mean the same.</summary>
    private static readonly string[][] Synonyms =
    [
        [
            "Date",
            "Datum",
            "Fecha",
            "Data",
            "Order Date",
            "Created at",
            "purchase-date",
            "Posting Date",
            "Billing Date",
            "日付",
        ],
        [
            "Qty",
            "Quantity",
            "Menge",
            "Cantidad",
            "Quantité",
            "Lineitem quantity",
            "quantity-purchased",
            "Done",
            "Billing Qty",
            "数量",
        ],
        ["SKU", "Lineitem sku", "Item code", "Artikelnummer", "Product code", "Material", "item_number"],
        ["Item Name", "Lineitem name", "product-name", "Product", "Produkt", "Artikel", "Producto", "item_description"],
        ["Status", "Order Status", "Estado", "Statut", "Bestellstatus"],
        ["Movement Type", "Bewegungsart", "MvT", "Tipo de movimiento", "Movement"],
        ["From", "Source Location", "Von", "Origen"],
        ["To", "Destination Location", "Nach", "Destino"],
        ["UoM", "Unit of Measure", "Unit of Entry", "Sales Unit", "Einheit", "Unidad"],
        ["Cancelled at", "Storniert am", "Annulée le", "Cancelado el"],
        ["Price", "Preis", "Precio", "Lineitem price", "Item Cost"],
    ];

    /// <summary>These are the systems' own, and would be no fair name for another system's column.</summary>
    private static readonly string[] NeverGiven =
    [
        "Done",
        "quantity-purchased",
        "Billing Date",
        "Billing Qty",
        "Unit of Entry",
    ];

    public Export ShuffleColumns(Export export) =>
        export with
        {
            Columns = [.. export.Columns.OrderBy(_ => random.Next())],
        };

    /// <summary>Gives some columns a synonym or a translation, and respells them all.</summary>
    public Export RenameColumns(Export export)
    {
        var taken = export.Columns.Select(column => column.Header).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var respell = Pick<Func<string, string>>(
            header => header,
            header => header.ToUpperInvariant(),
            header => header.ToLowerInvariant().Replace(' ', '_').Replace('-', '_'),
            header => $" {header.Replace('-', ' ').Replace('_', ' ')} "
        );
        return export with
        {
            Columns = export.Columns.ConvertAll(column => (respell(Rename(column.Header)), column.Cells)),
        };

        string Rename(string header)
        {
            var synonyms = Synonyms.FirstOrDefault(words => words.Contains(header, StringComparer.OrdinalIgnoreCase));
            var synonym = synonyms is null || random.Next(2) == 0 ? header : Pick([.. synonyms.Except(NeverGiven)]);
            return taken.Add(synonym) ? synonym : header;
        }
    }

    /// <summary>Gives one column a header that says nothing.</summary>
    /// <param name="export">The export.</param>
    /// <param name="indispensable">Headers without which not even a person could tell the right reading.</param>
    public Export HideHeader(Export export, string[] indispensable)
    {
        var hidden = Pick([.. export.Columns.Select(column => column.Header).Except(indispensable)]);
        return export with
        {
            Columns = export.Columns.ConvertAll(column => column.Header == hidden ? ("zq", column.Cells) : column),
        };
    }

    /// <summary>Adds up to four columns of ids, money, flags and blanks.</summary>
    public Export AddDecoys(Export export)
    {
        var columns = export.Columns.ToList();
        for (var decoys = random.Next(1, 5); decoys > 0; decoys--)
        {
            var (headers, cell) = Pick(Decoys());
            var header = Pick(headers.Split('|'));
            if (!columns.Any(column => column.Header.Equals(header, StringComparison.OrdinalIgnoreCase)))
            {
                columns.Add((header, [.. Enumerable.Range(0, export.RowCount).Select(cell)]));
            }
        }

        return export with
        {
            Columns = columns,
        };
    }

    private (string Headers, Func<int, string> Cell)[] Decoys() =>
        [
            ("id|Row|Line ID|Item ID|Sale No|Record|Sales Order|kx", row => $"{880_001 + row}"),
            ("Item Ref|Product Key|Ref|Document|Serial|Article UID|Name|ky", _ =>
                $"Z{random.Next(10_000_000, 99_999_999)}"
            ),
            ("Customer No|Sold-to|Account|Payer|kz", _ => $"{700_100 + random.Next(8)}"),
            ("Amount|Total|Sales|Net Sales|Value|Umsatz|Item Total|kw", _ =>
                $"{random.Next(2, 300)}.{random.Next(10, 99)}"
            ),
            ("Amount|Revenue|Line Total|Sales|Importe", _ => $"{random.Next(2, 90) * 50}"),
            ("Item taxable|Product active|is_gift|Promo|Checked|kv", _ => Pick("true", "false")),
            ("Gift|Online|Item flag|Member|ku", _ => Pick("0", "1")),
            ("Store|Item code 2|Qty 2|Comment|Variant|Ship date|kt", _ => ""),
            ("Warehouse|Batch|Item note|Shop|ks", _ => random.Next(6) == 0 ? Pick("North", "South") : ""),
        ];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
