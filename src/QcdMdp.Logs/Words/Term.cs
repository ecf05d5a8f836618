namespace QcdMdp.Logs.Words;

/// <summary>What a word in a header or a cell may mean. The folder Languages has the words of each.</summary>
internal enum Term
{
    /// <summary>What was sold.</summary>
    Product,

    /// <summary>The words among those that as often head a document's number or a remark.</summary>
    VagueProduct,

    /// <summary>Which of a product's forms was sold.</summary>
    Variant,

    /// <summary>Where it was sold or kept.</summary>
    Site,

    /// <summary>Marks an identifier, as in "product code".</summary>
    Code,

    /// <summary>Marks a name for people, as in "product name".</summary>
    DisplayName,

    /// <summary>What many items or sites have in common, and so cannot name one.</summary>
    Group,

    /// <summary>What belongs to a single sale: its document, customer or payment.</summary>
    SingleSale,

    /// <summary>An order or another document. Over values that do not come back, it is the document's number.</summary>
    Document,

    /// <summary>Other records of a sale, beside those of <see cref="Document"/>.</summary>
    Booking,

    /// <summary>Who bought. The cells of such a column are never shown, and are no item.</summary>
    Customer,

    /// <summary>Who is bought from.</summary>
    Supplier,

    /// <summary>An order to a supplier.</summary>
    PurchaseOrder,

    /// <summary>How a sale was paid.</summary>
    Payment,

    /// <summary>Circumstances of a row, which are neither its item nor its quantity.</summary>
    Remark,

    /// <summary>A date or a time.</summary>
    Date,

    /// <summary>Marks a date that is not the day of the sale.</summary>
    SecondaryDate,

    /// <summary>Marks the day on which it was charged, which is the next best.</summary>
    InvoiceDate,

    /// <summary>Marks the day of the sale among several dates.</summary>
    PrimaryDate,

    /// <summary>A year.</summary>
    Year,

    /// <summary>A month.</summary>
    Month,

    /// <summary>A week.</summary>
    Week,

    /// <summary>A day of the month.</summary>
    Day,

    /// <summary>A quarter of the year.</summary>
    Quarter,

    /// <summary>A running number, which is never read as a date however large it is.</summary>
    Step,

    /// <summary>What stands before the number in headers such as W0, d_1 and Period 3.</summary>
    PeriodPrefix,

    /// <summary>Columns that stand beside the items of a wide table.</summary>
    NotAnItem,

    /// <summary>Whole labels of totals and subtotals, among them those of Excel's pivot tables.</summary>
    Total,

    /// <summary>Starts the part of a header that says what is left out, as in "Units sold excl. returns".</summary>
    Excluding,

    /// <summary>Money, statistics and plans.</summary>
    NotUnits,

    /// <summary>What one unit costs.</summary>
    Price,

    /// <summary>A price, or a sum of money.</summary>
    Money,

    /// <summary>Whole words for what a customer pays, for one unit or for a row.</summary>
    Amount,

    /// <summary>Words that may stand beside those, as in "Net line total (EUR)".</summary>
    AmountQualifier,

    /// <summary>Marks a quantity as one that was paid back.</summary>
    Refunded,

    /// <summary>Marks a quantity from which cancellations have already been taken.</summary>
    Net,

    /// <summary>A weight or a volume, which is the quantity only where nothing is counted.</summary>
    Measure,

    /// <summary>A pack, or the units in one.</summary>
    Pack,

    /// <summary>Marks a quantity as a part of the plain one, or as the same in other packs.</summary>
    Qualifier,

    /// <summary>Whole headers that may count a sale's units, though they name a product.</summary>
    Items,

    /// <summary>The words for what was received that a seller also uses for what its customers got.</summary>
    Bought,

    /// <summary>Mostly money, though "amount sold" is units.</summary>
    Value,

    /// <summary>A count of units.</summary>
    Units,

    /// <summary>Sold, issued or demanded.</summary>
    Sold,

    /// <summary>Sales, which may be in units or in money.</summary>
    Takings,

    /// <summary>Turns a word for selling into who, where or how, as in "Distribution channel".</summary>
    Circumstance,

    /// <summary>What is counted that is not goods, as in "Guest count".</summary>
    People,

    /// <summary>Marks a figure as a sum over many periods.</summary>
    Cumulative,

    /// <summary>Marks a figure as that of an earlier period, of a plan or of somebody else, or as not sold.</summary>
    NotActual,

    /// <summary>Whole words that leave a header's meaning as it is, as in "Total number of units sold".</summary>
    Filler,

    /// <summary>The start of a period.</summary>
    Opening,

    /// <summary>Its end.</summary>
    Closing,

    /// <summary>A correction of stock.</summary>
    Adjustment,

    /// <summary>Stock that was thrown away or lost.</summary>
    Loss,

    /// <summary>Units that came in.</summary>
    Received,

    /// <summary>Stock, at no stated time.</summary>
    StockLevel,

    /// <summary>Units ordered.</summary>
    Ordered,

    /// <summary>Marks an adjustment as one that takes stock away.</summary>
    Negative,

    /// <summary>A whole header that says yes where the item could be had.</summary>
    InStock,

    /// <summary>One that says yes where it could not.</summary>
    OutOfStock,

    /// <summary>One that counts the days on which it could not.</summary>
    DaysOutOfStock,

    /// <summary>One that says yes where nobody could buy.</summary>
    ShopClosed,

    /// <summary>One that says no there.</summary>
    ShopOpen,

    /// <summary>Heads the state of an order.</summary>
    Status,

    /// <summary>In a header, shows that the status is that of something other than the sale.</summary>
    OtherStatus,

    /// <summary>The same, unless the header goes on to name a document, as in "Tax invoice status".</summary>
    OtherParty,

    /// <summary>Heads a column that is filled, or true, where a row was cancelled.</summary>
    Cancelled,

    /// <summary>Heads a column that is true where goods came back.</summary>
    Returned,

    /// <summary>Whole headers of a yes or no, where yes is no sale.</summary>
    NoSaleFlag,

    /// <summary>An order that never became a sale, or is one no longer.</summary>
    NoSaleStatus,

    /// <summary>Takes the force out of a status, as in "partially refunded".</summary>
    Partly,

    /// <summary>Does so too, as in "not cancelled".</summary>
    Not,

    /// <summary>The status of an order that stands.</summary>
    SaleStatus,

    /// <summary>Other ways to undo a row, beside <see cref="Cancelled"/>.</summary>
    Removed,

    /// <summary>Shows that the column says why a row was undone, or by whom, or just that it was.</summary>
    MarkDetail,

    /// <summary>What is written for no reason, beside a blank and a no.</summary>
    Nothing,

    /// <summary>Whole headers of a yes or no, where no may be a sale that did not happen.</summary>
    Confirmation,

    /// <summary>Whole headers of a yes or no, without any "is" or "flag", where yes may be no sale.</summary>
    OtherKindOfRow,

    /// <summary>A quote, an estimate or a pro forma invoice.</summary>
    Offer,

    /// <summary>ACCPAY is Xero's code for a supplier's bill, and in_invoice is Odoo's.</summary>
    PurchaseDocument,

    /// <summary>A whole value for a bill, which may be anybody's.</summary>
    Bill,

    /// <summary>A whole value for the document of a sale.</summary>
    SaleDocument,

    /// <summary>An order or a delivery note.</summary>
    BeforeInvoice,

    /// <summary>The letters before the number of a sale.</summary>
    SalePrefix,

    /// <summary>Those before that of a credit note.</summary>
    CreditPrefix,

    /// <summary>Those before that of a quote or a purchase.</summary>
    NoSalePrefix,

    /// <summary>Heads a column that can only be the type of a movement.</summary>
    Movement,

    /// <summary>Heads a column that may be.</summary>
    Type,

    /// <summary>Whole headers that say "type" and do not say of what.</summary>
    PlainType,

    /// <summary>Heads the place that goods left.</summary>
    From,

    /// <summary>Heads the place that they went to.</summary>
    To,

    /// <summary>A whole part of a location's path, as in Partners/Customers.</summary>
    CustomerPlace,

    /// <summary>A place that is no customer.</summary>
    OtherPlace,

    /// <summary>Marks a movement as one between us and a supplier.</summary>
    SupplierSide,

    /// <summary>A whole value for goods out. Such words are parts of many phrases, such as "take out".</summary>
    Outward,

    /// <summary>A whole value for goods in.</summary>
    Inward,

    /// <summary>A transfer, a count, scrap or anything else that is neither bought nor sold.</summary>
    InternalMove,

    /// <summary>A movement that undoes another.</summary>
    ReversalMove,

    /// <summary>Goods that came back.</summary>
    ReturnMove,

    /// <summary>Goods that were sold or issued.</summary>
    SaleMove,

    /// <summary>Goods that were bought.</summary>
    PurchaseMove,

    /// <summary>Goods that came in.</summary>
    ReceiptMove,

    /// <summary>Goods that were delivered, to either side.</summary>
    DeliveryMove,

    /// <summary>A sale, named by its document.</summary>
    InvoiceMove,

    /// <summary>Heads a column of such words.</summary>
    Version,

    /// <summary>What happened, beside a plan.</summary>
    Actual,

    /// <summary>A budget, a plan or a forecast.</summary>
    Plan,

    /// <summary>Words that may stand beside either, as in "Actual sales" and "Rolling forecast FY24 v2".</summary>
    VersionFiller,

    /// <summary>A whole value for a row that was only a trial.</summary>
    Trial,

    /// <summary>A whole value for the selling side of the books.</summary>
    SellingSide,

    /// <summary>A whole value for the buying side.</summary>
    BuyingSide,

    /// <summary>One side of an account.</summary>
    Debit,

    /// <summary>Its other side.</summary>
    Credit,

    /// <summary>Whole headers of a column that names each row's way, by a letter or two.</summary>
    BothWays,

    /// <summary>The letters under them.</summary>
    Way,

    /// <summary>In the header of the date or the quantity. A bare "count" may be of what was sold.</summary>
    OtherEvent,

    /// <summary>A whole header that can only be the stock on hand.</summary>
    SurelyOnHand,

    /// <summary>What may be.</summary>
    Stock,

    /// <summary>Where within a site some stock lies, or which lot it is.</summary>
    Place,

    /// <summary>A whole header of counted stock.</summary>
    CountedStock,

    /// <summary>Stock that is only a target, is not on the shelf, or is counted in money or in days.</summary>
    NotOnShelf,

    /// <summary>Stock that cannot be sold, and that may or may not be counted as on hand.</summary>
    Unsellable,

    /// <summary>Units that are on order.</summary>
    Coming,

    /// <summary>Marks a time as one in days.</summary>
    InDays,

    /// <summary>Marks it as one in weeks.</summary>
    InWeeks,

    /// <summary>Marks it as no plain calendar time.</summary>
    NoPlainTime,

    /// <summary>Stock that is committed to customers.</summary>
    Promised,

    /// <summary>Stock from which that has been taken.</summary>
    AlreadyNet,

    /// <summary>Marks a stock figure as money.</summary>
    StockMoney,

    /// <summary>Marks the day on which stock expires.</summary>
    Expiry,

    /// <summary>Marks the day on which an order is due.</summary>
    Arrival,

    /// <summary>Marks a day as that of the last time.</summary>
    PastDate,

    /// <summary>A whole header that says yes for an item that is still ordered.</summary>
    Live,

    /// <summary>An item that is ordered no more.</summary>
    Ended,

    /// <summary>Marks the day on which a purchase should come.</summary>
    PlannedDate,

    /// <summary>Marks the day on which it came, or the units that did.</summary>
    Arrived,

    /// <summary>Marks a day that may be either.</summary>
    DeliveryDate,

    /// <summary>Marks the day on which it was ordered.</summary>
    Placed,

    /// <summary>Marks the units that are still open.</summary>
    Outstanding,

    /// <summary>Turns units received into those that are not yet.</summary>
    StillToCome,

    /// <summary>The units of a purchase line.</summary>
    PurchasedUnits,

    /// <summary>Its other figures.</summary>
    NotPurchasedUnits,

    /// <summary>The status of a purchase that the supplier has not had.</summary>
    NotSent,

    /// <summary>That of one whose goods are awaited.</summary>
    OpenPurchase,

    /// <summary>That of one whose goods have come.</summary>
    ClosedPurchase,

    /// <summary>A status that is about money, and says nothing of goods.</summary>
    PaymentStatus,

    /// <summary>Anywhere in the header of a column of text.</summary>
    UnitOfMeasure,

    /// <summary>A "business unit" is a place, and a "stock keeping unit" an item.</summary>
    OtherKindOfUnit,

    /// <summary>This and those that follow are the spellings of one unit of measure each.</summary>
    Piece,
    Kilogram,
    Gram,
    Litre,
    Millilitre,
    Pound,
    Ounce,
    Metre,
    Dozen,
    Box,
    Case,
    Carton,
    Packet,
    Pallet,
}
